#include "radialis/numeric/detail/wide_float.hpp"

#include <algorithm>

namespace radialis::detail {

WideFloat::WideFloat(long value, long bits) {
  mpfr_init2(value_, bits);
  mpfr_set_si(value_, value, MPFR_RNDN);
}

WideFloat::WideFloat(const __mpq_struct& value, long bits) : WideFloat(0, bits) {
  mpfr_set_q(value_, &value, MPFR_RNDN);
}

WideFloat WideFloat::pi(long bits) {
  WideFloat result(0, bits);
  mpfr_const_pi(result.value_, MPFR_RNDN);
  return result;
}

WideFloat WideFloat::with_bits(long count) const {
  WideFloat result(0, count);
  mpfr_set(result.value_, value_, MPFR_RNDN);
  return result;
}

long WideFloat::exponent() const {
  return mpfr_regular_p(value_) ? mpfr_get_exp(value_) : mpfr_get_emin() - 1;
}

WideFloat WideFloat::apply(Unary f) const {
  WideFloat result(0, bits());
  f(result.value_, value_, MPFR_RNDN);
  return result;
}

WideFloat WideFloat::apply(Binary f, const WideFloat& other) const {
  WideFloat result(0, std::max(bits(), other.bits()));
  f(result.value_, value_, other.value_, MPFR_RNDN);
  return result;
}

WideFloat& WideFloat::update(Binary f, const WideFloat& other) {
  f(value_, value_, other.value_, MPFR_RNDN);
  return *this;
}

// MPFR's own binary128 functions are optional. The significand is the sum of three doubles.

void WideFloat::set_quad(Quad x) {
  int binade = 0;
  x = frexp(x, &binade);
  for (int part = 0; part < 3; ++part) {
    const auto head = static_cast<double>(x);
    mpfr_add_d(value_, value_, head, MPFR_RNDN);
    x -= head;
  }
  mpfr_mul_2si(value_, value_, binade, MPFR_RNDN);
}

Quad WideFloat::quad() const {
  WideFloat rest = with_bits(precision_bits<Quad>());
  if (!mpfr_regular_p(rest.value_)) return mpfr_get_d(rest.value_, MPFR_RNDN);
  const auto binade = static_cast<int>(std::clamp(rest.exponent(), -20000L, 20000L));
  mpfr_set_exp(rest.value_, 0);
  Quad sum = 0;
  for (int part = 0; part < 3; ++part) {
    const double head = mpfr_get_d(rest.value_, MPFR_RNDN);
    sum += head;
    mpfr_sub_d(rest.value_, rest.value_, head, MPFR_RNDN);
  }
  return ldexp(sum, binade);
}

}  // namespace radialis::detail
