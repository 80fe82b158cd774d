#pragma once

#include "radialis/numeric/scalar.hpp"

namespace radialis::detail {

/// An MPFR number that carries its own precision; a result has that of its wider operand.
///
/// `Mpfr` takes its precision from a process-wide setting, so it cannot give one thread the guard
/// bits that a cancelling formula needs.
class WideFloat {
 public:
  WideFloat(long value, long bits = 64);
  WideFloat(const __mpq_struct& value, long bits);
  WideFloat(const WideFloat& other) : WideFloat(other.with_bits(other.bits())) {}
  WideFloat(WideFloat&& other) noexcept : WideFloat(0) { mpfr_swap(value_, other.value_); }
  WideFloat& operator=(WideFloat other) noexcept {
    mpfr_swap(value_, other.value_);
    return *this;
  }
  ~WideFloat() { mpfr_clear(value_); }

  static WideFloat pi(long bits);

  /// A finite `x`, without rounding.
  template <Real T>
  static WideFloat exactly(const T& x) {
    WideFloat result(0, std::max(precision_bits<T>(), 64));
    if constexpr (std::same_as<T, Mpfr>) {
      mpfr_set_prec(result.value_, mpfr_get_prec(x.backend().data()));
      mpfr_set(result.value_, x.backend().data(), MPFR_RNDN);
    } else if constexpr (std::same_as<T, Quad>) {
      result.set_quad(x);
    } else {
      mpfr_set_ld(result.value_, x, MPFR_RNDN);
    }
    return result;
  }

  template <Real T>
  [[nodiscard]] T rounded() const {
    if constexpr (std::same_as<T, Mpfr>) {
      T result;
      mpfr_set(result.backend().data(), value_, MPFR_RNDN);
      return result;
    } else if constexpr (std::same_as<T, Quad>) {
      return quad();
    } else {
      return static_cast<T>(mpfr_get_ld(with_bits(precision_bits<T>()).value_, MPFR_RNDN));
    }
  }

  [[nodiscard]] mpfr_srcptr data() const { return value_; }
  [[nodiscard]] long bits() const { return mpfr_get_prec(value_); }
  [[nodiscard]] WideFloat with_bits(long count) const;
  /// The `e` with `2^(e-1) <= |x| < 2^e`; for zero, less than that of any other number.
  [[nodiscard]] long exponent() const;

  using Unary = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
  using Binary = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);
  [[nodiscard]] WideFloat apply(Unary f) const;
  [[nodiscard]] WideFloat apply(Binary f, const WideFloat& other) const;

  // In place, at this number's precision, so that loops need not allocate.
  void set(long value) { mpfr_set_si(value_, value, MPFR_RNDN); }
  WideFloat& set_sum(const WideFloat& a, long b) {
    mpfr_add_si(value_, a.value_, b, MPFR_RNDN);
    return *this;
  }
  WideFloat& update(Binary f, const WideFloat& other);

  using Ref = const WideFloat&;
  WideFloat& operator+=(Ref b) { return update(mpfr_add, b); }
  WideFloat& operator*=(Ref b) { return update(mpfr_mul, b); }
  WideFloat operator-() const { return apply(mpfr_neg); }
  friend WideFloat operator+(Ref a, Ref b) { return a.apply(mpfr_add, b); }
  friend WideFloat operator-(Ref a, Ref b) { return a.apply(mpfr_sub, b); }
  friend WideFloat operator*(Ref a, Ref b) { return a.apply(mpfr_mul, b); }
  friend WideFloat operator/(Ref a, Ref b) { return a.apply(mpfr_div, b); }
  friend bool operator<(Ref a, Ref b) { return mpfr_less_p(a.value_, b.value_) != 0; }
  friend bool operator==(Ref a, Ref b) { return mpfr_equal_p(a.value_, b.value_) != 0; }
  friend WideFloat pow(Ref a, Ref b) { return a.apply(mpfr_pow, b); }
  friend WideFloat exp(Ref a) { return a.apply(mpfr_exp); }
  friend WideFloat sqrt(Ref a) { return a.apply(mpfr_sqrt); }
  friend WideFloat tgamma(Ref a) { return a.apply(mpfr_gamma); }

 private:
  void set_quad(Quad x);
  [[nodiscard]] Quad quad() const;

  mpfr_t value_;
};

}  // namespace radialis::detail
