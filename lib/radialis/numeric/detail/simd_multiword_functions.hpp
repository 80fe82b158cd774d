// The reciprocal, square root, logarithm and exponential of multiword numbers. With several words
// they give NaN outside their domain or `kProductRange`. The guard lets it in once per instruction
// set.
#if defined(RADIALIS_SIMD_MULTIWORD_FUNCTIONS) == defined(HWY_TARGET_TOGGLE)
#ifdef RADIALIS_SIMD_MULTIWORD_FUNCTIONS
#undef RADIALIS_SIMD_MULTIWORD_FUNCTIONS
#else
#define RADIALIS_SIMD_MULTIWORD_FUNCTIONS
#endif

#include "radialis/numeric/detail/multiword_tables.hpp"
#include "radialis/numeric/detail/simd_multiword.hpp"

HWY_BEFORE_NAMESPACE();
namespace radialis::detail::HWY_NAMESPACE {

HWY_INLINE LaneMask in_product_range(Lanes modulus) {
  return And(modulus >= splat(kLeastProduct), modulus <= splat(1 / kLeastProduct));
}

/// The words from which one step of Newton's method reaches `words`.
constexpr int seed_words(int words) {
  return words == 2 ? 1 : words / 2 + 1;
}

/// `seed + residual slope`, where the seed has the leading words already.
template <int W, int Seed>
HWY_INLINE Multiword<W> corrected(const Multiword<Seed>& seed, const Sum<W>& residual,
                                  const Multiword<W - Seed>& slope) {
  Sum<W - Seed> step;
  step.add(resized<W - Seed>(value_of(residual)), slope);
  Sum<W> result(resized<W>(seed));
  result.add(step.uncancelled());
  return result.uncancelled();
}

/// `y + y (1 - x y)`, for a seed `y`.
template <int W>
HWY_NOINLINE Multiword<W> reciprocal(const Multiword<W>& x);

template <>
HWY_INLINE Multiword<1> reciprocal(const Multiword<1>& x) {
  return {splat(1) / x.word[0]};
}

template <int W>
Multiword<W> reciprocal(const Multiword<W>& x) {
  constexpr int kSeed = seed_words(W);
  const Multiword<kSeed> y = reciprocal(resized<kSeed>(x));
  Sum<W> residual(widened<W>(splat(1)));
  residual.subtract(y, x);
  return valid_where(in_product_range(Abs(x.word[0])),
                     corrected(y, residual, resized<W - kSeed>(y)));
}

/// `s + (x - s^2) / (2 s)`, for a seed `s`.
template <int W>
HWY_NOINLINE Multiword<W> root_of(const Multiword<W>& x);

template <>
HWY_INLINE Multiword<1> root_of(const Multiword<1>& x) {
  return {root_of(x.word[0])};
}

template <int W>
Multiword<W> root_of(const Multiword<W>& x) {
  constexpr int kSeed = seed_words(W);
  const Multiword<kSeed> s = root_of(resized<kSeed>(x));
  Sum<W> residual(x);
  residual.subtract(s, s);
  const Multiword<W> root =
      corrected(s, residual, scaled(reciprocal(resized<W - kSeed>(s)), splat(0.5)));
  return select(is_zero(x), x, valid_where(in_product_range(x.word[0]), root));
}

/// Each step of a logarithm waits for the one before, so this many packs take each step together.
inline constexpr Size kPacksInStep = 8;

/// Sets each of the `sums` to a `series` in `z`, less the terms that need more than `Kept` words of
/// the `W`. Horner's rule takes the small terms first, and those need few words.
template <int W, int Kept = W>
HWY_NOINLINE void sum_series(const MultiwordTables::Series& series, const Multiword<W>* z,
                             Multiword<Kept>* sums, Size count) {
  if constexpr (Kept > 1) {
    Multiword<Kept - 1> tails[kPacksInStep];
    sum_series<W, Kept - 1>(series, z, tails, count);
    for (Size e = 0; e < count; ++e) sums[e] = resized<Kept>(tails[e]);
  } else {
    std::fill_n(sums, count, Multiword<1>{splat(0)});
  }
  for (int k = MultiwordTables::terms(W - Kept + 1) - 1; k >= MultiwordTables::terms(W - Kept);
       --k) {
    for (Size e = 0; e < count; ++e) {
      Sum<Kept> sum(broadcast<Kept>(series[k].data()));
      sum.add(z[e], sums[e]);
      sums[e] = sum.uncancelled();
    }
  }
}

/// The entry for a whole number `j` in each lane. No `j`, not even NaN, reads outside the table.
template <int W>
HWY_INLINE Multiword<W> look_up(const MultiwordTables::Table& table, Lanes j) {
  const hn::RebindToSigned<Tag> integers;
  const auto index =
      And(BitCast(integers, j + splat(kRounder)), hn::Set(integers, MultiwordTables::kEntries - 1));
  Multiword<W> entry;
  for (int l = 0; l < W; ++l) entry.word[l] = hn::GatherIndex(Tag(), table[l].data(), index);
  return entry;
}

inline constexpr double kTableSteps = 1 << MultiwordTables::kStageBits;

/// With `x = 2^e (1 + z)`, each stage multiplies `1 + z` by a number `c` whose logarithm is in a
/// table. Near 1 every `c` is 1, so the error stays relative.
template <int W>
HWY_NOINLINE void logarithms_in_step(const Multiword<W>* x, Multiword<W>* out, Size count) {
  const MultiwordTables& tables = multiword_tables();
  Multiword<W> z[kPacksInStep];
  Sum<W> totals[kPacksInStep];
  for (Size e = 0; e < count; ++e) {
    const Lanes exponent = NearestBinade(x[e].word[0]).exponent;
    Sum<W> offset(valid_where(in_product_range(x[e].word[0]), scaled(x[e], two_to(Neg(exponent)))));
    offset.add(Multiword<1>{splat(-1)});
    z[e] = offset.value();
    totals[e].add(broadcast<W>(tables.log_two.data()), Multiword<1>{exponent});
  }
  double steps = 1;
  for (const MultiwordTables::Table& table : tables.logarithms) {
    steps *= kTableSteps;
    for (Size e = 0; e < count; ++e) {
      const Lanes j = nearest_whole(z[e].word[0] * splat(steps));
      const Lanes c = splat(1) / MulAdd(j, splat(1 / steps), splat(1));
      Sum<W> reduced(widened<W>(c - splat(1)));
      reduced.add(z[e], Multiword<1>{c});
      z[e] = reduced.uncancelled();  // If it did cancel, it is small beside the table's entry.
      totals[e].add(look_up<W>(table, j));
    }
  }
  sum_series<W>(tables.logarithm_series, z, out, count);
  for (Size e = 0; e < count; ++e) {
    totals[e].add(z[e], out[e]);
    out[e] = totals[e].uncancelled();
  }
}

/// `exp x = 2^(e + j1 h + j2 h^2) exp z`, with the tables' `h`.
template <int W>
HWY_NOINLINE void exponentials_in_step(const Multiword<W>* x, Multiword<W>* out, Size count) {
  const MultiwordTables& tables = multiword_tables();
  const Lanes h = splat(1 / kTableSteps);
  Multiword<W> z[kPacksInStep];
  Multiword<W> factors[kPacksInStep];
  for (Size e = 0; e < count; ++e) {
    const Lanes binades = x[e].word[0] * splat(1 / tables.log_two[0]);
    const Lanes rounded = nearest_whole(binades * splat(kTableSteps * kTableSteps)) * h * h;
    const Lanes exponent = Floor(rounded);
    const Lanes steps = (rounded - exponent) * splat(kTableSteps);
    const Lanes first = Floor(steps);
    Sum<W> reduced(x[e]);
    reduced.subtract(Multiword<1>{rounded}, broadcast<W>(tables.log_two.data()));
    z[e] = reduced.value();
    factors[e] = look_up<W>(tables.powers[0], first) *
                 look_up<W>(tables.powers[1], (steps - first) * splat(kTableSteps));
    factors[e] =
        valid_where(Abs(binades) < splat(kProductRange), scaled(factors[e], two_to(exponent)));
  }
  sum_series<W>(tables.exponential_series, z, out, count);
  for (Size e = 0; e < count; ++e) out[e] = out[e] * factors[e];
}

/// `out[k] = log x[k]`, also in place. For one word, see `log_of`.
template <int W>
HWY_INLINE void logarithms(const Multiword<W>* x, Multiword<W>* out, Size count) {
  if constexpr (W == 1) {
    for (Size k = 0; k < count; ++k) out[k] = {log_of(x[k].word[0])};
  } else {
    for (Size k = 0; k < count; k += kPacksInStep) {
      logarithms_in_step(x + k, out + k, std::min(kPacksInStep, count - k));
    }
  }
}

/// `out[k] = exp x[k]`, also in place. For one word, see `exp_of`.
template <int W>
HWY_INLINE void exponentials(const Multiword<W>* x, Multiword<W>* out, Size count) {
  if constexpr (W == 1) {
    for (Size k = 0; k < count; ++k) out[k] = {exp_of(x[k].word[0])};
  } else {
    for (Size k = 0; k < count; k += kPacksInStep) {
      exponentials_in_step(x + k, out + k, std::min(kPacksInStep, count - k));
    }
  }
}

/// `x^n` by repeated squaring.
template <int W>
HWY_INLINE Multiword<W> power_of(const Multiword<W>& x, int n) {
  if (n == 0) return widened<W>(splat(1));
  Multiword<W> base = n < 0 ? reciprocal(x) : x;
  int bits = n < 0 ? -n : n;
  for (; bits % 2 == 0; bits /= 2) base = base * base;
  Multiword<W> result = base;
  while ((bits /= 2) > 0) {
    base = base * base;
    if (bits % 2 == 1) result = result * base;
  }
  return result;
}

}  // namespace radialis::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
