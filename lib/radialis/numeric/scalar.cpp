#include "radialis/numeric/scalar.hpp"

#ifdef RADIALIS_PORTABLE_QUAD
#include "radialis/numeric/detail/wide_float.hpp"

namespace radialis {
namespace {

detail::WideFloat in_mpfr(const Quad& x) {
  if (isfinite(x) && x != 0) return detail::WideFloat::exactly(x);
  return detail::WideFloat::exactly(to_double(x)).with_bits(precision_bits<Quad>());
}

}  // namespace

Quad exp(const Quad& x) {
  return in_mpfr(x).apply(mpfr_exp).rounded<Quad>();
}

Quad log(const Quad& x) {
  return in_mpfr(x).apply(mpfr_log).rounded<Quad>();
}

Quad sin(const Quad& x) {
  return in_mpfr(x).apply(mpfr_sin).rounded<Quad>();
}

Quad cos(const Quad& x) {
  return in_mpfr(x).apply(mpfr_cos).rounded<Quad>();
}

Quad tan(const Quad& x) {
  return in_mpfr(x).apply(mpfr_tan).rounded<Quad>();
}

Quad pow(const Quad& x, const Quad& y) {
  return in_mpfr(x).apply(mpfr_pow, in_mpfr(y)).rounded<Quad>();
}

}  // namespace radialis
#endif
