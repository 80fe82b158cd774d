#pragma once

#include "radialis/approximation/detail/predictor.hpp"

namespace radialis::detail {

/// The `sigma` of `DataFit::standard_deviations`, against the variance of a prediction.
///
/// Leaving out single nodes measures it for points that are as well known as those. Between survey
/// lines a point is far less so, and a kernel that fits the data at short range need not at long.
/// So wider and wider balls of nodes are left out, until their variances reach that of the point.
template <Real T>
class Calibration {
 public:
  /// It refers to the `predictor`.
  explicit Calibration(const Predictor<T>& predictor);

  /// For each column. It never falls as the variance, noise included, rises.
  [[nodiscard]] Vector<T> sigmas(const T& own_variance);

 private:
  struct Level {
    T variance;
    Vector<T> sigmas;
  };

  /// None unless most of the errors have a variance. `quantile` of those lie below the level's.
  [[nodiscard]] static std::optional<Level> level_of(const LeftOut<T>& left, double quantile);
  void widen();

  const Predictor<T>& predictor_;
  NodeReach reach_;
  double radius_;
  std::vector<Level> levels_;
};

}  // namespace radialis::detail
