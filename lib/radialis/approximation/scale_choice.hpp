#pragma once

#include <optional>
#include <vector>

#include "radialis/approximation/global_solver.hpp"
#include "radialis/geometry/point_set.hpp"
#include "radialis/kernels/kernel.hpp"

namespace radialis {

template <Real T>
struct ScaleOptions {
  /// Its own scale is ignored.
  Kernel<T> kernel;
  /// Of the polynomials; -1 for none. By default the least that the kernel needs.
  std::optional<int> degree;
  T smoothing = 0;
  /// The stencil size of a `LocalInterpolant`; none for a global interpolant.
  std::optional<int> neighbours;
  /// For a `SparseInterpolant`: about the most nodes that a support may hold.
  std::optional<int> support_nodes;
  /// Scales with a larger condition estimate are passed over, as are those that would leave fewer
  /// than four digits. Since the default suits `double`, higher precisions choose the same scale.
  T max_condition = integer_power(T(10), 10);
  /// Those of the `Interpolant`.
  GlobalSolver solver = GlobalSolver::kAutomatic;
  double tolerance = kDefaultFitTolerance;
};

template <Real T>
struct ScaleTrial {
  T scale;
  /// The root mean square of the leave-one-out errors, for each column of values.
  Vector<T> errors;
  /// The largest condition estimate met. If it is infinite, so are the errors.
  T condition;
};

template <Real T>
struct ScaleChoice {
  ScaleTrial<T> best;
  /// Every scale tried, in ascending order.
  std::vector<ScaleTrial<T>> trials;
};

/// The well-conditioned scale with the least leave-one-out error, each column of `values` counting
/// relative to its range. The candidates are the mean spacing of the nodes times the powers of
/// `2^(1/4)`, so a change of units changes the scale in proportion and the interpolant not at all.
///
/// Up to 500 nodes, a global interpolant's errors are exact. Beyond that they come from a few
/// patches of 300 nodes, and the whole system only has its condition checked, or that the fast
/// solver reaches its tolerance. Local errors come from at most 400 stencils. Warns if no scale is
/// well-conditioned.
template <Real T>
ScaleChoice<T> choose_scale(const PointSet<T>& nodes, const std::type_identity_t<Matrix<T>>& values,
                            const ScaleOptions<T>& options);

}  // namespace radialis
