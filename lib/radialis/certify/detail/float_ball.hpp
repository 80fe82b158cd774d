#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <limits>

#include "radialis/certify/ball.hpp"

#ifdef __FAST_MATH__
#error "Rigorous bounds need IEEE arithmetic: build radialis::certify without -ffast-math"
#endif

namespace radialis::certify::detail {

static_assert(FLINT_BITS == 64 && std::numeric_limits<double>::is_iec559);

/// `2^shift` times the midpoint, to a relative `2^-52` unless that overflows or underflows. It is
/// several times as fast as `Ball::estimate`, which rounds correctly.
inline double rounded_midpoint(const Ball& x, slong shift = 0) {
  const arf_struct* middle = arb_midref(x.get());
  if (arf_is_special(middle) != 0 || !ARF_IS_LAGOM(middle)) return x.estimate();
  mp_limb_t top = 0;
  ARF_GET_TOP_LIMB(top, middle);
  constexpr slong kBeyondRange = 4096;
  const slong exponent = std::clamp(ARF_EXP(middle) + shift, -kBeyondRange, kBeyondRange);
  const double modulus =
      std::ldexp(static_cast<double>(top), static_cast<int>(exponent) - FLINT_BITS);
  return ARF_SGNBIT(middle) != 0 ? -modulus : modulus;
}

/// A ball of two `double`s, for where 53 bits suffice and Arb's speed does not.
///
/// It rests on IEEE 754: a sum or product `x` that does not overflow is rounded to a number within
/// `2^-52 |x|` of it, plus less than `kTiny` if it underflows. An overflow is never `finite`.
struct FloatBall {
  static constexpr double kUnit = 0x1p-52;
  /// Its square is a normal number, since processors are slow on the others.
  static constexpr double kTiny = 0x1p-400;

  /// A bound on a sum of products of numbers that are not negative, from its rounded value `x`,
  /// where no term passed through more than `roundings` operations (Higham 2002, Lemma 3.1).
  static constexpr double above(double x, double roundings) {
    return x * (1 + 2 * (roundings + 2) * kUnit) + kTiny;
  }

  FloatBall() = default;
  FloatBall(int n) : mid(n) {}
  FloatBall(double midpoint, double radius) : mid(midpoint), rad(radius) {}
  explicit FloatBall(const Ball& x) : mid(rounded_midpoint(x)) {
    rad = above(mag_get_d(arb_radref(x.get())) + kUnit * std::abs(mid), 2);
  }

  [[nodiscard]] Ball ball() const {
    if (!finite()) return Ball::unknown();
    Ball x;
    arf_set_d(arb_midref(x.get()), mid);
    mag_set_d(arb_radref(x.get()), rad);
    return x;
  }

  [[nodiscard]] bool finite() const { return std::isfinite(mid) && std::isfinite(rad); }
  [[nodiscard]] bool positive() const { return finite() && mid > rad; }
  [[nodiscard]] bool negative() const { return finite() && -mid > rad; }
  [[nodiscard]] bool nonzero() const { return positive() || negative(); }
  /// A bound on the moduli of its points.
  [[nodiscard]] double size() const { return above(std::abs(mid) + rad, 1); }
  /// Bounds on its points.
  [[nodiscard]] double lower() const { return mid - above(rad + kUnit * size(), 2); }
  [[nodiscard]] double upper() const { return mid + above(rad + kUnit * size(), 2); }

  /// Adds `a b`.
  void add_product(const FloatBall& a, const FloatBall& b) { *this += a * b; }
  /// Adds `[-|error|, |error|]`.
  void widen(const FloatBall& error) { rad = above(rad + std::abs(error.mid) + error.rad, 2); }
  FloatBall& operator+=(const FloatBall& other) { return *this = *this + other; }

  friend FloatBall operator-(const FloatBall& x) { return {-x.mid, x.rad}; }
  friend FloatBall operator+(const FloatBall& a, const FloatBall& b) {
    const double sum = a.mid + b.mid;
    return {sum, above(a.rad + b.rad + kUnit * std::abs(sum), 3)};
  }
  friend FloatBall operator-(const FloatBall& a, const FloatBall& b) { return a + -b; }
  friend FloatBall operator*(const FloatBall& a, const FloatBall& b) {
    const double product = a.mid * b.mid;
    return {product, above(std::abs(a.mid) * b.rad + a.rad * (std::abs(b.mid) + b.rad) +
                               kUnit * std::abs(product),
                           4)};
  }
  friend FloatBall abs(const FloatBall& x) { return {std::abs(x.mid), x.rad}; }

  /// The least ball around `[low, high]`, but for rounding.
  static FloatBall between(double low, double high) {
    const double middle = low / 2 + high / 2;
    return {middle, above(std::max(high - middle, middle - low), 1)};
  }
  friend FloatBall hull(const FloatBall& a, const FloatBall& b) {
    if (!a.finite() || !b.finite()) return {0, INFINITY};
    return between(std::min(a.lower(), b.lower()), std::max(a.upper(), b.upper()));
  }
  friend FloatBall max(const FloatBall& a, const FloatBall& b) {
    if (!a.finite() || !b.finite()) return {0, INFINITY};
    return between(std::max(a.lower(), b.lower()), std::max(a.upper(), b.upper()));
  }

  double mid = 0;
  double rad = 0;
};

/// Either kind of ball.
template <class Number>
concept BallType = std::same_as<Number, Ball> || std::same_as<Number, FloatBall>;

}  // namespace radialis::certify::detail
