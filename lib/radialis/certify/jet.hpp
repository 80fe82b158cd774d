#pragma once

#include <concepts>
#include <limits>
#include <vector>

#include "radialis/certify/ball.hpp"
#include "radialis/certify/detail/flint_handles.hpp"

namespace radialis::certify {

/// The first Taylor coefficients `f^(k)(x) / k!` of a function, as balls. A formula applied to
/// `Jet::variable(x, n)` encloses its own first `n` coefficients at every point of `x`.
class Jet {
 public:
  /// A constant.
  template <std::convertible_to<Ball> Value>
  Jet(const Value& constant) {
    set(0, constant);
  }
  Jet(const Jet& other);
  Jet(Jet&&) noexcept = default;
  Jet& operator=(Jet other) noexcept;
  ~Jet() = default;

  /// The identity at `x`, to `length >= 1` coefficients.
  static Jet variable(const Ball& x, int length);

  [[nodiscard]] int length() const { return length_ == kConstant ? 1 : length_; }
  /// Coefficient `k`. It is `Ball::unknown()` beyond the length, unless this is a constant.
  Ball operator[](int k) const;
  [[nodiscard]] std::vector<Ball> coefficients() const;
  void set(int k, const Ball& coefficient);

  friend Jet operator-(const Jet& f) { return Jet(0) - f; }
  friend Jet operator+(const Jet& f, const Jet& g) { return combine(arb_poly_add_series, f, g); }
  friend Jet operator-(const Jet& f, const Jet& g) { return combine(arb_poly_sub_series, f, g); }
  friend Jet operator*(const Jet& f, const Jet& g) { return combine(arb_poly_mullow, f, g); }
  friend Jet operator/(const Jet& f, const Jet& g) { return combine(arb_poly_div_series, f, g); }

  friend Jet sqrt(const Jet& f) { return f.apply(arb_poly_sqrt_series); }
  friend Jet exp(const Jet& f) { return f.apply(arb_poly_exp_series); }
  friend Jet log(const Jet& f) { return f.apply(arb_poly_log_series); }
  friend Jet sin(const Jet& f) { return f.apply(arb_poly_sin_series); }
  friend Jet cos(const Jet& f) { return f.apply(arb_poly_cos_series); }
  friend Jet acos(const Jet& f) { return f.apply(arb_poly_acos_series); }
  friend Jet atan(const Jet& f) { return f.apply(arb_poly_atan_series); }
  friend Jet sinh(const Jet& f) { return f.apply(arb_poly_sinh_series); }
  friend Jet cosh(const Jet& f) { return f.apply(arb_poly_cosh_series); }
  /// For a positive `f`.
  friend Jet pow(const Jet& f, const Rational& power) { return f.raised(power); }

 private:
  using Unary = void (*)(arb_poly_t, const arb_poly_t, slong, slong);
  using Binary = void (*)(arb_poly_t, const arb_poly_t, const arb_poly_t, slong, slong);
  static constexpr int kConstant = std::numeric_limits<int>::max();

  Jet() = default;
  static Jet combine(Binary operation, const Jet& f, const Jet& g);
  [[nodiscard]] Jet apply(Unary function) const;
  [[nodiscard]] Jet raised(const Rational& power) const;

  detail::ArbPoly coefficients_;
  int length_ = kConstant;
};

/// `p(f)`.
Jet compose(const RationalPolynomial& p, const Jet& f);

}  // namespace radialis::certify
