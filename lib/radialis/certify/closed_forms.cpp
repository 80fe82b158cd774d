#include "radialis/certify/closed_forms.hpp"

#include "radialis/numeric/error.hpp"

namespace radialis::certify {
namespace {

/// `sum_k (-1)^k binomial(n, k) (1 - 2k/n - r)_+^(n - 1)`, normalised.
std::vector<Truncated> b_spline_form(int n) {
  std::vector<Truncated> terms;
  Rational at_origin = 0;
  for (int k = 0; 2 * k < n; ++k) {
    const Rational end = Rational(n - 2 * k) / n;
    const Rational weight = binomial(n, k) * (k % 2 == 0 ? 1 : -1);
    terms.push_back({RationalPolynomial{end, -1}.power(n - 1) * weight, end});
    at_origin += terms.back().p(0);
  }
  for (Truncated& term : terms) term.p = term.p * (1 / at_origin);
  return terms;
}

std::optional<RationalPolynomial> single_polynomial(const KernelSpec& spec) {
  const auto whole = [&](const char* key) { return ceiling(spec.parameters.at(key)); };
  const bool all_whole =
      std::ranges::all_of(spec.parameters, [](const auto& p) { return is_integer(p.second); });
  const RationalPolynomial edge{1, -1};
  if (!all_whole) return std::nullopt;
  if (spec.family == "wendland") return wendland_polynomial(whole("d"), whole("k"));
  if (spec.family == "wu") return wu_polynomial(whole("l"), whole("k"));
  if (spec.family == "askey") return edge.power(whole("power"));
  if (spec.family == "missing-wendland") {
    RationalPolynomial p = edge.power(whole("mu"));
    for (int k = 0; k < whole("alpha"); ++k) p = operator_i(p);
    return p;
  }
  if (spec.family == "euclid-hat" && whole("d") % 2 == 1) {
    const RationalPolynomial area = RationalPolynomial{1, 0, -1}.power(whole("d") / 2);
    return RationalPolynomial{area.antiderivative()(1)} - area.antiderivative();
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::vector<Truncated>> truncated_form(const KernelSpec& spec) {
  if (spec.family == "b-spline") return b_spline_form(ceiling(spec.parameters.at("order")));
  const std::optional<RationalPolynomial> p = single_polynomial(spec);
  if (!p) return std::nullopt;
  return std::vector<Truncated>{{p->normalised()}};
}

LogarithmicForm missing_wendland_form(int mu, int n) {
  require(mu >= 0 && n >= 0, "mu and n must not be negative, but are {} and {}", mu, n);
  // K_m, the integral of t^m / sqrt(t^2 - r^2), obeys m K_m = S + (m - 1) r^2 K_(m-2).
  const RationalPolynomial s{0, 1};
  const RationalPolynomial one{Rational(1)};
  std::vector<LogarithmicForm> moments{{one * -1, {}}, {{}, one}};
  for (int m = 2; m <= mu + 2 * n + 1; ++m) {
    const RationalPolynomial factor = s * (Rational(m - 1) / m);
    moments.push_back(
        {moments[m - 2].p * factor, moments[m - 2].q * factor + one * (Rational(1) / m)});
  }
  const RationalPolynomial weight = s * RationalPolynomial{1, -1}.power(mu);
  LogarithmicForm sum;
  for (int i = 0; i <= n; ++i) {
    for (int m = 1; m <= mu + 1; ++m) {
      const RationalPolynomial factor =
          (s * -1).power(n - i) * (binomial(n, i) * weight.coefficient(m));
      sum = {sum.p + moments[m + 2 * i].p * factor, sum.q + moments[m + 2 * i].q * factor};
    }
  }
  return sum;
}

RationalPolynomial even_hat_form(int d) {
  require(d >= 2 && d % 2 == 0, "the dimension must be even and positive, not {}", d);
  // J_n, the integral from r to 1 of (1 - t^2)^(n/2), obeys (n + 1) J_n = n J_(n-2) - r S^n, and
  // J_(-1) = arccos r.
  RationalPolynomial q;
  Rational angle = 1;
  for (int n = 1; n < d; n += 2) {
    q = q + RationalPolynomial{1, -1}.power(n / 2) * (1 / (angle * n));
    angle *= Rational(n) / (n + 1);
  }
  return q;
}

std::optional<int> monotonicity_order(const KernelSpec& spec) {
  if (spec.family == "gaussian" || spec.family == "matern") return 0;
  if (spec.family == "thin-plate") return 2;
  // Derivative m of s^b is a multiple of s^(b - m), which is completely monotone once m > b.
  const auto first_above = [](const Rational& b) { return std::max(1 - ceiling(-b), 0); };
  if (spec.family == "polyharmonic") return first_above(spec.parameters.at("power") / 2);
  if (!spec.family.ends_with("multiquadric")) return std::nullopt;
  const Rational beta = spec.parameters.at("beta");
  require(beta < 0 || !is_integer(beta),
          "a multiquadric with beta = {} is a polynomial, not a kernel", rational_text(beta));
  return first_above(beta);
}

Rational factorial(int n) {
  Rational product = 1;
  for (int k = 2; k <= n; ++k) product *= k;
  return product;
}

Rational binomial(int n, int k) {
  return k < 0 || k > n ? Rational(0) : factorial(n) / (factorial(k) * factorial(n - k));
}

Rational raised(const Rational& x, int n) {
  require(n >= 0, "the exponent must not be negative, but is {}", n);
  Rational product = 1;
  for (int k = 0; k < n; ++k) product *= x;
  return product;
}

int ceiling(const Rational& x) {
  require(abs(x) < 1000000000, "{} is too large", rational_text(x));
  const int towards_zero = (numerator(x) / denominator(x)).convert_to<int>();
  return towards_zero < x ? towards_zero + 1 : towards_zero;
}

}  // namespace radialis::certify
