#include "radialis/kernels/detail/closed_transforms.hpp"

#include "radialis/kernels/detail/hypergeometric.hpp"
#include "radialis/kernels/detail/special_functions.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis::detail {
namespace {

/// Bits for the rounding of the factors around a series. Spare ones cost little.
constexpr long kTransformGuard = 40;

/// The terms of a series for a Bessel function of `omega` reach `exp(omega)`.
long oscillation_bits(const WideFloat& omega) {
  require(!(5000 < omega), "this kernel's transform is limited to omega * scale <= 5000, not {}",
          omega.rounded<double>());
  return 3 * mpfr_get_si(omega.data(), MPFR_RNDU) / 2;
}

WideFloat beta_function(const WideFloat& a, const WideFloat& b) {
  return tgamma(a) * tgamma(b) / tgamma(a + b);
}

/// `J_nu(x) / x^nu` is this times `0F1(; d/2; -x^2/4)`. Each series below integrates that termwise.
WideFloat wave_at_zero(const WideFloat& d) {
  return pow(2, 1 - d / 2) / tgamma(d / 2);
}

void require_away_from_zero(const WideFloat& omega) {
  require(0 < omega, "this kernel is not integrable, so its transform needs omega > 0");
}

}  // namespace

WideFloat truncated_power_transform(const std::vector<TruncatedPower>& powers, const Rational& d,
                                    const Frequency& at) {
  return to_accuracy(at.bits, oscillation_bits(at.omega) + kTransformGuard, [&](long work) {
    const WideFloat dimension = widened(d, work);
    TrackedSum sum{0, WideFloat(0).exponent()};
    for (const TruncatedPower& power : powers) {
      const WideFloat end = widened(power.end, work);
      const WideFloat e = widened(power.exponent, work);
      const WideFloat x = -(at.omega * end) * (at.omega * end) / 4;
      // The integral of r^(n-1) (end - r)^e, with n = d + k for the factor's term in r^k.
      WideFloat n = dimension;
      WideFloat moment = pow(end, n + e) * beta_function(n, e + 1);
      for (const Rational& c : power.factor.coefficients()) {
        const WideFloat m = n + e + 1;
        sum = sum + hypergeometric({n / 2, (n + 1) / 2}, {dimension / 2, m / 2, (m + 1) / 2}, x) *
                        (widened(c, work) * moment);
        moment *= end * n / m;
        n += 1;
      }
    }
    return sum * wave_at_zero(dimension);
  });
}

WideFloat euclid_hat_transform(int ball_dimension, int d, const Frequency& at) {
  // It equals the transform of -D phi, a multiple of (1 - r^2)^(a-1) / r, in dimension d + 2.
  return to_accuracy(at.bits, oscillation_bits(at.omega) + kTransformGuard, [&](long work) {
    const WideFloat half = WideFloat(1, work) / 2;
    const WideFloat a = half * (ball_dimension + 1);
    const WideFloat b = half * (d + 1);
    return hypergeometric({b}, {b + half, a + b}, -(at.omega * half) * (at.omega * half)) *
           (wave_at_zero(2 * b + 1) * beta_function(a, b) / beta_function(a, half));
  });
}

WideFloat matern_transform(const Rational& nu, int d, const Frequency& at) {
  const long work = at.bits + kTransformGuard;
  const WideFloat n = widened(nu, work);
  const WideFloat half_d = WideFloat(d, work) / 2;
  const WideFloat omega = at.omega.with_bits(work);
  return pow(2, half_d) * tgamma(n + half_d) / tgamma(n) / pow(1 + omega * omega, n + half_d);
}

WideFloat multiquadric_transform(const Rational& beta, int d, const Frequency& at) {
  // 2^(1 + beta) / |Gamma(-beta)| omega^nu K_nu(omega), with nu = -beta - d/2.
  const long work = at.bits + kTransformGuard;
  const Rational nu = -beta - Rational(d) / 2;
  const WideFloat factor = matern_normaliser(-beta, work).apply(mpfr_abs);
  if (nu > 0 && at.omega == 0) return factor / matern_normaliser(nu, work);
  require_away_from_zero(at.omega);
  return factor * scaled_bessel_k(nu, at.omega, work) * exp(-at.omega.with_bits(work));
}

WideFloat polyharmonic_transform(const Rational& power, int d, const Frequency& at) {
  require_away_from_zero(at.omega);
  const WideFloat p = widened(power, at.bits + kTransformGuard);
  const WideFloat factor =
      is_integer(power / 2) ? tgamma(p / 2 + 1) / 2 : 1 / tgamma(-p / 2).apply(mpfr_abs);
  return factor * pow(2, (2 * p + d) / 2) * tgamma((p + d) / 2) / pow(at.omega, p + d);
}

WideFloat transform_wave(int d, const Frequency& at) {
  const long work = at.bits + kTransformGuard;
  const WideFloat dimension(d, work);
  const WideFloat x = at.omega.with_bits(work + oscillation_bits(at.omega));
  return hypergeometric({}, {dimension / 2}, -x * x / 4).value * wave_at_zero(dimension);
}

}  // namespace radialis::detail
