#pragma once

#include <optional>

#include "radialis/approximation/detail/frame.hpp"
#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/numeric/detail/saddle_point.hpp"
#include "radialis/numeric/qr.hpp"

namespace radialis {

/// The factored system behind every kernel method here. For functionals `lambda_1 .. lambda_n` and
/// data `f` it determines
///
///     s = sum_j c_j lambda_j^y Phi(. - y) + p,   lambda_i s + smoothing c_i = f_i,
///     sum_j c_j lambda_j q = 0 for all polynomials q of the degree
///
/// (Iske 2003, section 2; Hunt 2005, section 2.8). It is solved in a frame of unit
/// radius, with the polynomials orthonormalised on the functionals.
template <Real T>
class GramSystem {
 public:
  /// The degree defaults to the least that the kernel needs; -1 means no polynomials.
  /// Throws `NotUnisolvent`, or `SingularMatrix` if the precision leaves no digit. Milder doubt
  /// shows in `condition()`, and is for the caller to report.
  GramSystem(const Functionals<T>& functionals, const Kernel<T>& kernel,
             std::optional<int> degree = std::nullopt, const T& smoothing = 0);
  /// The same with these polynomials.
  GramSystem(PolynomialBasis polynomials, const Functionals<T>& functionals,
             const Kernel<T>& kernel, const T& smoothing = 0);

  [[nodiscard]] Index size() const { return frame_.functionals.size(); }
  [[nodiscard]] int degree() const { return polynomials_.degree(); }

  /// An estimate of the condition number of the system as it is solved.
  [[nodiscard]] T condition() const;

  /// The coefficients of `s` in the system's own basis, for each column of `data`.
  [[nodiscard]] Matrix<T> coefficients(const Matrix<T>& data) const;

  /// That basis under each of the `targets`, a column apiece: `mu s = basis^T coefficients`.
  [[nodiscard]] Matrix<T> basis(const Functionals<T>& targets) const;

  /// `(L s)(x)`, a row per point, without forming the whole of `basis`.
  [[nodiscard]] Matrix<T> evaluate(const Matrix<T>& coefficients, const PointSet<T>& points,
                                   const DifferentialOperator<T>& op) const;

  /// The weights with `mu s = sum_i w_i f_i`, a column per target `mu`. For point values they are
  /// the Lagrange basis; for derivatives, RBF-FD weights.
  [[nodiscard]] Matrix<T> weights(const Functionals<T>& targets) const;

  /// For each target `mu`, `mu^x mu^y Phi - b^T M^-1 b`, with its `basis` `b` and the system's
  /// matrix `M`: the square of the power function (Wu and Schaback 1993), plus `smoothing |w|^2`.
  /// It is the variance of `mu s - mu f` for a Gaussian process `f` whose covariance is the kernel,
  /// measured with noise of variance `smoothing` (Stein 1999, section 1.5).
  struct Variances {
    Vector<T> values;
    Index lost = 0;  ///< How many, away from the nodes, have under two digits: the sum cancels.
  };
  [[nodiscard]] Variances error_variances(const Functionals<T>& targets) const;

  /// The `c_j` above, for each column of `data`.
  [[nodiscard]] Matrix<T> kernel_coefficients(const Matrix<T>& data) const;

 private:
  [[nodiscard]] detail::SaddlePoint<T> factor(const T& smoothing) const;
  /// The basis, with the polynomials as the system has them.
  [[nodiscard]] Matrix<T> right_sides(const Functionals<T>& targets) const;
  /// Divides row `i` by what functional `i` was divided by.
  [[nodiscard]] Matrix<T> unscale(Matrix<T> rows) const;

  PolynomialBasis polynomials_;
  detail::Frame<T> frame_;
  Qr<T> monomials_;  ///< Of `[lambda_i p_k]`.
  detail::SaddlePoint<T> system_;
};

namespace detail {

/// How many targets to solve for at once: enough for BLAS to run at full speed, and few enough that
/// the solve's five or so copies of them take less room than the system.
template <Real T>
Index targets_per_solve(const GramSystem<T>& system) {
  return std::clamp<Index>(system.size() / 10, 128, 512);
}

}  // namespace detail
}  // namespace radialis
