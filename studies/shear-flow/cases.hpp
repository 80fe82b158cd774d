#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/published.hpp"
#include "radialis/approximation/global_solver.hpp"
#include "radialis/geometry/point_set.hpp"
#include "radialis/io/table.hpp"
#include "radialis/numeric/precision.hpp"

// One run of the shear flow, by any scheme and in any precision.

namespace radialis {

struct ShearCase {
  [[nodiscard]] bool local() const { return scheme == "local"; }
  /// Whether both differ at most in their size and solver.
  [[nodiscard]] bool same_method(const ShearCase& other) const;
  bool operator==(const ShearCase& other) const { return size == other.size && same_method(other); }

  std::string scheme;  ///< `thesis`, `stated`, `sparse` or `local`.
  int size;            ///< The side of the grid; for the local scheme, the most nodes.
  std::string kernel;
  std::string dt;
  std::optional<int> degree;
  std::optional<int> neighbours;
  GlobalSolver solver = GlobalSolver::kDense;
};

struct ShearRun {
  ShearCase c;
  Cell dt;
  Cell error;
  double error_value;
  PointSet<double> nodes;
  Vector<double> u;
  int degree;
  std::optional<int> neighbours;
  std::optional<Record> printed;
  bool matches = false;
};

/// The case behind a printed cell of Table 5.1 or 5.2.
ShearCase printed_shear_case(const Record& cell);

/// Null if there is none.
const ShearRun* find_run(const std::vector<ShearRun>& runs, const ShearCase& c);

/// Throws `InvalidInput` if the case cannot start. It is cheap.
void check_shear_case(const ShearCase& c, const Precision& precision);

ShearRun run_shear_case(const ShearCase& c, const Precision& precision);

/// A case that may be unstable or ill-conditioned on purpose.
struct ShearAttempt {
  /// The error, or why there is none.
  [[nodiscard]] Cell outcome() const { return run ? run->error : stop; }
  /// NaN without a run, which leaves a gap in a curve and fails a score.
  [[nodiscard]] double error() const { return run ? run->error_value : NAN; }

  std::optional<ShearRun> run;
  std::string stop;                  ///< "blows up" or "no digit left".
  std::vector<std::string> remarks;  ///< Its warnings, or the message that stopped it.
};

ShearAttempt attempt_shear_case(const ShearCase& c, const Precision& precision);

/// The 2-norm condition number of the kernel block of a global case, whose side must be odd.
Cell shear_condition(const ShearCase& c, const Precision& precision);

}  // namespace radialis
