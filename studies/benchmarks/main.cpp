// Runs the suite and writes its report.

#include <benchmark/benchmark.h>

#include <cstdlib>
#include <fstream>

#include "harness/command_line.hpp"
#include "harness/report.hpp"
#include "harness/scoreboard.hpp"
#include "python_peer.hpp"
#include "radialis/io/files.hpp"
#include "suite.hpp"

namespace radialis::bench {
namespace {

struct Group {
  std::string name;
  std::string title;
  std::string method;
  std::string size;                   ///< What a case's size counts, if its cases lie on curves.
  std::vector<std::string> packages;  ///< Its peers in Python.
};

std::vector<Group> groups() {
  return {
      {"weights", "Assembly and solve, per stencil",
       "The peer is one Eigen LU per stencil. Thin-plate means interpolation with linears; "
       "Laplacian, RBF-FD weights of r^3 with quadratics. Both sides get the neighbours.",
       "neighbours"},
      {"search", "Neighbour search, per target",
       "The peer is nanoflann. Both sides build their tree and search it; nodes and targets are "
       "jittered grids.",
       "neighbours"},
      {"operators", "Search and Laplacian weights, per node",
       "The peer is nanoflann with Eigen. Both sides build the tree, search it and find the RBF-FD "
       "weights of r^3 at each node of a jittered grid."},
      {"other-kernels", "Stencils of other kernels, per stencil",
       "Interpolation on 20 nodes in the plane. The peer is one Eigen LU per stencil, or where it "
       "says so one Cholesky factorisation, with Eigen's vectorised exponential."},
      {"wide-weights", "Stencils in high precision, per stencil",
       "Interpolation on 20 nodes in the plane. The peer is one Eigen LU per stencil, in the same "
       "scalar type."},
      {"wide-dense", "Dense systems in high precision, per multiply-add",
       "The peers are Arb's arb_mat_approx_solve and arb_mat_approx_mul, at the same number of "
       "bits "
       "and on random matrices. Our solve includes an estimate of the condition number."},
      {"wide-parts", "Other work in high precision, per entry or unknown",
       "The peer is Eigen in the same scalar type: a loop over the entries, LLT, a sparse product "
       "and SparseLU."},
      {"wide-cone", "A whole cone run in high precision, per node",
       "The peer is nanoflann with Eigen in double, so a ratio below 1 is the price of the "
       "digits."},
      {"cone", "A whole cone run, per node",
       "The peer is nanoflann with Eigen. Both sides make the nodes and the stencils, and take 50 "
       "steps."},
      {"scipy",
       "Fit and evaluation, per point",
       "The peer is SciPy's RBFInterpolator, on the OpenBLAS that comes with it. It picks its own "
       "instruction set, and so does OpenBLAS, on both rows.",
       "",
       {"SciPy"}},
      {"large",
       "Global fit and evaluation, per node",
       "The peer is ferreus_rbf, with its defaults and a bound on the 2-norm of its residual. Our "
       "tolerance is the largest residual at a node that it has then left. Both evaluate at as "
       "many random points as there are nodes. Bounds, residuals and the difference are over the "
       "range of the values.",
       "",
       {"ferreus_rbf"}},
      {"python",
       "From Python, per point",
       "Both sides start in a new interpreter, and time themselves in memory. For interpolation "
       "they run one script, with another import. Weights are those of r^3 with quadratics for the "
       "Laplacian at every node, as a sparse matrix, with the search.",
       "",
       {"SciPy", "treverhines-rbf"}},
      {"threads", "Two threads, per stencil",
       "Search, assembly and solve. The peer is the same code on one thread.", "neighbours"},
      {"precision", "Each precision, per stencil",
       "Thin-plate stencils of 20 nodes, and Hermite ones of r^3 where every seventh datum is a "
       "slope. The peer is the generic solver."},
      {"scaling", "Scaling, per node",
       "The tree, the search and a row of 20 thin-plate weights for every node. Random and "
       "clustered nodes come in random order; the clusters' density spans eight decades.",
       "nodes"},
      {"transport", "Transport, per node", "Thin-plate stencils."},
      {"cases", "Case files, per node and step",
       "The peer is the same problem written in C++. Both sides place the nodes, solve with "
       "default "
       "options and measure the error; the case is also read and checked, and its mass measured."},
      {"kernels", "Kernels, per entry of a matrix", "All distances lie within the support."},
      {"solves", "Linear systems, per unknown", "Each includes the factorisation or the set-up."},
      {"peak", "The processor's peak", "Independent fused multiply-adds, with no loads."}};
}

std::string describe_machine() {
  std::string model = "an unknown processor";
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name")) model = line.substr(line.find(':') + 2);
  }
  const auto& cpu = benchmark::CPUInfo::Get();
  const char* core = std::getenv("OPENBLAS_CORETYPE");
  return fmt::format("Measured on {}, with {} cores and {}; compiled by GCC {}{}.", model,
                     cpu.num_cpus, machines().front().name, __VERSION__,
                     core == nullptr ? "" : fmt::format("; OpenBLAS held to its {} kernels", core));
}

/// The outcomes of a group, with the columns that they have entries for.
Table group_table(const Group& group, const std::vector<Outcome>& outcomes) {
  std::vector<std::pair<std::string, std::string>> shown{
      {"us", "Microseconds"},        {"peer_us", "Peer"},          {"ratio", "Ratio"},
      {"slowdown", "Times as long"}, {"difference", "Difference"}, {"gflops", "GFLOP/s"},
      {"share", "% of peak"}};
  if (group.name == "scaling") {
    shown.insert(shown.end(), {{"seconds", "Seconds in all"}, {"peak_mb", "Peak MB"}});
  }
  if (group.name == "large") {
    shown.insert(
        shown.end(),
        {{"residual", "Residual"}, {"peer_residual", "The peer's"}, {"seconds", "Seconds in all"}});
  }
  if (group.name == "peak") shown = {{"gflops", "GFLOP/s"}};
  std::erase_if(shown, [&](const auto& column) {
    return std::ranges::none_of(
        outcomes, [&](const Outcome& outcome) { return outcome.counters.contains(column.first); });
  });
  std::vector<std::string> header{"Case", "Instructions"};
  if (!group.size.empty()) header.push_back("Number of " + group.size);
  for (const auto& column : shown) header.push_back(column.second);
  Table table(header);
  for (const Outcome& outcome : outcomes) {
    std::vector<Cell> row{outcome.c.name, outcome.machine};
    if (!group.size.empty()) row.emplace_back(static_cast<Index>(outcome.c.size));
    for (const auto& column : shown) {
      row.push_back(outcome.counters.contains(column.first)
                        ? Cell(outcome.counters.at(column.first))
                        : Cell());
    }
    table.add(row);
  }
  return table;
}

Panel curves(const Group& group, const std::vector<Outcome>& outcomes, const std::string& counter,
             const Axis& y, const std::string& machine) {
  Panel panel{.title = machine, .x = {group.size, true}, .y = y, .legend = Panel::Legend::kBelow};
  for (const Outcome& outcome : outcomes) {
    if (outcome.machine != machine) continue;
    if (panel.series.empty() || panel.series.back().label != outcome.c.name) {
      panel.series.push_back({outcome.c.name});
    }
    panel.series.back().add(outcome.c.size, outcome.counters.at(counter));
  }
  return panel;
}

Figure group_figure(const Group& group, const std::vector<Outcome>& outcomes) {
  Figure figure;
  if (group.name == "scaling") {
    const std::string& machine = outcomes[0].machine;
    figure.panels = {
        curves(group, outcomes, "us", {.label = "microseconds per node", .min = 0}, machine),
        curves(group, outcomes, "peak_mb", {"peak memory (MB)", true}, machine)};
    return figure;
  }
  for (const Machine& machine : machines()) {
    const Panel panel = curves(group, outcomes, "ratio",
                               {.label = "times as fast as the peer", .min = 0}, machine.name);
    if (!panel.series.empty()) figure.panels.push_back(panel);
  }
  return figure;
}

void add_shares_of_peak(std::vector<Outcome>& outcomes) {
  for (const Outcome& peak : outcomes) {
    for (Outcome& outcome : outcomes) {
      if (peak.c.group != "peak" || outcome.machine != peak.machine ||
          !outcome.counters.contains("gflops")) {
        continue;
      }
      outcome.counters["share"] = 100 * outcome.counters["gflops"] / peak.counters.at("gflops");
    }
  }
}

/// No time is scored, since times depend on the machine. `goals.csv` is a released file.
void report_goals(const std::vector<Outcome>& outcomes, Report& report) {
  Table goals({"Group", "Case", "Instructions", "Goal", "Ratio", "Reached"});
  int compared = 0;
  int agreeing = 0;
  for (const auto& [c, machine, counters] : outcomes) {
    if (counters.contains("difference")) {
      ++compared;
      agreeing += counters.at("difference") <= counters.at("tolerance") ? 1 : 0;
    }
    if (c.goal == 0) continue;
    goals.add({c.group, c.name + (c.size > 0 ? fmt::format(", {} neighbours", c.size) : ""),
               machine, c.goal, Cell::fixed(counters.at("ratio")),
               counters.at("ratio") >= c.goal ? "yes" : "no"});
  }
  report.data("goals", goals);
  if (compared == 0) return;
  report.score({"Answers that are the peer's", Criterion::exactly(compared), agreeing});
}

/// The range and the median of the ratios of each group that has any.
Table summary_table(const std::vector<Outcome>& outcomes) {
  Table table({"Group", "Instructions", "Cases", "Least ratio", "Median", "Greatest"});
  for (const Group& group : groups()) {
    for (const Machine& machine : machines()) {
      std::vector<double> ratios;
      for (const auto& [c, name, counters] : outcomes) {
        if (c.group != group.name || name != machine.name || !counters.contains("ratio")) continue;
        ratios.push_back(counters.at("ratio"));
      }
      if (ratios.empty()) continue;
      std::ranges::sort(ratios);
      const double median = (ratios[(ratios.size() - 1) / 2] + ratios[ratios.size() / 2]) / 2;
      table.add({group.title, machine.name, std::ssize(ratios), Cell::fixed(ratios.front()),
                 Cell::fixed(median), Cell::fixed(ratios.back())});
    }
  }
  return table;
}

void report_outcomes(const Suite& suite, std::vector<Outcome> outcomes, Report& report) {
  report.text(
      describe_machine() +
      (outcomes[0].c.group == "large"
           ? " Each side runs once, with fresh memory. Ratio is the peer's time on the wall over "
             "ours, and difference the largest between the answers."
           : " Each time is the best of several runs on one thread, in turns with the peer; "
             "between runs "
             "both keep the memory that they freed, except against SciPy, where neither does. "
             "Ratio "
             "is the peer's time over ours, and difference the largest between the answers. "
             "GFLOP/s of stencils counts the operations of the solve alone, against the time of "
             "assembly and solve.") +
      " [raw.json](raw.json) is Google Benchmark's record.");
  add_shares_of_peak(outcomes);
  report_goals(outcomes, report);
  report.heading("Summary");
  report.table("summary", "Times as fast as the peer.", summary_table(outcomes));
  for (const Group& group : groups()) {
    std::vector<Outcome> members;
    std::ranges::copy_if(outcomes, std::back_inserter(members),
                         [&](const Outcome& outcome) { return outcome.c.group == group.name; });
    if (members.empty()) continue;
    report.heading(group.title);
    for (const std::string& package : group.packages) {
      report.text(fmt::format("This is {} {}.", package, package_version(suite.python, package)));
    }
    if (group.name == "weights" || group.name == "search" || group.name == "scaling") {
      report.figure(group.name, group.title + ".", group_figure(group, members));
    }
    report.table(group.name, group.method, group_table(group, members));
  }
}

}  // namespace
}  // namespace radialis::bench

int main(int argc, char** argv) {
  using namespace radialis;
  CommandLine line("radialis-bench", "Times Radialis beside its peers",
                   "radialis-bench --filter 'weights/thin-plate 2D'");
  bench::Suite suite{.python = RADIALIS_PYTHON};
  std::string filter = ".";
  std::string out;
  std::string part = "main";
  std::string data;
  line.flag("--quick", suite.quick, "Tiny cases, to check the answers only");
  line.option("--part", part,
              "main; large, for global fits beside ferreus_rbf; or python, for the package. The "
              "last two write to benchmarks-PART");
  line.option("--data", data,
              "With --part large: a file of your own, with 2 or 3 coordinates and a value");
  line.option("--python", suite.python, "The path of the Python that has the peers");
  line.option("--filter", filter, "Run the cases whose names match this regular expression");
  line.option(
      "--out", out,
      "Output folder (default: results/benchmarks, or build/results/benchmarks for a partial run)");
  return line.run(argc, argv, [&] {
    int program_only = 1;
    benchmark::Initialize(&program_only, argv);
    const bool full = !suite.quick && !line.given("--filter") && data.empty();
    require(part == "main" || part == "large" || part == "python",
            "--part is main, large or python, not '{}'", part);
    require(part == "large" || data.empty(), "--data is for --part large");
    const std::string name = "results/benchmarks" + (part == "main" ? "" : "-" + part);
    Report report(out.empty() ? (full ? name : "build/" + name) : out,
                  part == "large"    ? "Benchmarks of large fits"
                  : part == "python" ? "Benchmarks from Python"
                                     : "Benchmarks",
                  "png");
    if (suite.python.find('/') != std::string::npos)
      suite.python = std::filesystem::absolute(suite.python);
    if (part == "python") {
      add_python_cases(suite);
    } else if (part == "large") {
      add_large_cases(suite, data);
    } else {
      add_stencil_cases(suite);
      add_transport_cases(suite);
      add_case_file_cases(suite);
      add_scipy_cases(suite);
      add_component_cases(suite);
      add_wide_cases(suite);
    }
    std::string json;
    bench::report_outcomes(suite, run_suite(suite, filter, json), report);
    write_file(report.folder() / "raw.json", json);
    const int status = report.finish();
    if (out.empty()) write_scoreboard(report.folder().parent_path());
    return status;
  });
}
