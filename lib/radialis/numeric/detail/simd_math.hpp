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

/// `log x` for a positive normal `x`, to about 2 ULP. Zero gives a finite number, so that
/// `x log x` needs no mask.
///
/// With `x = 2^e f` and `f` within a factor `sqrt 2` of 1, `log f = 2 atanh s` for
/// `s = (f - 1) / (f + 1)`. The series of `atanh` in `s^2 < 0.0295` is economised to degree 6.
HWY_INLINE Lanes log_of(Lanes x) {
  const hn::RebindToUnsigned<Tag> integers;
  const auto bits = [&](double value) HWY_ATTR { return BitCast(integers, splat(value)); };
  constexpr double kRootHalf = 0.70710678118654752;
  const auto biased = hn::ShiftRight<52>(BitCast(integers, x) + (bits(1) - bits(kRootHalf)));
  const Lanes e = BitCast(Tag(), Or(biased, bits(0x1p52))) - splat(0x1p52 + 1023);
  const Lanes f = BitCast(Tag(), BitCast(integers, x) - hn::ShiftLeft<52>(biased) + bits(1));
  const Lanes s = (f - splat(1)) / (f + splat(1));
  const Lanes z = s * s;
  Lanes series = splat(0.14617681693024873);
  for (const double c : {0.15331617152084198, 0.1818289243984102, 0.22222211086412544,
                         0.2857142862629399, 0.3999999999989874, 0.666666666666667}) {
    series = MulAdd(series, z, splat(c));
  }
  return MulAdd(e, splat(0.69314718055994531), s * MulAdd(series, z, splat(2)));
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

/// `sum x[i] y[i]` in each lane.
HWY_INLINE Lanes dot(const Lanes* x, const Lanes* y, Size count) {
  // Four partial sums hide the latency of the additions.
  Lanes sums[] = {splat(0), splat(0), splat(0), splat(0)};
  Size i = 0;
  for (; i + 4 <= count; i += 4) {
    for (Size k = 0; k < 4; ++k) sums[k] = MulAdd(x[i + k], y[i + k], sums[k]);
  }
  for (Size k = 0; k < 3; ++k) {
    if (i + k < count) sums[k] = MulAdd(x[i + k], y[i + k], sums[k]);
  }
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

/// `y[i] += a x[i]`.
HWY_INLINE void add_multiple(Lanes a, const Lanes* HWY_RESTRICT x, Lanes* HWY_RESTRICT y,
                             Size count) {
  for (Size i = 0; i < count; ++i) y[i] = MulAdd(a, x[i], y[i]);
}

}  // namespace radialis::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
