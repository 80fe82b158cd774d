#include "radialis/kernels/detail/special_functions.hpp"

#include "radialis/kernels/detail/hypergeometric.hpp"

namespace radialis::detail {
namespace {

/// For the rounding of the factors around a series. Spare bits cost little.
constexpr long kSpareBits = 40;

/// `x`, moved by `2^-(bits + kSpareBits)` if it is at a pole.
Rational off_pole(const Rational& x, bool at_pole, long bits) {
  if (!at_pole) return x;
  Rational step = 1;
  mpq_div_2exp(step.backend().data(), step.backend().data(), bits + kSpareBits);
  return x + step;
}

/// With these guard bits, adding integers to a parameter loses none of its distance from a pole.
long fraction_bits(const Rational& x) {
  return static_cast<long>(mpz_sizeinbase(mpq_denref(x.backend().data()), 2));
}

bool is_gamma_pole(const Rational& x) {
  return is_integer(x) && x <= 0;
}

/// `Gamma(mu + 1) / Gamma(c) ((1 + r) / 2)^alpha 2F1(-alpha, mu; c; (1 - r) / (1 + r))`, with
/// `c = mu + alpha + 1`.
TrackedSum psi_about_edge(const WideFloat& mu, const WideFloat& alpha, const WideFloat& r) {
  const WideFloat c = mu + alpha + 1;
  return hypergeometric({-alpha, mu}, {c}, (1 - r) / (1 + r)) *
         (tgamma(mu + 1) / tgamma(c) * pow((1 + r) / 2, alpha));
}

/// The same function as a series in `r^2` plus `r^(2 alpha + 1)` times another. They come from
/// Gauss's connection formula for `2F1(mu/2, (mu + 1)/2; mu + alpha + 1; 1 - r^2)`.
TrackedSum psi_about_origin(const WideFloat& mu, const WideFloat& alpha, const WideFloat& r) {
  const WideFloat s = (2 * alpha + 1) / 2;
  const WideFloat a = mu / 2;
  const WideFloat b = (mu + 1) / 2;
  const WideFloat two_to_alpha = pow(2, alpha);
  const TrackedSum even = hypergeometric({a, b}, {1 - s}, r * r) *
                          (two_to_alpha * tgamma(mu + 1) * tgamma(s) / tgamma(mu + 2 * s));
  const TrackedSum singular = hypergeometric({a + s, b + s}, {1 + s}, r * r) *
                              (a / two_to_alpha * tgamma(-s) * pow(r, 2 * s));
  return (even + singular) * (pow(1 + r, mu + alpha) / sqrt(WideFloat::pi(r.bits())));
}

}  // namespace

WideFloat widened(const Rational& x, long bits) {
  return {*x.backend().data(), bits};
}

WideFloat scaled_bessel_k(const Rational& nu, const WideFloat& r, long bits) {
  if (const long work = bits + kSpareBits; work < 2 * r) {
    // Hankel's expansion diverges, but only after its terms have fallen by exp(-2r).
    const WideFloat x = r.with_bits(work);
    const WideFloat above = widened(nu + Rational(1) / 2, work);
    return hypergeometric({above, 1 - above}, {}, -1 / (2 * x)).value *
           sqrt(WideFloat::pi(work) / 2) * pow(x, above - 1);
  }
  // K_nu = pi (I_-nu - I_nu) / (2 sin(pi nu)), where terms of size exp(r) leave exp(-r).
  const Rational order = off_pole(nu, is_integer(nu), bits);
  const long guard = fraction_bits(order) + 3 * mpfr_get_si(r.data(), MPFR_RNDU);
  return to_accuracy(bits, guard, [&](long work) {
    const WideFloat x = r.with_bits(work);
    const auto half = [&](const WideFloat& n) {
      return hypergeometric({}, {1 - n}, x * x / 4) * (pow(2, n - 1) * tgamma(n));
    };
    const WideFloat n = widened(order, work);
    return (half(n) + half(-n) * pow(x, 2 * n)) * exp(x);
  });
}

WideFloat matern_normaliser(const Rational& nu, long bits) {
  const WideFloat n = widened(nu, bits + kSpareBits);
  return pow(2, 1 - n) / tgamma(n);
}

WideFloat psi_cofactor(const Rational& mu, const Rational& alpha, const WideFloat& r, long bits) {
  // Each of the two series converges slowly at the other's end.
  const bool near_origin = 5 * r < 1;
  const bool at_pole =
      near_origin ? is_integer(alpha + Rational(1) / 2) || is_gamma_pole(mu + 2 * alpha + 1)
                  : is_gamma_pole(mu + alpha + 1);
  const Rational order = off_pole(alpha, at_pole, bits);
  return to_accuracy(bits, std::max(fraction_bits(mu), fraction_bits(order)), [&](long work) {
    return (near_origin ? psi_about_origin : psi_about_edge)(
        widened(mu, work), widened(order, work), r.with_bits(work));
  });
}

WideFloat psi_at_origin(const Rational& mu, const Rational& alpha, long bits) {
  const long work = bits + kSpareBits;
  return pow(2, widened(alpha, work)) * tgamma(widened(mu + 1, work)) *
         tgamma(widened(alpha + Rational(1) / 2, work)) /
         (sqrt(WideFloat::pi(work)) * tgamma(widened(mu + 2 * alpha + 1, work)));
}

}  // namespace radialis::detail
