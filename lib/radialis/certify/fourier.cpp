#include "radialis/certify/fourier.hpp"

#include <array>

#include "radialis/numeric/error.hpp"

namespace radialis::certify {
namespace {

/// The terms of a Bessel series grow to `exp(w)` before they cancel.
int bits_for_series(const Rational& w) {
  require(w <= 1 << 16, "the frequency {} is too high for a power series", rational_text(w));
  return working_bits() + ceiling(3 * w / 2);
}

void require_frequency(const Rational& dimension, const Rational& w) {
  require(dimension >= 1, "the dimension must be at least 1, not {}", rational_text(dimension));
  require(w >= 0, "a frequency cannot be {}", rational_text(w));
}

/// `1F2(a; b, c; -w^2 / 4)`.
Ball one_f_two(const Rational& a, const Rational& b, const Rational& c, const Rational& w) {
  const std::array<Ball, 2> lower{b, c};
  Ball sum;
  arb_hypgeom_pfq(sum.get(), Ball(a).get(), 1, lower[0].get(), 2, Ball(-w * w / 4).get(), 0,
                  working_bits());
  return sum;
}

/// The limit of `t^(1 - d/2) J_(d/2 - 1)(t)` at 0.
Ball bessel_at_origin(const Rational& d) {
  return pow(Ball(2), 1 - d / 2) / gamma(d / 2);
}

Ball beta_function(const Rational& a, const Rational& b) {
  return gamma(a) * gamma(b) / gamma(a + b);
}

/// The transform of `p` on `[0, 1]`, power by power.
Ball transform_by_series(const RationalPolynomial& p, const Rational& d, const Rational& w) {
  const ScopedBits bits(bits_for_series(w) + 4 * p.degree());
  Ball sum;
  for (int m = 0; m <= p.degree(); ++m) {
    if (p.coefficient(m) == 0) continue;
    sum += p.coefficient(m) / (d + m) * one_f_two((d + m) / 2, d / 2, (d + m) / 2 + 1, w);
  }
  return sum * bessel_at_origin(d);
}

/// The same for a large `w`. With `n = d/2 - 1` and `a = m + d/2`, the power `r^m` contributes
/// `w^(-m-d)` times the integral of `t^a J_n` over `[0, w]`, which is
///
///     2^a Gamma((m + d) / 2) / Gamma(-m / 2) - U(a, n),
///     U(a, n) = -w^a J_(n+1)(w) - (a - n - 1) U(a - 1, n + 1).
///
/// For `a < -1`, `U` is the integral over `[w, infinity)`, at most `w^(a+1) / (-a - 1)` in modulus.
Ball transform_by_parts(const RationalPolynomial& p, const Rational& d, const Rational& w) {
  const int size = p.degree() + ceiling(d);
  // Past `size` steps the remainder is bounded, and each further one shrinks it for a large `w`.
  const int steps = 3 * size / 2 + 24;
  const int octaves = ceiling(log(Ball(w)).upper() * 3 / 2);
  const ScopedBits enough(working_bits() + (size + 1) * octaves + 2 * steps);
  const ScopedBits bits(w < working_bits() ? bits_for_series(w) : working_bits());
  const Ball frequency = w;
  std::vector<Ball> bessel(steps);  // J_(n + 1 + k)(w), later over w^k.
  for (int k = 0; k < steps; ++k) {
    if (k < 2) {
      arb_hypgeom_bessel_j(bessel[k].get(), Ball(d / 2 + k).get(), frequency.get(), working_bits());
    } else {
      bessel[k] = (d + 2 * k - 2) / frequency * bessel[k - 1] - bessel[k - 2];
    }
  }
  Ball decay = 1;
  for (Ball& value : bessel) {
    value *= decay;
    decay /= frequency;
  }

  Ball smooth;
  Ball oscillating;
  for (int m = 0; m <= p.degree(); ++m) {
    const Rational a = m + d / 2;
    Ball factor = p.coefficient(m);
    if (m % 2 == 1) {
      smooth += factor * pow(Ball(2), a) * gamma((d + m) / 2) / gamma(Rational(-m) / 2) /
                pow(frequency, d + m);
    }
    for (int k = 0; k < steps; ++k) {
      oscillating.add_product(factor, bessel[k]);
      factor *= 2 * k - m;
    }
    oscillating.widen(factor * decay * frequency / (steps - a - 1));
  }
  return smooth + oscillating / pow(frequency, d / 2);
}

/// `p(factor r)`.
RationalPolynomial stretched(const RationalPolynomial& p, const Rational& factor) {
  std::vector<Rational> c = p.coefficients();
  for (int k = 0; k <= p.degree(); ++k) c[k] *= raised(factor, k);
  return RationalPolynomial(std::move(c));
}

/// `p / w`, where `p(0) = 0`.
RationalPolynomial lowered(const RationalPolynomial& p) {
  if (p.degree() < 0) return p;
  return RationalPolynomial(std::vector(p.coefficients().begin() + 1, p.coefficients().end()));
}

}  // namespace

TrigonometricTransform trigonometric_transform(const RationalPolynomial& phi, int dimension) {
  require(dimension > 0 && dimension % 2 == 1, "the dimension must be odd, not {}", dimension);
  require(phi.degree() >= 0, "the zero polynomial is no kernel");
  // On the line, integrate phi(r) cos(w r) by parts.
  const int n = phi.degree();
  std::vector<Rational> p(n + 1), q(n + 1), r(n + 1);
  RationalPolynomial derivative = phi;
  for (int k = 0; k <= n; ++k, derivative = derivative.derivative()) {
    const int sign = k % 4 < 2 ? 1 : -1;
    (k % 2 == 0 ? r : q)[n - k] = sign * derivative(1);
    if (k % 2 == 1) p[n - k] = -sign * derivative(0);
  }
  TrigonometricTransform f{RationalPolynomial(p), RationalPolynomial(q), RationalPolynomial(r),
                           n + 1};
  // F_(d+2) = -F_d' / w.
  const RationalPolynomial w{0, 1};
  for (int d = 1; d < dimension; d += 2) {
    f = {f.p * f.m - w * f.p.derivative(), f.q * f.m - w * (f.q.derivative() + f.r),
         f.r * f.m - w * (f.r.derivative() - f.q), f.m + 2};
  }
  while (f.p(0) == 0 && f.q(0) == 0 && f.r(0) == 0) {
    f = {lowered(f.p), lowered(f.q), lowered(f.r), f.m - 1};
  }
  return f;
}

Ball fourier_transform(const std::vector<Truncated>& phi, const Rational& dimension,
                       const Rational& w) {
  require_frequency(dimension, w);
  Ball sum;
  for (const Truncated& term : phi) {
    require(term.end > 0, "a support cannot end at {}", rational_text(term.end));
    const RationalPolynomial unit = stretched(term.p, term.end);
    // The series costs bits in proportion to `w`; parts need a `w` well above their steps.
    const bool large = w * term.end > 8 * (unit.degree() + dimension) + 64;
    sum += pow(Ball(term.end), dimension) *
           (large ? transform_by_parts : transform_by_series)(unit, dimension, w * term.end);
  }
  return sum;
}

Ball askey_transform(const Rational& power, const Rational& dimension, const Rational& w) {
  require_frequency(dimension, w);
  require(power >= 0, "the power cannot be {}", rational_text(power));
  const ScopedBits bits(bits_for_series(w));
  const Rational b = (dimension + power + 1) / 2;
  return bessel_at_origin(dimension) * beta_function(dimension, power + 1) *
         one_f_two((dimension + 1) / 2, b, b + Rational(1) / 2, w);
}

Ball hat_transform(int d, int dimension, const Rational& w) {
  require_frequency(std::min(d, dimension), w);
  const ScopedBits bits(bits_for_series(w));
  // By parts, since the hat's slope is -2 (1 - r^2)^(b - 1) / B(1/2, b).
  const Rational a = Rational(dimension + 1) / 2;
  const Rational b = Rational(d + 1) / 2;
  const Rational half = Rational(1) / 2;
  return bessel_at_origin(dimension) * beta_function(a, b) / (dimension * beta_function(half, b)) *
         one_f_two(a, a + half, a + b, w);
}

}  // namespace radialis::certify
