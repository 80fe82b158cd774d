#include "radialis/numeric/detail/multiword_conversion.hpp"

namespace radialis::detail {
namespace {

/// A finite `double`, as `+-significand 2^exponent`.
struct WholeWord {
  explicit WholeWord(double x) : negative(std::signbit(x)) {
    const auto bits = std::bit_cast<std::uint64_t>(std::abs(x));
    const auto biased = static_cast<int>(bits >> 52);
    significand = (bits & ((std::uint64_t{1} << 52) - 1)) | std::uint64_t{biased > 0} << 52;
    exponent = std::max(biased, 1) - 1075;
  }

  bool negative;
  std::uint64_t significand;
  int exponent;
};

/// The words of a number that is zero or not finite need not agree with each other.
bool is_regular(const double* in, Index stride, int words) {
  double sum = 0;
  for (int l = 0; l < words; ++l) sum += in[l * stride];
  return std::isfinite(sum) && in[0] != 0;
}

double irregular_value(const double* in) {
  return in[0] == 0 ? 0 : std::nan("");
}

}  // namespace

void join(const double* in, Index stride, int words, std::int64_t scale, Quad& x) {
  if (!is_regular(in, stride, words)) {
    x = irregular_value(in);
    return;
  }
  // In fixed point, with 13 bits below the last place of the result and 2 above the first.
  const WholeWord first(in[0]);
  const int last = first.exponent - 73;
  __uint128_t sum = 0;
  for (int l = 0; l < words; ++l) {
    const WholeWord word(in[l * stride]);
    const int shift = word.exponent - last;
    const __uint128_t part = shift >= 0 ? __uint128_t{word.significand} << std::min(shift, 127)
                                        : word.significand >> std::min(-shift, 63);
    sum += word.negative == first.negative ? part : -part;
  }
  const std::int64_t exponent = std::clamp<std::int64_t>(last + scale, -40'000, 40'000);
#ifdef RADIALIS_PORTABLE_QUAD
  x = ldexp(ldexp(Quad(std::uint64_t(sum >> 64)), 64) + Quad(std::uint64_t(sum)), int(exponent));
#else
  const auto top = static_cast<std::uint64_t>(sum >> 64);
  if (const int dropped = 15 - std::countl_zero(top); dropped > 0 && std::abs(exponent) < 16'000) {
    // To the nearest, and to the even one of two. The hidden bit adds 1 to the exponent.
    const std::uint64_t up =
        (1U << (dropped - 1)) - 1 + (static_cast<unsigned>(sum) >> dropped & 1U);
    const __uint128_t biased = exponent + dropped + 112 + 0x3fff - 1;
    x = std::bit_cast<__float128>((biased << 112) + ((sum + up) >> dropped));
  } else {
    x = ldexp(Quad(static_cast<__float128>(sum)), static_cast<int>(exponent));
  }
#endif
  if (first.negative) x = -x;
}

void join(const double* in, Index stride, int words, std::int64_t scale, Mpfr& x) {
  // As in an assignment, a number that was made with fewer digits must not cut the result.
  const auto digits = static_cast<unsigned>(precision_digits<Mpfr>());
  if (x.precision() < digits) x.precision(digits);
  if (!is_regular(in, stride, words)) {
    mpfr_set_d(x.backend().data(), irregular_value(in), MPFR_RNDN);
    return;
  }
  // In fixed point, with the first word at the bottom of the top limb.
  const WholeWord first(in[0]);
  const int last = first.exponent - 64 * (words - 1);
  std::array<mp_limb_t, kMostWords + 1> sum{};
  for (int l = 0; l < words; ++l) {
    const WholeWord word(in[l * stride]);
    if (word.significand == 0) continue;
    const int shift = std::min(word.exponent - last, 64 * (words - 1));
    const __uint128_t part = shift >= 0 ? __uint128_t{word.significand} << (shift % 64)
                                        : word.significand >> std::min(-shift, 63);
    const std::array limbs{static_cast<mp_limb_t>(part), static_cast<mp_limb_t>(part >> 64)};
    const int place = std::max(shift, 0) / 64;
    (word.negative == first.negative ? mpn_add : mpn_sub)(&sum[place], &sum[place],
                                                          words + 1 - place, limbs.data(), 2);
  }
  mpz_t whole;
  mpfr_set_z_2exp(x.backend().data(),
                  mpz_roinit_n(whole, sum.data(), first.negative ? -words : words), last + scale,
                  MPFR_RNDN);
}

}  // namespace radialis::detail
