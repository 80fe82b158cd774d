#pragma once

#include "radialis/certify/ball_kernel.hpp"
#include "radialis/certify/detail/radial_taylor.hpp"
#include "radialis/certify/detail/regular_system.hpp"
#include "radialis/certify/simplices.hpp"

namespace radialis::certify::detail {

/// The system `M = [A P; P^T 0]` of interpolation on some nodes, proved regular. With the values
/// `b(y)` of its basis, the interpolant of data `f` is `b(y) . M^-1 (f, 0)`.
///
/// The kernels are scaled by a power of two, and the monomials are those of the nodes' box. That
/// keeps the matrix balanced and changes no interpolant.
class InterpolationSystem {
 public:
  /// `smoothing` is added to the diagonal of `A`. Throws
  /// `NotUnisolvent` or `SingularMatrix`.
  InterpolationSystem(BallKernel kernel, ExactNodes nodes, int degree,
                      const Rational& smoothing = 0, const ProgressObserver& progress = {});

  [[nodiscard]] int size() const { return system_->size(); }
  [[nodiscard]] const ExactNodes& nodes() const { return nodes_; }
  [[nodiscard]] const RegularSystem& system() const { return *system_; }

  /// Writes the `size()` entries of `b(y)`.
  void basis(const std::vector<Ball>& y, Ball* values) const;

  /// The sum over `partials` of `d^alpha b(y)`. `taylor` must reach their orders. An entry is not
  /// finite if its kernel lacks the derivative there.
  [[nodiscard]] std::vector<Ball> derivatives(const ExactPoint& y,
                                              const std::vector<MultiIndex>& partials,
                                              const RadialTaylor<>& taylor) const;

 private:
  [[nodiscard]] BallMatrix matrix(const Rational& smoothing);
  /// Writes `d^alpha` of each monomial.
  void monomials(const std::vector<Ball>& y, const MultiIndex& alpha, Ball* values) const;

  BallKernel kernel_;
  ExactNodes nodes_;
  std::vector<std::vector<Ball>> places_;  ///< The nodes.
  PolynomialBasis polynomials_;
  std::vector<Ball> centre_;
  std::vector<Ball> shrink_;  ///< Takes each side of the box to the length 2.
  int exponent_ = 0;          ///< Of the kernels' factor.
  std::optional<RegularSystem> system_;
};

}  // namespace radialis::certify::detail
