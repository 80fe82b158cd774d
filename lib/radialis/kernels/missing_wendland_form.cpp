#include "radialis/kernels/missing_wendland_form.hpp"

#include "radialis/numeric/error.hpp"

namespace radialis {

MissingWendlandForm missing_wendland_form(int mu, int n) {
  require(mu >= 0 && mu <= 200 && n >= 0 && n <= 50,
          "a closed form needs mu from 0 to 200 and n from 0 to 50, not mu = {}, n = {}", mu, n);
  // J_m, the integral of t^m / sqrt(t^2 - r^2) from r to 1, has m J_m = S + (m - 1) r^2 J_(m-2).
  const RationalPolynomial r_squared{0, 0, 1};
  std::vector<MissingWendlandForm> moments{{{-1}, {}}, {{}, {1}}};
  for (int m = 2; m <= mu + 2 * n + 1; ++m) {
    const RationalPolynomial factor = r_squared * (Rational(m - 1) / m);
    moments.push_back({factor * moments[m - 2].p,
                       factor * moments[m - 2].q + RationalPolynomial{Rational(1) / m}});
  }
  // Each further factor (t^2 - r^2) / (2i - 1) of the integrand raises the order by one.
  for (int i = 1; i <= n; ++i) {
    const Rational share = Rational(1) / (2 * i - 1);
    for (std::size_t m = 0; m + 2 < moments.size(); ++m) {
      moments[m] = {(moments[m + 2].p - r_squared * moments[m].p) * share,
                    (moments[m + 2].q - r_squared * moments[m].q) * share};
    }
    moments.resize(moments.size() - 2);
  }
  const RationalPolynomial weight = RationalPolynomial{1, -1}.power(mu);
  MissingWendlandForm form;
  for (int m = 0; m <= mu; ++m) {
    form.p = form.p + moments[m + 1].p * weight.coefficient(m);
    form.q = form.q + moments[m + 1].q * weight.coefficient(m);
  }
  return form;
}

}  // namespace radialis
