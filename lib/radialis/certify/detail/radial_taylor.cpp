#include "radialis/certify/detail/radial_taylor.hpp"

#include "radialis/certify/closed_forms.hpp"

namespace radialis::certify::detail {

template <BallType Number>
RadialTaylor<Number>::RadialTaylor(int dimension, int degree)
    : exponents_(PolynomialBasis(dimension, degree).exponents()), terms_(size()), factors_(size()) {
  for (int k = 0; k < size(); ++k) indices_[exponents_[k]] = k;
  for (int k = 1; k < size(); ++k) {
    MultiIndex lower = exponents_[k];
    int axis = 0;
    while (lower[axis] == 0) ++axis;
    --lower[axis];
    factors_[k] = {index_of(lower), axis};
  }
  // By the multinomial theorem, (2 u.t + |t|^2)^n is the sum over |beta| + |gamma| = n of
  // n! (2u)^gamma t^(gamma + 2 beta) / (beta! gamma!).
  for (const MultiIndex& beta : exponents_) {
    for (const MultiIndex& gamma : exponents_) {
      MultiIndex alpha = gamma;
      for (int a = 0; a < dimension; ++a) alpha[a] += 2 * beta[a];
      if (!indices_.contains(alpha)) break;
      int order = 0;
      Rational weight = 1;
      for (int a = 0; a < dimension; ++a) {
        order += beta[a] + gamma[a];
        weight *= raised(2, gamma[a]) / (factorial(beta[a]) * factorial(gamma[a]));
      }
      terms_[index_of(alpha)].push_back(
          {order, index_of(gamma), Number(Ball(weight * factorial(order)))});
    }
  }
}

template <BallType Number>
std::vector<Number> RadialTaylor<Number>::monomials(const std::vector<Number>& u) const {
  std::vector<Number> values(size(), 1);
  for (int k = 1; k < size(); ++k) values[k] = values[factors_[k].first] * u[factors_[k].second];
  return values;
}

template <BallType Number>
Number RadialTaylor<Number>::of_radial(int index, const std::vector<Number>& g,
                                       const std::vector<Number>& monomials) const {
  Number sum;
  for (const Term& term : terms_[index]) {
    sum.add_product(term.weight * g[term.order], monomials[term.monomial]);
  }
  return sum;
}

template <BallType Number>
Number RadialTaylor<Number>::of_monomial(int index, int monomial,
                                         const std::vector<Number>& monomials) const {
  MultiIndex rest = exponents_[monomial];
  Rational weight = 1;
  for (std::size_t a = 0; a < rest.size(); ++a) {
    if (rest[a] < exponents_[index][a]) return 0;
    weight *= binomial(rest[a], exponents_[index][a]);
    rest[a] -= exponents_[index][a];
  }
  return Number(Ball(weight)) * monomials[index_of(rest)];
}

template class RadialTaylor<Ball>;
template class RadialTaylor<FloatBall>;

}  // namespace radialis::certify::detail
