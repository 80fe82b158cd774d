#pragma once

#include <string_view>
#include <vector>

#include "radialis/geometry/point_set.hpp"
#include "radialis/numeric/differential_operator.hpp"

namespace radialis {

/// `binomial(degree + dimension, dimension)`: the number of monomials, 0 for degree -1.
Index polynomial_count(int dimension, int degree);

/// Throws `NotUnisolvent` if `count` nodes are too few for the polynomials of `degree`, or none.
/// `noun` is what the message calls them.
void require_enough_nodes(Index count, int dimension, int degree, std::string_view noun);

/// The monomials of total degree at most `degree`, lower degrees first: 1, x, y, x^2, xy, y^2, ...
class PolynomialBasis {
 public:
  /// Degree -1 gives the empty basis.
  PolynomialBasis(int dimension, int degree);

  /// Without the squares and higher powers of the axes from `first` on. If each of those is the
  /// last coordinate of a circle or a sphere, this is a basis of the polynomials there.
  [[nodiscard]] PolynomialBasis linear_from(int first) const;

  [[nodiscard]] int dimension() const { return dimension_; }
  [[nodiscard]] int degree() const { return degree_; }
  [[nodiscard]] Index size() const { return std::ssize(exponents_); }

  /// One multi-index of `dimension()` entries per monomial.
  [[nodiscard]] const std::vector<MultiIndex>& exponents() const { return exponents_; }

  /// `(L p)(x)` for every monomial `p`.
  template <Real T>
  [[nodiscard]] Vector<T> apply(const DifferentialOperator<T>& op, const Point<T>& x) const {
    op.require_dimension(dimension_);
    require(x.size() == dimension_, "the point has {} coordinates, the polynomials {}", x.size(),
            dimension_);
    Vector<T> values = Vector<T>::Zero(size());
    for (Index k = 0; k < size(); ++k) {
      for (const auto& term : op.terms()) {
        values[k] += term.coefficient * monomial_derivative(exponents_[k], term.alpha, x);
      }
    }
    return values;
  }

 private:
  /// `d^alpha x^beta`.
  template <Real T>
  static T monomial_derivative(const MultiIndex& beta, const MultiIndex& alpha, const Point<T>& x) {
    T value = 1;
    for (std::size_t axis = 0; axis < beta.size(); ++axis) {
      const int order = axis < alpha.size() ? alpha[axis] : 0;
      if (order > beta[axis]) return 0;
      for (int i = 0; i < order; ++i) value *= beta[axis] - i;
      for (int i = order; i < beta[axis]; ++i) value *= x[axis];
    }
    return value;
  }

  int dimension_;
  int degree_;
  std::vector<MultiIndex> exponents_;
};

}  // namespace radialis
