#include "radialis/cases/detail/functions.hpp"

#include "radialis/kernels/detail/hypergeometric.hpp"

namespace radialis::detail {

WideFloat bessel_j(const WideFloat& nu, const WideFloat& x) {
  constexpr int kLargest = 5000;
  if (kLargest < x || x < -kLargest) return WideFloat(0) / 0;
  if (mpfr_integer_p(nu.data()) != 0) {
    WideFloat result = x;
    return result.update(
        [](mpfr_ptr out, mpfr_srcptr argument, mpfr_srcptr order, mpfr_rnd_t rounding) {
          return mpfr_jn(out, mpfr_get_si(order, MPFR_RNDN), argument, rounding);
        },
        nu);
  }
  // `(x/2)^nu 0F1(; nu + 1; -x^2/4) / Gamma(nu + 1)`, whose terms reach `exp(|x|)`.
  const long guard = 3 * std::abs(mpfr_get_si(x.data(), MPFR_RNDA)) / 2;
  const WideFloat series = to_accuracy(x.bits(), guard, [&](long bits) {
    const WideFloat half = x.with_bits(bits) / 2;
    return hypergeometric({}, {nu.with_bits(bits) + 1}, -(half * half));
  });
  return pow(x.with_bits(series.bits()) / 2, nu) * series / tgamma(nu.with_bits(series.bits()) + 1);
}

}  // namespace radialis::detail
