#include "suite.hpp"

#include <benchmark/benchmark.h>
#include <hwy/targets.h>
#include <malloc.h>

#include <chrono>
#include <sstream>

#include "harness/peak_memory.hpp"
#include "harness/score.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/precision.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::bench {
namespace {

Counters measure(const Case& c, const Machine& machine, benchmark::State& state) {
  hwy::DisableTargets(machine.disabled_targets);
  hwy::GetChosenTarget().Update(hwy::SupportedTargets());
  set_thread_count(1);
  forget_peak_memory();
  const ScopedDigits digits(c.digits);
  const Trial trial = c.prepare(machine);
  double ours = infinity<double>();
  double theirs = ours;
  while (state.KeepRunning()) {
    if (trial.peer) theirs = smaller(theirs, trial.peer());
    if (trial.reset) trial.reset();
    const double seconds = trial.ours_timed ? trial.ours_timed() : seconds_of(trial.ours);
    state.SetIterationTime(seconds);
    ours = smaller(ours, seconds);
  }
  const double per_item = 1e6 / static_cast<double>(trial.items);
  Counters counters{{"seconds", ours}, {"us", ours * per_item}, {"peak_mb", peak_megabytes()}};
  if (trial.peer) counters.insert({{"peer_us", theirs * per_item}, {"ratio", theirs / ours}});
  if (c.group == "wide-cone") counters["slowdown"] = ours / theirs;
  if (trial.difference) {
    counters.insert({{"difference", trial.difference()}, {"tolerance", trial.tolerance}});
  }
  if (trial.operations > 0) counters["gflops"] = trial.operations / ours / 1e9;
  if (trial.counters) counters.merge(trial.counters());
  return counters;
}

/// Shows each run as it ends, and keeps the JSON.
class Recorder : public benchmark::ConsoleReporter {
 public:
  explicit Recorder(std::ostream& out) : ConsoleReporter(OO_None) { json_.SetOutputStream(&out); }

  bool ReportContext(const Context& context) override {
    return json_.ReportContext(context) && ConsoleReporter::ReportContext(context);
  }
  void ReportRuns(const std::vector<Run>& runs) override {
    json_.ReportRuns(runs);
    ConsoleReporter::ReportRuns(runs);
  }
  void Finalize() override { json_.Finalize(); }

 private:
  benchmark::JSONReporter json_;
};

}  // namespace

double seconds_of(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

PointSet<double> jittered(int dimension, Index count, std::uint64_t seed) {
  const auto side = static_cast<int>(std::lround(std::pow(count, 1.0 / dimension)));
  return jittered_nodes(Box<double>::cube(dimension), std::vector(dimension, side), seed);
}

std::vector<Machine> machines() {
  const std::int64_t supported = hwy::SupportedTargets();
  if ((supported & HWY_AVX3) == 0) {
    return {{(supported & HWY_AVX2) != 0 ? "AVX2" : "native", 0, peer::native()}};
  }
  return {{"AVX-512", 0, peer::native()}, {"AVX2", HWY_AVX3 | HWY_AVX3_DL, peer::avx2()}};
}

std::vector<Outcome> run_suite(const Suite& suite, const std::string& filter, std::string& json) {
  // Freed memory stays with the process, so that repeats time the work and not the system's
  // supply of fresh pages. The compiled peer shares this allocator.
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, -1);
  std::vector<Outcome> outcomes;
  const std::vector<Machine> all = machines();
  for (const Case& c : suite.cases) {
    for (const Machine& machine : std::span(all).first(c.on_each_machine ? all.size() : 1)) {
      const std::string size = c.size > 0 ? fmt::format("/{:.0f}", c.size) : "";
      const std::string name = fmt::format("{}/{}{}/{}", c.group, c.name, size, machine.name);
      benchmark::RegisterBenchmark(
          name.c_str(),
          [&](benchmark::State& state) {
            outcomes.push_back({c, machine.name, measure(c, machine, state)});
            state.counters.insert(outcomes.back().counters.begin(), outcomes.back().counters.end());
          })
          ->Iterations(suite.quick ? 1 : c.repeats)
          ->UseManualTime()
          ->Unit(benchmark::kMillisecond);
    }
  }
  std::ostringstream out;
  Recorder recorder(out);
  require(benchmark::RunSpecifiedBenchmarks(&recorder, filter) > 0, "no benchmark matches '{}'",
          filter);
  // The name of the computer is nobody's business.
  std::istringstream lines(out.str());
  for (std::string line; std::getline(lines, line);) {
    if (line.find("\"host_name\"") == std::string::npos) json += line + "\n";
  }
  return outcomes;
}

}  // namespace radialis::bench
