// Sums and products of multiword numbers, one per lane. A number of one word is a plain `double`,
// so that the same algorithms serve every precision. The guard lets it in once per instruction set.
#if defined(RADIALIS_SIMD_MULTIWORD) == defined(HWY_TARGET_TOGGLE)
#ifdef RADIALIS_SIMD_MULTIWORD
#undef RADIALIS_SIMD_MULTIWORD
#else
#define RADIALIS_SIMD_MULTIWORD
#endif

#include <algorithm>
#include <limits>
#include <utility>

#include "radialis/numeric/detail/multiword.hpp"
#include "radialis/numeric/detail/simd_math.hpp"

HWY_BEFORE_NAMESPACE();
namespace radialis::detail::HWY_NAMESPACE {

/// Without a fused multiply-add the rounding error of a product is dear.
inline constexpr bool kHasMultiword = HWY_NATIVE_FMA != 0;

/// `word[l]` is at most about `2^(-53 l)` times `word[0]`, which so gives the sign and the size.
template <int W>
struct Multiword {
  Lanes word[W];
};

/// An aligned array of packs.
template <int W>
HWY_INLINE Multiword<W>* as_packs(double* aligned) {
  return reinterpret_cast<Multiword<W>*>(aligned);
}

template <int W>
HWY_INLINE const Multiword<W>* as_packs(const double* aligned) {
  return reinterpret_cast<const Multiword<W>*>(aligned);
}

template <class Body>
concept WordsBody = requires(Body body) {
  body.template operator()<kMostWords>();
};

/// Calls `body<words>()`.
template <std::size_t Next = 0, WordsBody Body>
HWY_INLINE void with_words(int words, Body body) {
  if constexpr (kHasMultiword && Next < kWordCounts.size()) {
    if (words == kWordCounts[Next]) return body.template operator()<kWordCounts[Next]>();
    with_words<Next + 1>(words, body);
  }
}

constexpr double two_to(int exponent) {
  double power = 1;
  for (int i = 0; i < exponent; ++i) power *= 2;
  for (int i = 0; i > exponent; --i) power /= 2;
  return power;
}

inline constexpr double kLeastProduct = two_to(-kProductRange);
inline constexpr double kNotANumber = std::numeric_limits<double>::quiet_NaN();

/// Cut off, or padded with zeros.
template <int W, int From>
HWY_INLINE Multiword<W> resized(const Multiword<From>& x) {
  Multiword<W> result;
  for (int l = 0; l < W; ++l) result.word[l] = l < From ? x.word[l] : splat(0);
  return result;
}

template <int W>
HWY_INLINE Multiword<W> widened(Lanes x) {
  return resized<W>(Multiword<1>{x});
}

/// The same number in every lane.
template <int W>
HWY_INLINE Multiword<W> broadcast(const double* words) {
  Multiword<W> result;
  for (int l = 0; l < W; ++l) result.word[l] = splat(words[l]);
  return result;
}

template <int W>
HWY_INLINE Multiword<W> select(LaneMask mask, const Multiword<W>& yes, const Multiword<W>& no) {
  Multiword<W> result;
  for (int l = 0; l < W; ++l) result.word[l] = IfThenElse(mask, yes.word[l], no.word[l]);
  return result;
}

template <int W>
HWY_INLINE LaneMask is_zero(const Multiword<W>& x) {
  return x.word[0] == splat(0);
}

/// NaN outside the mask.
template <int W>
HWY_INLINE Multiword<W> valid_where(LaneMask mask, Multiword<W> x) {
  x.word[0] = IfThenElse(mask, x.word[0], splat(kNotANumber));
  return x;
}

/// Exact for a power of two.
template <int W>
HWY_INLINE Multiword<W> scaled(Multiword<W> x, Lanes power_of_two) {
  for (Lanes& word : x.word) word = word * power_of_two;
  return x;
}

template <int W>
HWY_INLINE Multiword<W> operator-(Multiword<W> x) {
  for (Lanes& word : x.word) word = Neg(word);
  return x;
}

/// Adds `x` to `sum`, and returns the rounding error (Knuth's TwoSum). Three of its six steps are
/// written as fused products with 1, since many processors have separate units for the two kinds.
HWY_INLINE Lanes two_sum(Lanes& sum, Lanes x) {
  const Lanes one = splat(1);
  const Lanes before = sum;
  sum = before + x;
  const Lanes added = sum - before;
  return MulAdd(one, NegMulAdd(one, added, x), before - NegMulAdd(one, added, sum));
}

/// A running sum of products. Its level `l` collects terms of the size of a word `l`, exactly: each
/// rounding error moves down a level, and only the last level rounds. So it errs by about
/// `2^(-53 W)` times the sum of the moduli of its terms.
template <int W>
class Sum {
 public:
  HWY_INLINE Sum() : levels_(widened<W>(splat(0))) {}
  HWY_INLINE explicit Sum(const Multiword<W>& first) : levels_(first) {}

  template <int A>
  HWY_INLINE void add(const Multiword<A>& a) {
    Lanes carries[W];
    HWY_UNROLL(16)
    for (int l = 0; l < W; ++l) {
      if (l < A) carries[l] = a.word[l];
      HWY_UNROLL(16)
      for (int c = 0; c <= l && c < A; ++c) carries[c] = two_sum(levels_.word[l], carries[c]);
    }
  }

  template <int A, int B>
  HWY_INLINE void add(const Multiword<A>& a, const Multiword<B>& b) {
    if constexpr (W == 1) {
      levels_.word[0] = MulAdd(a.word[0], b.word[0], levels_.word[0]);
    } else {
      Lanes carries[(W - 1) * W];
      deposit<0, 0>(a, b, carries);
    }
  }

  template <int A, int B>
  HWY_INLINE void subtract(const Multiword<A>& a, const Multiword<B>& b) {
    if constexpr (W == 1) {
      levels_.word[0] = NegMulAdd(a.word[0], b.word[0], levels_.word[0]);
    } else {
      add(-a, b);
    }
  }

  /// Moves what it can up a level, without changing the sum.
  HWY_INLINE void sweep() {
    HWY_UNROLL(16)
    for (int l = 0; l + 1 < W; ++l) {
      levels_.word[l + 1] = two_sum(levels_.word[l], levels_.word[l + 1]);
    }
  }

  /// The levels grow into each other as terms arrive, so a long sum needs a sweep now and then.
  HWY_INLINE void sweep_after(Size term) {
    constexpr Size kTermsPerSweep = 16;
    if (term % kTermsPerSweep == kTermsPerSweep - 1) sweep();
  }

  HWY_INLINE Sum operator-() const { return Sum(-levels_); }

  /// The sum, if it is known not to have cancelled.
  [[nodiscard]] HWY_INLINE Multiword<W> uncancelled() const {
    Sum swept = *this;
    swept.sweep();
    return swept.levels_;
  }

  /// A sweep makes up for a word that has cancelled. Only the lanes that need another get it, so
  /// that none depends on its neighbours.
  [[nodiscard]] HWY_INLINE Multiword<W> value() const {
    Multiword<W> x = uncancelled();
    for (int pass = 0; pass < 2 * (W - 1); ++pass) {
      Lanes lower = splat(0);
      for (int l = W - 1; l > 0; --l) lower = Max(lower, Abs(x.word[l])) * splat(0x1p52);
      const LaneMask again = lower > Abs(x.word[0]);
      if (HWY_LIKELY(AllFalse(Tag(), again))) break;
      x = select(again, Sum(x).uncancelled(), x);
    }
    return x;
  }

 private:
  /// Adds to a level the `Count` errors from above and the products of words that belong there.
  template <int Level, int Count, int A, int B>
  HWY_INLINE void deposit(const Multiword<A>& a, const Multiword<B>& b, Lanes* carries) {
    constexpr int kFirst = std::max(Level - B + 1, 0);
    constexpr int kProducts = std::max(std::min(Level + 1, A) - kFirst, 0);
    if constexpr (Level + 1 < W) {
      HWY_UNROLL(16)
      for (int i = 0; i < kProducts; ++i) {
        const Lanes x = a.word[kFirst + i];
        const Lanes y = b.word[Level - kFirst - i];
        const Lanes product = x * y;
        carries[Count + 2 * i] = MulSub(x, y, product);
        carries[Count + 2 * i + 1] = two_sum(levels_.word[Level], product);
      }
      HWY_UNROLL(64)
      for (int c = 0; c < Count; ++c) carries[c] = two_sum(levels_.word[Level], carries[c]);
      deposit<Level + 1, Count + 2 * kProducts>(a, b, carries);
    } else {
      // Apart from the level, so that the next product need not wait for all of these.
      Lanes rest = carries[Count - 1];
      HWY_UNROLL(16)
      for (int i = 0; i < kProducts; ++i) {
        rest = MulAdd(a.word[kFirst + i], b.word[Level - kFirst - i], rest);
      }
      Lanes more = carries[0];
      HWY_UNROLL(64)
      for (int c = 1; c + 1 < Count; ++c) more = more + carries[c];
      levels_.word[Level] = levels_.word[Level] + (rest + more);
    }
  }

  Multiword<W> levels_;
};

/// Subtracts `a[k] b[k]` for `k` below `count`.
template <int W>
HWY_NOINLINE void subtract_products(Sum<W>& total, const Multiword<W>* a, const Multiword<W>* b,
                                    Size count) {
  Sum<W> negated = -total;
  for (Size k = 0; k < count; ++k) {
    negated.add(a[k], b[k]);
    negated.sweep_after(k);
  }
  total = -negated;
}

template <int W>
HWY_NOINLINE Multiword<W> value_of(const Sum<W>& sum) {
  return sum.value();
}

template <int W>
HWY_NOINLINE Multiword<W> operator+(const Multiword<W>& a, const Multiword<W>& b) {
  Sum<W> sum(a);
  sum.add(b);
  return sum.value();
}

template <int W>
HWY_INLINE Multiword<W> operator-(const Multiword<W>& a, const Multiword<W>& b) {
  return a + -b;
}

/// `a b`, where underflow does no harm.
template <int W, int B>
HWY_NOINLINE Multiword<W> unchecked_product(const Multiword<W>& a, const Multiword<B>& b) {
  Sum<W> sum;
  sum.add(a, b);
  return sum.uncancelled();
}

/// NaN where it would underflow.
template <int W, int B>
HWY_INLINE Multiword<W> operator*(const Multiword<W>& a, const Multiword<B>& b) {
  const Multiword<W> product = unchecked_product(a, b);
  return valid_where(Or(Abs(product.word[0]) >= splat(kLeastProduct), Or(is_zero(a), is_zero(b))),
                     product);
}

HWY_INLINE Multiword<1> value_of(const Sum<1>& sum) {
  return sum.uncancelled();
}

HWY_INLINE Multiword<1> operator+(const Multiword<1>& a, const Multiword<1>& b) {
  return {a.word[0] + b.word[0]};
}

HWY_INLINE Multiword<1> operator-(const Multiword<1>& a, const Multiword<1>& b) {
  return {a.word[0] - b.word[0]};
}

HWY_INLINE Multiword<1> operator*(const Multiword<1>& a, const Multiword<1>& b) {
  return {a.word[0] * b.word[0]};
}

HWY_INLINE Multiword<1> unchecked_product(const Multiword<1>& a, const Multiword<1>& b) {
  return a * b;
}

/// `a b + c`.
template <int W>
HWY_INLINE Multiword<W> multiply_add(const Multiword<W>& a, const Multiword<W>& b,
                                     const Multiword<W>& c) {
  if constexpr (W == 1) {
    return {MulAdd(a.word[0], b.word[0], c.word[0])};
  } else {
    return a * b + c;
  }
}

}  // namespace radialis::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
