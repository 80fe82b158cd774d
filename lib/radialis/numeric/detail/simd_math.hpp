// Arithmetic on vectors of doubles. The guard lets it in once per instruction set.
#if defined(RADIALIS_SIMD_MATH) == defined(HWY_TARGET_TOGGLE)
#ifdef RADIALIS_SIMD_MATH
#undef RADIALIS_SIMD_MATH
#else
#define RADIALIS_SIMD_MATH
#endif

#include <hwy/highway.h>

#include <array>
#include <cstddef>
#include <cstdint>

HWY_BEFORE_NAMESPACE();
namespace radialis::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Size = std::ptrdiff_t;
using Tag = hn::ScalableTag<double>;
using Lanes = hn::Vec<Tag>;
using LaneMask = hn::Mask<Tag>;
inline constexpr int kLanes = hn::MaxLanes(Tag());
static_assert(sizeof(Lanes) == kLanes * sizeof(double));

HWY_INLINE Lanes splat(double x) {
  return hn::Set(Tag(), x);
}

/// An aligned array of doubles, seen as whole vectors.
HWY_INLINE Lanes* as_lanes(double* aligned) {
  return reinterpret_cast<Lanes*>(aligned);
}

HWY_INLINE Lanes load(const double* unaligned) {
  return hn::LoadU(Tag(), unaligned);
}

/// True in the first `count` lanes, for any `count` from 0.
HWY_INLINE LaneMask first_lanes(Size count) {
  return hn::FirstN(Tag(), count < kLanes ? count : kLanes);
}

/// Bit `i` is lane `i` of the mask.
HWY_INLINE std::uint32_t mask_bits(LaneMask mask) {
  std::uint8_t bytes[8] = {};
  hn::StoreMaskBits(Tag(), mask, bytes);
  return bytes[0];
}

/// Stores the chosen lanes side by side, and counts them. It may write a whole vector.
/// Highway 1.0.3 has `Compress`, but GCC copies its table to the stack on every call.
HWY_INLINE int store_chosen(Lanes x, LaneMask chosen, double* out) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  _mm512_storeu_pd(out, _mm512_maskz_compress_pd(chosen.raw, x.raw));
#else
  static constexpr auto kOrders = [] {
    std::array<std::array<std::int64_t, kLanes>, 1U << kLanes> orders{};
    for (unsigned bits = 0; bits < orders.size(); ++bits) {
      for (int lane = 0, kept = 0; lane < kLanes; ++lane) {
        if ((bits >> lane & 1U) != 0) orders[bits][kept++] = lane;
      }
    }
    return orders;
  }();
  const auto order = hn::SetTableIndices(Tag(), kOrders[mask_bits(chosen)].data());
  hn::StoreU(hn::TableLookupLanes(x, order), Tag(), out);
#endif
  return static_cast<int>(hn::CountTrue(Tag(), chosen));
}

HWY_INLINE Lanes power_of(Lanes x, int n) {
  if (n == 0) return splat(1);
  const Lanes base = n < 0 ? splat(1) / x : x;
  Lanes result = base;
  for (int i = 1; i < (n < 0 ? -n : n); ++i) result = result * base;
  return result;
}

/// `sqrt x` for `x` zero or normal, to 1 ULP. With AVX-512, two Newton steps from the processor's
/// 14-bit estimate take half as long as its square root.
HWY_INLINE Lanes root_of(Lanes x) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  const Lanes estimate{_mm512_rsqrt14_pd(Max(x, splat(0x1p-1022)).raw)};
  Lanes root = x * estimate;
  Lanes half_inverse = splat(0.5) * estimate;
  const Lanes correction = NegMulAdd(root, half_inverse, splat(0.5));
  root = MulAdd(root, correction, root);
  half_inverse = MulAdd(half_inverse, correction, half_inverse);
  return MulAdd(NegMulAdd(root, root, x), half_inverse, root);
#else
  return Sqrt(x);
#endif
}

/// Adding it rounds a number below `2^51` to a whole one, which the low bits of the sum then hold.
inline constexpr double kRounder = 0x1.8p52;

HWY_INLINE Lanes nearest_whole(Lanes x) {
  return (x + splat(kRounder)) - splat(kRounder);
}

/// `2^e` for a whole `e` from -1022 to 1023.
HWY_INLINE Lanes two_to(Lanes e) {
  const hn::RebindToUnsigned<Tag> integers;
  return BitCast(Tag(), hn::ShiftLeft<52>(BitCast(integers, e + splat(kRounder + 1023))));
}

/// A positive normal number as `2^exponent fraction`, with a fraction within `sqrt 2` of 1.
struct NearestBinade {
  HWY_INLINE explicit NearestBinade(Lanes x) {
    const hn::RebindToUnsigned<Tag> integers;
    const auto bits = [&](double value) HWY_ATTR { return BitCast(integers, splat(value)); };
    constexpr double kRootHalf = 0.70710678118654752;
    const auto biased = hn::ShiftRight<52>(BitCast(integers, x) + (bits(1) - bits(kRootHalf)));
    exponent = BitCast(Tag(), Or(biased, bits(0x1p52))) - splat(0x1p52 + 1023);
    fraction = BitCast(Tag(), BitCast(integers, x) - hn::ShiftLeft<52>(biased) + bits(1));
  }

  Lanes exponent;
  Lanes fraction;
};

/// `log x` for a positive normal `x`, to about 2 ULP. Zero gives a finite number, so that
/// `x log x` needs no mask.
///
/// With `x = 2^e f` and `f` within a factor `sqrt 2` of 1, `log f = 2 atanh s` for
/// `s = (f - 1) / (f + 1)`. The series of `atanh` in `s^2 < 0.0295` is economised to degree 6.
HWY_INLINE Lanes log_of(Lanes x) {
  const auto [e, f] = NearestBinade(x);
  const Lanes s = (f - splat(1)) / (f + splat(1));
  const Lanes z = s * s;
  Lanes series = splat(0.14617681693024873);
  for (const double c : {0.15331617152084198, 0.1818289243984102, 0.22222211086412544,
                         0.2857142862629399, 0.3999999999989874, 0.666666666666667}) {
    series = MulAdd(series, z, splat(c));
  }
  return MulAdd(e, splat(0.69314718055994531), s * MulAdd(series, z, splat(2)));
}

/// `exp x` for `x` up to 709, to about 1 ULP: `2^e exp z`, by Taylor's series in `|z| < 0.35`.
HWY_INLINE Lanes exp_of(Lanes x) {
  x = IfThenElse(x < splat(-750), splat(-750), x);
  const Lanes e = nearest_whole(x * splat(1.4426950408889634));
  // The first part of log 2 is so short that its product is exact.
  const Lanes z =
      NegMulAdd(e, splat(0x1.a39ef35793c76p-33), NegMulAdd(e, splat(0x1.62e42feep-1), x));
  Lanes series = splat(1.0 / 6227020800);
  for (const double factorial :
       {479001600, 39916800, 3628800, 362880, 40320, 5040, 720, 120, 24, 6, 2, 1, 1}) {
    series = MulAdd(series, z, splat(1 / factorial));
  }
  // In two steps, so that the result may be subnormal.
  const Lanes half = nearest_whole(e * splat(0.5));
  return series * two_to(half) * two_to(e - half);
}

/// Replaces each `r^2` by `sign r^power`, times `log r` if the power is even.
HWY_INLINE void polyharmonic_of_squares(int power, double sign, Lanes* HWY_RESTRICT squares,
                                        Size count) {
  const auto apply = [&](auto phi) HWY_ATTR {
    for (Size k = 0; k < count; ++k) squares[k] = phi(squares[k]);
  };
  const Lanes half = splat(sign / 2);
  const int n = power / 2;
  if (power == 2) return apply([&](Lanes r2) HWY_ATTR { return half * r2 * log_of(r2); });
  if (power == 3) return apply([&](Lanes r2) HWY_ATTR { return splat(sign) * r2 * root_of(r2); });
  if (power % 2 == 0) {
    return apply([&](Lanes r2) HWY_ATTR { return half * power_of(r2, n) * log_of(r2); });
  }
  apply([&](Lanes r2) HWY_ATTR { return splat(sign) * power_of(r2, n) * root_of(r2); });
}

}  // namespace radialis::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
