#pragma once

#include <map>

#include "radialis/cases/case_solver.hpp"
#include "radialis/io/table.hpp"

namespace radialis::cli {

/// The ranks of an MPI job, all of which run the command.
struct Ranks {
  int count;
  /// Whether this one prints and writes.
  bool leads;
  /// Runs work that may fail on some ranks only, and then throws on all.
  std::function<void(const std::function<void()>&)> together;
  std::function<void(const Case&)> require_supported;
  std::function<CaseSolution<double>(const Case&, const CaseRun&, const CaseControls<double>&)>
      solve;
};

/// What a run measured, whatever its precision. A cell that does not apply is empty.
struct RunRecord {
  /// With the nodes, steps and degree that it took.
  CaseRun run;
  /// The index of the first run that asked for the same, but for the precision.
  std::size_t twin = 0;
  Cell error;
  Cell l2_error;
  Cell estimate;
  Cell minimum;
  Cell maximum;
  Cell mass_change;
  /// The solution with all its digits, if precisions are to be compared.
  std::vector<std::string> values;
  /// Why it has no result.
  std::string failure;
  bool misses_tolerance = false;
};

/// The state of a run at one time.
struct Frame {
  double time;
  NodalField<double> u;
};

/// What the report shows of the last run.
struct LastRun {
  std::string solution_csv;
  std::optional<Table> probes;
  std::optional<Table> eigenvalues;
  NodalField<double> u;
  std::optional<Vector<double>> errors;
  /// A column each.
  Matrix<double> modes;
  std::vector<Frame> frames;
};

struct SweepResult {
  std::vector<RunRecord> records;
  /// Empty if that run failed.
  std::optional<LastRun> last;
};

/// Makes every run, and prints a line for each. One of several may fail without stopping the
/// others; if all do, this throws. `ranks` is null in one process.
SweepResult run_sweep(const Case& c, const Checkpoints& checkpoints, const Ranks* ranks);

/// Such as `10000 nodes, 200 steps, halton`: its size, and what sets it apart from the other runs.
std::string describe_run(const CaseRun& run, const std::vector<CaseRun>& all);

/// Only the latter, and without the seed.
std::string describe_method_of(const CaseRun& run, const std::vector<CaseRun>& all);

}  // namespace radialis::cli
