#pragma once

#include <map>
#include <vector>

#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/certify/detail/float_ball.hpp"

namespace radialis::certify::detail {

/// The Taylor coefficients in `t`, up to a total degree, of `g(|u + t|^2)` and of monomials. They
/// are numbered as in `PolynomialBasis`.
template <BallType Number = Ball>
class RadialTaylor {
 public:
  RadialTaylor(int dimension, int degree);

  [[nodiscard]] int size() const { return static_cast<int>(exponents_.size()); }
  [[nodiscard]] int index_of(const MultiIndex& alpha) const { return indices_.at(alpha); }

  /// `u^alpha` for every `alpha`.
  [[nodiscard]] std::vector<Number> monomials(const std::vector<Number>& u) const;

  /// Coefficient `index`, from the coefficients of `g` at `|u|^2` and the monomials of `u`.
  [[nodiscard]] Number of_radial(int index, const std::vector<Number>& g,
                                 const std::vector<Number>& monomials) const;

  /// Coefficient `index` of the monomial number `monomial`, from the monomials of `u`.
  [[nodiscard]] Number of_monomial(int index, int monomial,
                                   const std::vector<Number>& monomials) const;

 private:
  /// `weight g_order u^monomial`.
  struct Term {
    int order;
    int monomial;
    Number weight;
  };

  std::vector<MultiIndex> exponents_;
  std::map<MultiIndex, int> indices_;
  std::vector<std::vector<Term>> terms_;
  /// Each monomial is an earlier one times a coordinate.
  std::vector<std::pair<int, int>> factors_;
};

}  // namespace radialis::certify::detail
