#pragma once

#include <map>

#include "radialis/approximation/detail/functional_sums.hpp"
#include "radialis/approximation/detail/lagrange_preconditioner.hpp"
#include "radialis/approximation/global_system.hpp"

namespace radialis::detail {

inline constexpr double kFrameDiameter = 2;

/// Why the fast solver does not take this system, as a clause; empty if it does.
std::string obstacle_to_fast_solver(const Functionals<double>& data,
                                    const InterpolantOptions<double>& options);

/// The kernel centres and the polynomials of a fast system, in its frame and its order.
struct FastBasis {
  FastBasis(const Functionals<double>& data, const InterpolantOptions<double>& options);

  std::vector<int> order;  ///< Along a curve through space, for the cache.
  PolynomialBasis polynomials;
  Frame<double> frame;
};

/// Interpolants that a `FastSystem` has found, a column each.
struct FastInterpolant {
  [[nodiscard]] Matrix<double> evaluate(const PointSet<double>& points,
                                        const DifferentialOperator<double>& op) const;

  std::shared_ptr<const FastBasis> basis;
  Matrix<double> kernel_coefficients;
  Matrix<double> polynomial_coefficients;
  Vector<double> sum_tolerances;  ///< With which the residuals were checked.
  FastSolve report;
};

/// The system of a `GramSystem`, solved by conjugate gradients on the coefficients that annihilate
/// the polynomials. The products are fast sums, as accurate as the size of the coefficients
/// demands. Direct sums on a sample of the nodes check them at the end.
class FastSystem {
 public:
  /// There must be no obstacle. Throws `NotUnisolvent`, or `NumericalFailure` if there is no
  /// preconditioner.
  FastSystem(const Functionals<double>& data, const InterpolantOptions<double>& options);

  /// No column depends on another, or on an earlier solve. Throws `NumericalFailure`, with the
  /// residual reached and the likely cause, if one misses the tolerance.
  [[nodiscard]] FastInterpolant solve(const Matrix<double>& data);

 private:
  class ColumnSolve;

  /// What the tolerance is a share of: the widest range under one operator, or the size if that is
  /// 0.
  [[nodiscard]] double range_of(const Vector<double>& data) const;
  /// Takes their least-squares polynomial out of the `values`, and returns its coefficients.
  Vector<double> take_polynomial(Vector<double>& values) const;
  /// Less that polynomial, more quickly and less exactly.
  [[nodiscard]] Vector<double> projected(Vector<double> values) const;
  [[nodiscard]] Vector<double> precondition(const Vector<double>& residual) const;
  [[nodiscard]] const FunctionalSums& sums(double tolerance);

  std::shared_ptr<const FastBasis> basis_;
  double tolerance_;
  std::vector<FunctionalGroup> groups_;
  Matrix<double> monomials_;
  Qr<double> monomial_factors_;
  Matrix<double> orthonormal_;  ///< Their range.
  Vector<double> diagonal_;     ///< The smoothing.
  double magnitude_;            ///< Of the kernel.
  std::optional<LagrangePreconditioner> preconditioner_;
  std::map<double, FunctionalSums> sums_;  ///< The latest, by their tolerances.
};

}  // namespace radialis::detail
