#pragma once

#include "radialis/approximation/detail/frame.hpp"
#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/numeric/lu.hpp"

namespace radialis {

/// Kansa's (1990) unsymmetric collocation. For functionals `lambda_i` at distinct points `x_i`,
///
///     s = sum_j c_j Phi(. - x_j) + p,   lambda_i s = f_i,   sum_j c_j q(x_j) = 0 for all q.
///
/// It needs half the smoothness of the symmetric form, `GramSystem`, but its matrix is singular on
/// some nodes (Hon and Schaback 2001). That shows in `condition()`.
template <Real T>
class KansaSystem {
 public:
  /// Degree -1 means no polynomials.
  KansaSystem(const Functionals<T>& functionals, const Kernel<T>& kernel, int degree);

  [[nodiscard]] T condition() const { return lu_.condition(); }

  /// Of the matrix as it is solved. Its scaling is positive, so the sign is that of the textbook's.
  [[nodiscard]] T determinant() const { return lu_.determinant(); }

  /// The coefficients of `s` in the system's own basis, for each column of `data`. Throws
  /// `SingularMatrix` if no digit is left.
  [[nodiscard]] Matrix<T> coefficients(const Matrix<T>& data) const;

  /// `(L s)(x)`, a row per point.
  [[nodiscard]] Matrix<T> evaluate(const Matrix<T>& coefficients, const PointSet<T>& points,
                                   const DifferentialOperator<T>& op) const;

 private:
  /// The basis under functionals of the frame, a row apiece.
  [[nodiscard]] Matrix<T> basis(const Functionals<T>& local) const;
  [[nodiscard]] Matrix<T> assemble(Functionals<T> local);

  PolynomialBasis polynomials_;
  detail::Frame<T> centres_;
  Vector<T> divisors_;  ///< Of the rows.
  Lu<T> lu_;
};

}  // namespace radialis
