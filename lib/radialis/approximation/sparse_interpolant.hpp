#pragma once

#include <optional>

#include "radialis/approximation/interpolant.hpp"
#include "radialis/geometry/neighbours.hpp"

namespace radialis {

/// The global interpolant for a compactly supported kernel, in memory proportional to the number of
/// pairs of nodes that lie within the kernel's scale of each other.
///
/// It equals `Interpolant` up to rounding. The kernel block is solved by preconditioned conjugate
/// gradients, to the working precision, and the polynomials through their Schur complement.
template <Real T>
class SparseInterpolant {
 public:
  /// `values` has a row per node. Its columns share one matrix and one preconditioner.
  /// Throws `InvalidInput` unless the kernel is compactly supported, and warns if few digits are
  /// left.
  SparseInterpolant(PointSet<T> nodes, const Matrix<T>& values,
                    const InterpolantOptions<T>& options);

  /// `s(x)`, for the first column of values.
  T operator()(const Point<T>& x) const;

  /// `(L s)(x)`: a row per point, a column per column of values. Warns of points that lie in no
  /// node's support, where only the polynomial is left.
  [[nodiscard]] Matrix<T> evaluate(
      const PointSet<T>& points,
      const DifferentialOperator<T>& op = DifferentialOperator<T>::identity()) const;

  /// An estimate of the 1-norm condition number of the kernel block.
  [[nodiscard]] const T& condition() const { return condition_; }
  /// The number of entries of the kernel block that are not zero.
  [[nodiscard]] Index nonzeros() const { return nonzeros_; }

 private:
  PointSet<T> nodes_;
  Kernel<T> kernel_;
  NeighbourSearch search_;
  PolynomialBasis polynomials_;
  detail::Frame<T> frame_;  ///< Of the polynomials.
  Matrix<T> kernel_coefficients_;
  Matrix<T> polynomial_coefficients_;
  T condition_;
  Index nonzeros_ = 0;
};

/// `[Phi(x_i - x_j)]` for a compactly supported kernel, without its zeros.
template <Real T>
SparseMatrix<T> sparse_kernel_matrix(const Kernel<T>& kernel, const PointSet<T>& nodes);

}  // namespace radialis
