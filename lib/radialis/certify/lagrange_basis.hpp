#pragma once

#include <vector>

#include "radialis/certify/ball_kernel.hpp"
#include "radialis/certify/dense.hpp"
#include "radialis/certify/simplices.hpp"

namespace radialis::certify {

/// `[p_k(x_i)]`, for the monomials of `PolynomialBasis`.
RationalMatrix monomial_matrix(const ExactNodes& nodes, int degree);

/// `[phi(|x_i - y_j|)]`.
BallMatrix kernel_block(const BallKernel& kernel, const ExactNodes& x, const ExactNodes& y);

/// Encloses `gram_matrix`, which is `[A P; P^T 0]`.
BallMatrix interpolation_matrix(const BallKernel& kernel, const ExactNodes& nodes, int degree);

/// Throws `NotUnisolvent` unless the nodes determine the polynomials of `degree`. It is exact.
void require_unisolvent(const ExactNodes& nodes, int degree);

/// The cardinal functions of kernel interpolation, with `lambda_i(x_j) = delta_ij`.
class LagrangeBasis {
 public:
  /// Throws `NotUnisolvent`, or `SingularMatrix` if the working precision cannot show that the
  /// system is regular.
  LagrangeBasis(BallKernel kernel, ExactNodes nodes, int degree);

  [[nodiscard]] const BallKernel& kernel() const { return kernel_; }
  [[nodiscard]] const ExactNodes& nodes() const { return nodes_; }
  [[nodiscard]] int degree() const { return degree_; }
  /// Row `i` holds the coefficients of `lambda_i`: those of the kernels, then of the monomials.
  [[nodiscard]] const BallMatrix& coefficients() const { return coefficients_; }

  /// `lambda_i(x)` for every `i`.
  [[nodiscard]] std::vector<Ball> operator()(const ExactPoint& x) const;

  /// `sum_i |lambda_i(x)|`.
  [[nodiscard]] Ball lebesgue_function(const ExactPoint& x) const;

  /// The square of the power function: `phi(0) - 2 sum_i lambda_i phi(|x - x_i|) + sum_ij lambda_i
  /// lambda_j phi(|x_i - x_j|)` (Hunt 2005, Theorem 2.6.3).
  [[nodiscard]] Ball squared_power(const ExactPoint& x) const;

 private:
  BallKernel kernel_;
  ExactNodes nodes_;
  int degree_;
  BallMatrix coefficients_;
};

}  // namespace radialis::certify
