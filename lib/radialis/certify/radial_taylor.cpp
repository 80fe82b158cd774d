#include "radialis/certify/radial_taylor.hpp"

#include <numeric>

#include "radialis/certify/closed_forms.hpp"
#include "radialis/certify/detail/radial_taylor.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis::certify {

Ball partial_derivative(const BallKernel& kernel, const ExactPoint& x, const MultiIndex& alpha) {
  require(alpha.size() == x.size() && std::ranges::all_of(alpha, [](int n) { return n >= 0; }),
          "a derivative needs an order from 0 up for each of the {} coordinates", x.size());
  const int order = std::accumulate(alpha.begin(), alpha.end(), 0);
  const Rational s = squared_distance(x, ExactPoint(x.size()));
  if (order == 0) return kernel.of_square(s);
  if (kernel.has_knot_at(s)) return Ball::unknown();
  const detail::RadialTaylor<> taylor(dimension_of({x}), order);
  Ball value = taylor.of_radial(taylor.index_of(alpha),
                                (*kernel.formula_on(s, s))(s, order + 1).coefficients(),
                                taylor.monomials({x.begin(), x.end()}));
  for (const int n : alpha) value *= factorial(n);
  return value;
}

}  // namespace radialis::certify
