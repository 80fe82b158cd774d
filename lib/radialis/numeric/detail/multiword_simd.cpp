#include "radialis/numeric/detail/multiword.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "radialis/numeric/detail/multiword_simd.cpp"
#include "radialis/numeric/detail/simd_targets.hpp"
// After the targets are chosen, and once for each:
#include "radialis/numeric/detail/simd_multiword_functions.hpp"

HWY_BEFORE_NAMESPACE();
namespace radialis::detail::HWY_NAMESPACE {
namespace {

template <int W>
void apply_to_packs(MultiwordOperation operation, const double* first, const double* second,
                    double* results, Size count) {
  using Operation = MultiwordOperation;
  const Multiword<W>* a = as_packs<W>(first);
  const Multiword<W>* b = as_packs<W>(second);
  Multiword<W>* out = as_packs<W>(results);
  if (operation == Operation::kLogarithm) return logarithms(a, out, count);
  if (operation == Operation::kExponential) return exponentials(a, out, count);
  for (Size k = 0; k < count; ++k) {
    out[k] = operation == Operation::kAdd          ? a[k] + b[k]
             : operation == Operation::kMultiply   ? a[k] * b[k]
             : operation == Operation::kReciprocal ? reciprocal(a[k])
                                                   : root_of(a[k]);
  }
}

template <int W>
void dot_of_packs(const double* a, const double* b, double* out, Size count) {
  Sum<W> sum;
  subtract_products(sum, as_packs<W>(a), as_packs<W>(b), count);
  *as_packs<W>(out) = -value_of(sum);
}

template <int W>
void subtract_multiples_of_packs(double* x, const double* packs, const double* numbers,
                                 Size count) {
  Sum<W> negated(-*as_packs<W>(x));
  for (Size k = 0; k < count; ++k) {
    negated.add(as_packs<W>(packs)[k], broadcast<W>(numbers + k * W));
    negated.sweep_after(k);
  }
  *as_packs<W>(x) = -negated.value();
}

template <int W>
void gathered_dot_of_packs(const double* weights, const int* nodes, const double* values,
                           Size count, double* work, double* out) {
  for (Size k = 0; k < count; ++k) {
    HWY_UNROLL(8)
    for (Size lane = 0; lane < kLanes; ++lane) {
      const double* value = values + Size{nodes[k * kLanes + lane]} * (W + 1);
      for (int l = 0; l <= W; ++l) work[(k * (W + 1) + l) * kLanes + lane] = value[l];
    }
  }
  const Multiword<W + 1>* a = as_packs<W + 1>(weights);
  const Multiword<W + 1>* b = as_packs<W + 1>(work);
  Lanes largest = splat(std::numeric_limits<double>::lowest());
  for (Size k = 0; k < count; ++k) largest = Max(largest, a[k].word[W] + b[k].word[W]);
  Sum<W> sum;
  for (Size k = 0; k < count; ++k) {
    const Lanes below = a[k].word[W] + b[k].word[W] - largest;
    const Lanes factor = IfThenElseZero(below > splat(53 * W - 1000), two_to(below));
    sum.add(scaled(resized<W>(a[k]), factor), resized<W>(b[k]));
    sum.sweep_after(k);
  }
  *as_packs<W>(out) = value_of(sum);
  as_lanes(out)[W] = largest;
}

}  // namespace

bool has_multiword() {
  return kHasMultiword;
}

void choose_multiword_loops(int words, MultiwordLoops& loops) {
  with_words(words, [&]<int W>() HWY_ATTR {
    loops = {kLanes,
             W,
             apply_to_packs<W>,
             dot_of_packs<W>,
             subtract_multiples_of_packs<W>,
             gathered_dot_of_packs<W>};
  });
}

}  // namespace radialis::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace radialis::detail {

HWY_EXPORT(has_multiword);
HWY_EXPORT(choose_multiword_loops);

int words_for_bits(int bits) {
  if (!HWY_DYNAMIC_DISPATCH(has_multiword)()) return 0;
  for (const int words : kWordCounts) {
    if (bits <= words * kBitsPerWord) return words;
  }
  return 0;
}

MultiwordLoops multiword_loops(int words) {
  MultiwordLoops loops{};
  HWY_DYNAMIC_DISPATCH(choose_multiword_loops)(words, loops);
  return loops;
}

}  // namespace radialis::detail
#endif
