#pragma once

#include "radialis/approximation/stencils.hpp"

namespace radialis {

/// At each point, the interpolant to the data of the nearest nodes (Hunt 2005, section 2.7). It
/// jumps, by about its own error, where the set of those nodes changes. Where the nearest would
/// magnify every error in the data, it takes nodes that surround the point: see `StencilChoice`.
///
/// Points are taken in blocks, so evaluation needs a few MB per thread beside the data and the
/// result.
template <Real T>
class LocalInterpolant {
 public:
  /// `values` has a row per functional. Its columns share each stencil's factorisation.
  LocalInterpolant(Functionals<T> data, Matrix<T> values, StencilOptions<T> options = {});

  /// `s(x)`, for the first column of values.
  T operator()(const Point<T>& x) const;

  /// `(L s)(x)`: a row per point, a column per column of values.
  [[nodiscard]] Matrix<T> evaluate(
      const PointSet<T>& points,
      const DifferentialOperator<T>& op = DifferentialOperator<T>::identity()) const;

  /// Each value, less what the nearest other nodes predict for it. The data must be point values.
  [[nodiscard]] Matrix<T> leave_one_out_errors() const;

  [[nodiscard]] const Stencils<T>& stencils() const { return stencils_; }

 private:
  Stencils<T> stencils_;
  Matrix<T> values_;
};

/// The largest `GramSystem::condition` over the stencils of at most `samples` of the `points`,
/// spread through their list. A stencil that is not unisolvent counts at the size that it grows to.
template <Real T>
T stencil_condition(const Stencils<T>& stencils, const PointSet<T>& points, Index samples = 1000);

namespace detail {

/// `weights values`.
template <Real T>
Matrix<T> apply_to_columns(const StencilMatrix<T>& weights, const Matrix<T>& values);

/// `stencils.weights(points, op) values`, a block of points at a time.
template <Real T>
Matrix<T> apply_stencils(const Stencils<T>& stencils, const Matrix<T>& values,
                         const PointSet<T>& points, const DifferentialOperator<T>& op);

}  // namespace detail
}  // namespace radialis
