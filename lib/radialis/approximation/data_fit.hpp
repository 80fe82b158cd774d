#pragma once

#include <functional>
#include <memory>

#include "radialis/approximation/data_fit_options.hpp"

namespace radialis {

/// A fit to measured data, which says when it is of no use. It is an `Interpolant`, a
/// `SparseInterpolant`, a `LocalInterpolant` or a `PartitionInterpolant` in the coordinates of an
/// `AxisMap`, with exactly their results where that map changes nothing. `choose_fit` finds its
/// options.
///
/// It warns if its leave-one-out error is as large as the spread of the data, if two close nodes
/// make it swing, if the units of the axes spoil it, or if a result lies far outside the data's
/// range. It then tries the usual remedies on the data, and names one that helped.
template <Real T>
class DataFit {
 public:
  using Operator = DifferentialOperator<T>;
  /// Called with the number of points just done.
  using Advance = std::function<void(Index)>;

  /// `values` has a row per node. Its columns share each factorisation.
  DataFit(const PointSet<T>& nodes, const Matrix<T>& values, DataFitOptions<T> options = {});

  /// `s(x)`, for the first column of values.
  T operator()(const Point<T>& x) const;

  /// `(L s)(x)`: a row per point, a column per column of values. `L` is in the coordinates as
  /// given. A clamped fit has no derivatives.
  [[nodiscard]] Matrix<T> evaluate(const PointSet<T>& points,
                                   const Operator& op = Operator::identity(),
                                   const Advance& advance = {}) const;
  /// The same without the check of the results.
  [[nodiscard]] Matrix<T> evaluate_unchecked(const PointSet<T>& points,
                                             const Operator& op = Operator::identity(),
                                             const Advance& advance = {}) const;

  /// The standard deviation of a new measurement about `s(x)`, before any clamping:
  ///
  ///     sigma sqrt(P(x)^2 + smoothing (1 + |w|^2)),
  ///
  /// with the power function `P` of the weights `w`. That is kriging's, with the kernel as the
  /// covariance and the smoothing as the noise. `sigma` makes the leave-one-out errors, each over
  /// its own deviation, have a mean square of 1 (Bachoc 2013); far from the nodes, the errors of
  /// leaving out a ball of them. A derivative is not measured, so it lacks the 1; one of order `k`
  /// needs a kernel in `C^2k`. For any global fit but a dense one, and for a partition of unity,
  /// `P` and `w` are those of a stencil about `x`.
  [[nodiscard]] Matrix<T> standard_deviations(const PointSet<T>& points,
                                              const Operator& op = Operator::identity(),
                                              const Advance& advance = {}) const;

 private:
  struct Parts;
  std::shared_ptr<const Parts> parts_;
};

}  // namespace radialis
