#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "harness/published.hpp"
#include "harness/report.hpp"
#include "radialis/geometry/point_set.hpp"

namespace radialis {

struct ShearCase {
  [[nodiscard]] bool local() const { return scheme == "local"; }
  /// Whether both differ at most in their size.
  [[nodiscard]] bool same_method(const ShearCase& other) const;
  bool operator==(const ShearCase& other) const { return size == other.size && same_method(other); }

  std::string scheme;  ///< `thesis`, `stated` or `local`.
  int size;            ///< The side of the grid; for the local scheme, the most nodes.
  std::string kernel;
  std::string dt;
  std::optional<int> degree;
  std::optional<int> neighbours;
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

/// A row of Table 5.3, with a number per kernel of `kConditionKernels`.
struct ShearConditions {
  Index nodes;
  std::vector<Cell> numbers;
};

inline constexpr std::array kConditionKernels{"multiquadric", "inverse-multiquadric",
                                              "matern:nu=5/2", "matern:nu=9/2"};

/// The case behind a printed cell of Table 5.1 or 5.2.
ShearCase printed_shear_case(const Record& cell);

Table shear_runs_table(const std::vector<ShearRun>& runs);

/// `remarks` are the warnings of the runs, and the messages of those that were `stopped`.
void report_shear(const std::vector<ShearRun>& runs, const std::vector<ShearConditions>& conditions,
                  const std::vector<ShearCase>& stopped, const std::vector<std::string>& remarks,
                  Report& report);

}  // namespace radialis
