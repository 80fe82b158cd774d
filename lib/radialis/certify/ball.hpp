#pragma once

#include <concepts>
#include <string>

#include "radialis/certify/detail/arb.hpp"
#include "radialis/kernels/rational_polynomial.hpp"

namespace radialis::certify {

/// The bits to which this thread rounds the midpoints of balls: 256 unless `ScopedBits` says
/// otherwise. They decide how narrow an enclosure is, never whether it holds.
int working_bits();

/// Sets `working_bits` in this scope, for this thread and its `parallel_for` loops.
class ScopedBits {
 public:
  explicit ScopedBits(int bits);
  ~ScopedBits();
  ScopedBits(const ScopedBits&) = delete;
  ScopedBits& operator=(const ScopedBits&) = delete;

 private:
  int previous_;
};

/// A real interval in midpoint-radius form, on Arb (Johansson 2017). The result of each operation
/// contains the exact result for every choice of points from the operands. Where that has no bound
/// or no meaning, the result is not `finite` and every test of its sign is false.
class Ball {
 public:
  Ball() { arb_init(value_); }
  template <std::integral Integer>
  Ball(Integer n) : Ball() {
    if constexpr (std::signed_integral<Integer>) {
      arb_set_si(value_, n);
    } else {
      arb_set_ui(value_, n);
    }
  }
  Ball(const Rational& x);
  explicit Ball(arb_srcptr x) : Ball() { arb_set(value_, x); }
  Ball(const Ball& other) : Ball(other.get()) {}
  Ball(Ball&& other) noexcept : Ball() { arb_swap(value_, other.value_); }
  Ball& operator=(Ball other) noexcept {
    arb_swap(value_, other.value_);
    return *this;
  }
  ~Ball() { arb_clear(value_); }

  static Ball pi();
  /// A ball that says nothing.
  static Ball unknown();

  [[nodiscard]] arb_srcptr get() const { return value_; }
  [[nodiscard]] arb_ptr get() { return value_; }

  [[nodiscard]] bool finite() const { return arb_is_finite(value_) != 0; }
  /// Each of these is true only if it holds for every point of the ball.
  [[nodiscard]] bool positive() const { return finite() && arb_is_positive(value_) != 0; }
  [[nodiscard]] bool negative() const { return finite() && arb_is_negative(value_) != 0; }
  [[nodiscard]] bool nonzero() const { return positive() || negative(); }

  [[nodiscard]] bool contains(const Rational& x) const;
  [[nodiscard]] bool overlaps(const Ball& other) const;
  /// About how many leading bits all its points share.
  [[nodiscard]] long accurate_bits() const { return arb_rel_accuracy_bits(value_); }

  /// Exact bounds. They throw `NumericalFailure` unless the ball is finite, and below `2^(2^20)`.
  [[nodiscard]] Rational lower() const;
  [[nodiscard]] Rational upper() const;
  /// The midpoint, rounded: for guesses, not for proofs.
  [[nodiscard]] double estimate() const;
  /// `[m +/- r]` with at most `digits` digits in `m`. The text encloses the ball.
  [[nodiscard]] std::string text(int digits = 10) const;

  Ball& operator+=(const Ball& other);
  Ball& operator-=(const Ball& other);
  Ball& operator*=(const Ball& other);
  Ball& operator/=(const Ball& other);
  /// Adds `a b`.
  void add_product(const Ball& a, const Ball& b);
  /// Adds `[-|error|, |error|]`.
  void widen(const Ball& error) { arb_add_error(value_, error.value_); }

  friend Ball operator-(Ball x) {
    arb_neg(x.value_, x.value_);
    return x;
  }
  friend Ball operator+(Ball a, const Ball& b) { return std::move(a += b); }
  friend Ball operator-(Ball a, const Ball& b) { return std::move(a -= b); }
  friend Ball operator*(Ball a, const Ball& b) { return std::move(a *= b); }
  friend Ball operator/(Ball a, const Ball& b) { return std::move(a /= b); }

 private:
  arb_t value_;
};

Ball abs(Ball x);
/// The root of the part of `x` that is not negative: for quantities known not to be.
Ball sqrt(Ball x);
Ball exp(Ball x);
Ball log(Ball x);
Ball sin(Ball x);
Ball cos(Ball x);
Ball gamma(Ball x);
Ball pow(Ball x, const Rational& power);
Ball max(Ball a, const Ball& b);
Ball min(Ball a, const Ball& b);
/// A ball that contains both.
Ball hull(Ball a, const Ball& b);

enum class Rounding { kDown, kNearest, kUp };

/// `x` as a decimal of at most `digits` significant digits.
std::string decimal_text(const Rational& x, int digits, Rounding rounding);

}  // namespace radialis::certify
