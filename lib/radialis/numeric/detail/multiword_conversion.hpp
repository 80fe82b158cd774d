#pragma once

#include <bit>
#include <cstdint>

#include "radialis/numeric/detail/multiword.hpp"
#include "radialis/numeric/scalar.hpp"

// Between the scalar types and words. The words of one number lie `stride` apart, so that they can
// be a lane of a pack.

namespace radialis::detail {

/// The types that have no hardware of their own.
template <class T>
concept Wide = std::same_as<T, Quad> || std::same_as<T, Mpfr>;

/// The words that stand in for a `T`: 0 if it has no multiword form.
template <Real T>
int words_for() {
  if constexpr (Wide<T>) return words_for_bits(precision_bits<T>());
  return std::same_as<T, double> ? 1 : 0;
}

/// What `binade` gives for zero: less than any other, with room to add two.
inline constexpr std::int64_t kZeroBinade = std::numeric_limits<std::int64_t>::min() / 4;
/// And for a number that has no words: infinite, NaN, subnormal, or with an exponent that is not
/// exact in a `double`.
inline constexpr std::int64_t kNoBinade = std::numeric_limits<std::int64_t>::max() / 4;

/// `2^exponent`, for an exponent of a normal number or any below; those below give 0.
inline double power_of_two(std::int64_t exponent) {
  return std::bit_cast<double>(std::max<std::int64_t>(exponent + 1023, 0) << 52);
}

/// The `e` with `2^e <= |x| < 2^(e + 1)`.
inline std::int64_t binade(const Mpfr& x) {
  const mpfr_srcptr p = x.backend().data();
  if (!mpfr_regular_p(p)) return mpfr_zero_p(p) ? kZeroBinade : kNoBinade;
  return std::abs(mpfr_get_exp(p)) < std::int64_t{1} << 50 ? mpfr_get_exp(p) - 1 : kNoBinade;
}

/// `count` bits of the significand of a regular `x`, of which the first is `first` below its top.
inline std::uint64_t significand_bits(mpfr_srcptr x, std::int64_t first, int count) {
  static_assert(GMP_NUMB_BITS == 64);
  const auto* limbs = static_cast<const mp_limb_t*>(mpfr_custom_get_significand(x));
  const std::int64_t top = (mpfr_get_prec(x) - 1) / 64 - first / 64;
  const __uint128_t window =
      __uint128_t{top >= 0 ? limbs[top] : 0} << 64 | (top >= 1 ? limbs[top - 1] : 0);
  return static_cast<std::uint64_t>(window << (first % 64) >> (128 - count));
}

/// Writes `2^exponent x / 2^binade(x)` for an `x` that has a binade, and an exponent up to 1023.
/// The words are exact unless they underflow. NaN if `x` has more bits than they do.
inline void split_significand(const Mpfr& x, std::int64_t exponent, int words, double* out,
                              Index stride) {
  const mpfr_srcptr p = x.backend().data();
  double unit = power_of_two(exponent) * (mpfr_signbit(p) ? -0x1p-52 : 0x1p-52);
  if (mpfr_get_prec(p) > 53 * words && mpfr_min_prec(p) > 53 * words) unit = std::nan("");
  for (int l = 0; l < words; ++l, unit *= 0x1p-53) {
    out[l * stride] = unit * static_cast<double>(std::int64_t(significand_bits(p, 53 * l, 53)));
  }
}

#ifdef RADIALIS_PORTABLE_QUAD

inline std::int64_t binade(const Quad& x) {
  return x == 0 ? kZeroBinade : isfinite(x) ? ilogb(x) : kNoBinade;
}

inline void split_significand(const Quad& x, std::int64_t exponent, int words, double* out,
                              Index stride) {
  Quad rest = ldexp(x, -ilogb(x));
  for (int l = 0; l < words; ++l) {
    const auto word = static_cast<double>(rest);
    rest -= word;
    out[l * stride] = word * power_of_two(exponent);
  }
}

#else

inline std::int64_t binade(const Quad& x) {
  const auto bits = std::bit_cast<__uint128_t>(x.backend().value());
  const auto biased = static_cast<std::int64_t>(bits >> 112) & 0x7fff;
  if (biased > 0 && biased < 0x7fff) return biased - 0x3fff;
  return bits << 1 == 0 ? kZeroBinade : kNoBinade;
}

inline void split_significand(const Quad& x, std::int64_t exponent, int words, double* out,
                              Index stride) {
  const auto bits = std::bit_cast<__uint128_t>(x.backend().value());
  const auto sign = static_cast<std::uint64_t>(bits >> 127) << 63;
  const auto unit =
      std::bit_cast<double>(std::bit_cast<std::uint64_t>(power_of_two(exponent)) | sign);
  const auto field = [&](int lowest, int count) {
    return static_cast<std::int64_t>(bits >> lowest) & ((std::int64_t{1} << count) - 1);
  };
  out[0] = unit * (1 + 0x1p-52 * static_cast<double>(field(60, 52)));
  out[stride] = unit * (0x1p-105 * static_cast<double>(field(7, 53)));
  out[2 * stride] = unit * (0x1p-112 * static_cast<double>(field(0, 7)));
  for (int l = 3; l < words; ++l) out[l * stride] = 0;
}

#endif

/// Writes `x / 2^scale`, and returns whether that is zero or within `kOperandRange`. Below, it may
/// underflow. Above, or if `x` has no words, it is NaN.
template <Wide T>
bool split_scaled(const T& x, std::int64_t scale, int words, double* out, Index stride) {
  const std::int64_t own = binade(x);
  if (own != kZeroBinade && own != kNoBinade && own - scale < kOperandRange) {
    split_significand(x, own - scale, words, out, stride);
    return abs(out[0]) >= power_of_two(-kOperandRange);
  }
  for (int l = 0; l < words; ++l) out[l * stride] = own == kZeroBinade ? 0 : std::nan("");
  return own == kZeroBinade;
}

/// Writes `x`. For a wide type, NaN unless it is zero or within `kOperandRange`.
template <Real T>
void split(const T& x, int words, double* out, Index stride) {
  if constexpr (Wide<T>) {
    if (!split_scaled(x, 0, words, out, stride)) out[0] = std::nan("");
  } else {
    out[0] = to_double(x);
  }
}

template <Real T>
Words to_words(const T& x) {
  Words words{};
  split(x, kMostWords, words.data(), 1);
  return words;
}

/// Sets `x` to `2^scale` times the sum of the words, rounded to its own precision.
void join(const double* in, Index stride, int words, std::int64_t scale, Quad& x);
void join(const double* in, Index stride, int words, std::int64_t scale, Mpfr& x);

inline void join(const double* in, Index /*stride*/, int /*words*/, std::int64_t /*scale*/,
                 double& x) {
  x = in[0];
}

}  // namespace radialis::detail
