#include "cli/solve/runs.hpp"

#include <fmt/ranges.h>

#include <iostream>

#include "cli/solve/frames.hpp"
#include "cli/solve/warning_tap.hpp"
#include "harness/flag_wording.hpp"
#include "harness/progress.hpp"
#include "radialis/io/text.hpp"

namespace radialis::cli {
namespace {

template <Real T>
NodalField<double> in_double(const NodalField<T>& u) {
  return {PointSet<double>(u.nodes.coordinates().template cast<double>()),
          u.values.template cast<double>()};
}

template <Real T>
Cell cell_of(const std::optional<T>& x) {
  return x ? Cell(*x) : Cell();
}

template <Real T>
Cell small_cell(const std::optional<T>& x) {
  return x && isfinite(*x) ? Cell::scientific(*x) : x ? Cell("inf") : Cell();
}

/// Shown to the digits that a comparison with a published value needs.
template <Real T>
Cell long_cell(const T& x) {
  Cell cell(x);
  cell.shown = fmt::format("{:.11g}", to_double(x));
  return cell;
}

template <Real T>
Table probe_table(const Case& c, const NodalField<T>& probes) {
  std::vector<std::string> columns = c.coordinates();
  columns.emplace_back("u");
  Table table(columns);
  for (Index i = 0; i < probes.values.size(); ++i) {
    std::vector<Cell> row;
    for (const T& x : probes.nodes[i]) row.push_back(long_cell(x));
    row.push_back(long_cell(probes.values[i]));
    table.add(row);
  }
  return table;
}

template <Real T>
Table eigenvalue_table(const Eigenmodes<T>& found) {
  Table table({"index", "value", "imaginary", "estimate"});
  for (Index k = 0; k < found.values.size(); ++k) {
    table.add({k + 1, long_cell(found.values[k]), found.imaginary_parts[k],
               k < found.estimates.size() ? small_cell<T>(found.estimates[k]) : Cell()});
  }
  return table;
}

template <Real T>
LastRun shown_of(const Case& c, const CaseSolution<T>& s) {
  LastRun last{.solution_csv = field_csv(c.coordinates(), s.u), .u = in_double(s.u)};
  if (s.probes) last.probes = probe_table(c, *s.probes);
  if (s.expected) last.errors = (s.u.values - *s.expected).template cast<double>();
  if (!s.modes) return last;
  last.eigenvalues = eigenvalue_table(*s.modes);
  last.modes = s.modes->modes.template cast<double>();
  return last;
}

bool same_but_for_precision(const CaseRun& a, CaseRun b) {
  b.precision = a.precision;
  return a == b;
}

class SweepRunner {
 public:
  SweepRunner(const Case& c, const Checkpoints& checkpoints, const Ranks* ranks)
      : case_(c), checkpoints_(checkpoints), ranks_(ranks), leads_(!ranks || ranks->leads) {}

  SweepResult run() {
    const std::vector<CaseRun>& runs = case_.runs();
    std::exception_ptr last_failure;
    std::size_t failures = 0;
    for (std::size_t k = 0; k < runs.size(); ++k) {
      const auto twin = std::ranges::find_if(
          runs, [&](const CaseRun& other) { return same_but_for_precision(runs[k], other); });
      RunRecord& record = result_.records.emplace_back(
          RunRecord{runs[k], static_cast<std::size_t>(twin - runs.begin())});
      try {
        const std::string name = describe_run(runs[k], runs);
        const WarningTap named([&](const Message& warning) {
          return runs.size() == 1 ? warning : Message("with " + name + ": ", warning);
        });
        with_precision(runs[k].precision, [&]<Real T>() { solve_run<T>(k, record); });
      } catch (const Error& error) {
        // Bad input that stops the first run would stop most others too. With checkpoints, stopping
        // loses nothing.
        const bool bad_input = dynamic_cast<const InvalidInput*>(&error) != nullptr;
        if (runs.size() == 1 || (bad_input && (k == 0 || !checkpoints_.path.empty()))) throw;
        record.failure = error.message().text(flag_wording());
        last_failure = std::current_exception();
        ++failures;
      }
      if (leads_) print(record);
    }
    if (failures == runs.size()) std::rethrow_exception(last_failure);
    return std::move(result_);
  }

 private:
  template <Real T>
  void solve_run(std::size_t k, RunRecord& record) {
    const std::vector<CaseRun>& runs = case_.runs();
    const bool last = k + 1 == runs.size();
    CaseControls<T> controls{.checkpoints = checkpoints_};
    if (k > 0 && !checkpoints_.path.empty())
      controls.checkpoints.path += fmt::format(".run-{}", k + 1);
    FrameStore frames(case_.coordinates(), last && leads_ ? controls.checkpoints.path : "");
    if (last) {
      controls.observer = [&](int number, const T& t, const NodalField<T>& u) {
        together([&] { frames.add(number, {to_double(t), in_double(u)}); });
      };
    }
    std::optional<Progress> progress;
    if (leads_) {
      constexpr int kParts = 1000;
      progress.emplace(fmt::format("run {} of {}", k + 1, runs.size()), kParts,
                       Progress::kAlsoInLogs);
      controls.progress = [&](double part) { progress->reach(std::lround(kParts * part)); };
    }
    const CaseSolution<T> s = solved(runs[k], controls);
    record.run.nodes = s.u.values.size();
    record.run.steps = s.steps;
    record.run.degree = s.degree;
    record.error = small_cell(s.error);
    record.l2_error = small_cell(s.l2_error);
    record.estimate = small_cell(s.estimate);
    record.minimum = cell_of(s.minimum);
    record.maximum = cell_of(s.maximum);
    record.mass_change = small_cell(s.mass_change);
    record.misses_tolerance = s.misses_tolerance;
    if (!leads_) return;
    if (runs.front().precision != runs.back().precision) {
      // A mode of a multiple eigenvalue is not unique.
      for (const T& x : s.modes ? s.modes->values : s.u.values)
        record.values.push_back(to_string(x));
    }
    if (!last) return;
    result_.last = shown_of(case_, s);
    if (s.steps) result_.last->frames = frames.all();
  }

  template <Real T>
  [[nodiscard]] CaseSolution<T> solved(const CaseRun& run, const CaseControls<T>& controls) const {
    if constexpr (std::same_as<T, double>) {
      if (ranks_) return ranks_->solve(case_, run, controls);
    }
    return solve(case_, run, controls);
  }

  void together(const std::function<void()>& work) const {
    if (!ranks_) return work();
    ranks_->together([&] {
      if (leads_) work();
    });
  }

  void print(const RunRecord& record) const {
    const std::string name = describe_run(record.run, case_.runs());
    if (!record.failure.empty()) {
      return print_message(fmt::format("radialis: error: with {}: {}", name, record.failure));
    }
    std::vector<std::string> figures;
    if (!record.error.shown.empty()) figures.push_back("error " + record.error.shown);
    if (!record.estimate.shown.empty()) figures.push_back("estimate " + record.estimate.shown);
    if (!record.minimum.shown.empty()) {
      figures.push_back(fmt::format("u from {} to {}", record.minimum.shown, record.maximum.shown));
    }
    std::cout << fmt::format("{}{}{}", name, figures.empty() ? "" : ": ", fmt::join(figures, ", "))
              << std::endl;
  }

  const Case& case_;
  const Checkpoints& checkpoints_;
  const Ranks* ranks_;
  bool leads_;
  SweepResult result_;
};

template <std::equality_comparable Value>
bool varies(const std::vector<CaseRun>& all, Value CaseRun::*member) {
  return std::ranges::any_of(all,
                             [&](const CaseRun& run) { return run.*member != all[0].*member; });
}

}  // namespace

SweepResult run_sweep(const Case& c, const Checkpoints& checkpoints, const Ranks* ranks) {
  return SweepRunner(c, checkpoints, ranks).run();
}

std::string describe_method_of(const CaseRun& run, const std::vector<CaseRun>& all) {
  std::vector<std::string> words;
  if (varies(all, &CaseRun::method)) words.push_back(run.method);
  if (varies(all, &CaseRun::kernel)) words.push_back(run.kernel);
  if (varies(all, &CaseRun::degree))
    words.push_back(fmt::format("degree {}", run.degree.value_or(0)));
  if (varies(all, &CaseRun::neighbours)) {
    words.push_back(run.neighbours ? fmt::format("{} neighbours", *run.neighbours) : "global");
  }
  if (varies(all, &CaseRun::layout)) words.push_back(run.layout);
  if (varies(all, &CaseRun::precision)) {
    words.push_back(run.precision.name() +
                    (run.precision.kind == Precision::Kind::kMpfr ? " digits" : ""));
  }
  return fmt::format("{}", fmt::join(words, ", "));
}

std::string describe_run(const CaseRun& run, const std::vector<CaseRun>& all) {
  std::string text = run.nodes           ? fmt::format("{} nodes", *run.nodes)
                     : run.table.empty() ? "the default nodes"
                                         : "the nodes";
  if (!run.table.empty()) text += " of " + quoted_excerpt(run.table.filename().string());
  if (run.steps) text += fmt::format(", {} step{}", *run.steps, *run.steps == 1 ? "" : "s");
  if (const std::string method = describe_method_of(run, all); !method.empty())
    text += ", " + method;
  return varies(all, &CaseRun::seed) ? fmt::format("{}, seed {}", text, run.seed) : text;
}

}  // namespace radialis::cli
