#pragma once

#include "radialis/approximation/axis_map.hpp"
#include "radialis/approximation/interpolant.hpp"
#include "radialis/approximation/stencils.hpp"
#include "radialis/geometry/maximise.hpp"

namespace radialis {

/// The functions `lambda_i` with `s(x) = sum_i lambda_i(x) f_i` for the global interpolant (Iske
/// 2003, section 2.6). Without smoothing, `lambda_i(x_j)` is 1 for `i = j` and otherwise 0.
template <Real T>
class LagrangeBasis {
 public:
  explicit LagrangeBasis(PointSet<T> nodes, const InterpolantOptions<T>& options = {});
  /// With nodes, points and operators in the flat coordinates of the `axes`.
  LagrangeBasis(PointSet<T> nodes, const InterpolantOptions<T>& options, AxisMap<T> axes);

  /// `(L lambda_i)(x)`: a row per node, a column per point.
  [[nodiscard]] Matrix<T> evaluate(
      const PointSet<T>& points,
      const DifferentialOperator<T>& op = DifferentialOperator<T>::identity()) const;

  /// `sum_i |lambda_i(x)|` at each point.
  [[nodiscard]] Vector<T> lebesgue_function(const PointSet<T>& points) const;

  /// Its maximum over the region, by `maximise`: the norm of interpolation in the maximum norm
  /// (Iske 2003, Theorem 7). It takes `O(n^3)` time, some thirty times that of the factorisation.
  /// Beyond 2,000 nodes local stencils pick the samples, which leaves `O(n^2)` times a few
  /// thousand.
  [[nodiscard]] Maximum<T> lebesgue_constant(const ConvexRegion<T>& region) const;

  [[nodiscard]] const PointSet<T>& nodes() const { return nodes_; }
  [[nodiscard]] const GramSystem<T>& system() const { return system_; }

 private:
  PointSet<T> nodes_;
  InterpolantOptions<T> options_;
  std::optional<AxisMap<T>> axes_;
  GramSystem<T> system_;
};

/// `sum_i |w_i|` over the stencil of each point.
template <Real T>
Vector<T> local_lebesgue_function(const Stencils<T>& stencils, const PointSet<T>& points);

/// Its maximum over the region, by `maximise`. The function jumps where the stencil changes, and a
/// peak on such an edge is found to a few digits only, from below.
template <Real T>
Maximum<T> local_lebesgue_constant(const Stencils<T>& stencils, const ConvexRegion<T>& region);

namespace detail {

/// The sum of the moduli of the `system`'s weights for the value at each point.
template <Real T>
Vector<T> lebesgue_sums(const GramSystem<T>& system, const PointSet<T>& points);

}  // namespace detail
}  // namespace radialis
