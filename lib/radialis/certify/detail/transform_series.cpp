#include "radialis/certify/detail/transform_series.hpp"

#include "radialis/certify/closed_forms.hpp"
#include "radialis/certify/detail/arb_matrix.hpp"

namespace radialis::certify::detail {

TransformSeries::TransformSeries(EdgeKernel phi) : phi_(std::move(phi)) {
  require(phi_.p.degree() >= 0, "the zero polynomial is no kernel");
  for (const Rational& c : phi_.p.coefficients()) bound_ += abs(c);
}

template <Rigorous T>
std::vector<T> TransformSeries::coefficients(int count) const {
  std::vector<T> moments{T(1)};
  for (int n = 0; n < phi_.p.degree() + 2 * count; ++n) {
    moments.push_back(moments.back() * T((phi_.d + n) / (phi_.d + phi_.power + 1 + n)));
  }
  const std::vector<T> p(phi_.p.coefficients().begin(), phi_.p.coefficients().end());
  std::vector<T> a(count);
  T divisor = 1;
  for (int k = 0; k < count; ++k) {
    for (std::size_t m = 0; m < p.size(); ++m) a[k] += p[m] * moments[m + 2 * k];
    a[k] /= divisor;
    divisor *= T(-2 * (k + 1) * (phi_.d + 2 * k));
  }
  return a;
}

TransformSeries::NearOrigin TransformSeries::near_origin() const {
  constexpr int kTerms = 32;  // More would reach further, in longer fractions.
  std::vector<Rational> a;
  int count = kTerms;
  for (; std::ssize(a) < kTerms; count += kTerms - static_cast<int>(a.size())) {
    a = coefficients<Rational>(count);
    a.erase(a.begin(), std::ranges::find_if(a, [](const Rational& c) { return c != 0; }));
  }
  const int sign = a[0].sign();
  for (Rational& term : a) term = -abs(term);
  a[0] = -a[0];
  a.push_back(-bound_ / factorial(2 * count));
  const RationalPolynomial margin(a);
  Rational reach = 1;
  while (margin(reach * reach) <= 0) reach /= 2;
  return {sign, reach};
}

Ball TransformSeries::factor() const {
  const Rational& d = phi_.d;
  return pow(Ball(2), 1 - d / 2) / gamma(d / 2) * gamma(d) * gamma(phi_.power + 1) /
         gamma(d + phi_.power + 1);
}

BallCover::Function TransformSeries::around(int centre, int radius) const {
  const Ball negligible = scaled_by_two(bound_, -working_bits());
  const int far = centre + radius;
  int count = 0;
  Ball error = bound_;
  for (; !(negligible - error).positive(); ++count) {
    error = error * far * far / (2 * count + 1) / (2 * count + 2);
  }
  ArbPoly shifted;
  {
    const ScopedBits bits(working_bits() + 3 * far / 2);  // The terms grow to `exp(w)`.
    const std::vector<Ball> a = coefficients<Ball>(count);
    for (int k = 0; k < count; ++k) arb_poly_set_coeff_arb(shifted.get(), 2 * k, a[k].get());
    arb_poly_taylor_shift_divconquer(shifted.get(), shifted.get(), Ball(centre).get(),
                                     working_bits());
  }
  std::vector<Ball> c;
  for (slong k = 0; k < shifted.get()->length; ++k) c.emplace_back(shifted.get()->coeffs + k);
  while (c.size() > 1) {
    const Ball term = abs(c.back()) * pow(Ball(radius), std::ssize(c) - 1);
    if (!(negligible - term).positive()) break;
    error += term;
    c.pop_back();
  }
  const auto jet = [c = std::move(c), centre](const Ball& at, int length) {
    const Jet t = Jet::variable(at - centre, length);
    Jet sum = 0 * t;
    for (auto k = c.rbegin(); k != c.rend(); ++k) sum = sum * t + *k;
    return sum;
  };
  return {.jet = jet, .error = error};
}

}  // namespace radialis::certify::detail
