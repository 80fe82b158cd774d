#pragma once

#include <functional>

#include "radialis/approximation/detail/fit_problem.hpp"
#include "radialis/geometry/neighbours.hpp"

namespace radialis::detail {

/// The warnings of a `DataFit`. Values are in the problem's units.
class FitCheck {
 public:
  /// The fit at a node plus each column of offsets.
  using Probe = std::function<Matrix<double>(Index node, const Matrix<double>& offsets)>;

  explicit FitCheck(FitProblem problem);

  [[nodiscard]] const FitProblem& problem() const { return problem_; }

  /// `search` is among the bent nodes.
  void check_fit(const NeighbourSearch& search, const std::optional<LeftOut<double>>& left,
                 const Probe& probe);
  /// A column of `points` for each row of `results`.
  void check_results(const Matrix<double>& points, const Matrix<double>& results) const;

 private:
  [[nodiscard]] bool warn_of_twins(const NeighbourSearch& search, const Probe& probe) const;
  void warn_of_large_errors(const LeftOut<double>& left) const;
  [[nodiscard]] bool warn_of_units(const std::optional<LeftOut<double>>& left) const;
  [[nodiscard]] std::string name(Index column) const;
  /// The distance from the data's range, over that range.
  [[nodiscard]] double excess(double value, Index column) const;

  FitProblem problem_;
  Vector<double> least_;
  Vector<double> greatest_;
  bool has_twins_ = false;
};

}  // namespace radialis::detail
