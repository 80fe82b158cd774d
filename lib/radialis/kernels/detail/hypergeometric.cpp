#include "radialis/kernels/detail/hypergeometric.hpp"

#include <algorithm>

#include "radialis/numeric/error.hpp"

namespace radialis::detail {

TrackedSum TrackedSum::operator+(const TrackedSum& other) const {
  return {value + other.value, std::max(peak, other.peak)};
}

TrackedSum TrackedSum::operator*(const WideFloat& factor) const {
  return {value * factor, peak + factor.exponent()};
}

TrackedSum hypergeometric(const std::vector<WideFloat>& upper, const std::vector<WideFloat>& lower,
                          const WideFloat& x) {
  const long bits = x.bits();
  // Tiny terms can grow again until every lower parameter has passed zero.
  long least_terms = 0;
  for (const WideFloat& b : lower) {
    least_terms = std::max(least_terms, 1 - mpfr_get_si(b.data(), MPFR_RNDD));
  }
  WideFloat term(1, bits);
  WideFloat ratio(0, bits);
  WideFloat divisor(0, bits);
  WideFloat shifted(0, bits);
  TrackedSum sum{term, 1};
  for (long n = 0;; ++n) {
    ratio.set_sum(x, 0);
    for (const WideFloat& a : upper) ratio *= shifted.set_sum(a, n);
    divisor.set(n + 1);
    for (const WideFloat& b : lower) divisor *= shifted.set_sum(b, n);
    term *= ratio.update(mpfr_div, divisor);
    if (mpfr_zero_p(term.data())) return sum;
    sum.value += term;
    sum.peak = std::max(sum.peak, term.exponent());
    if (n >= least_terms && ratio.exponent() <= 0 && term.exponent() < sum.peak - bits) return sum;
  }
}

WideFloat to_accuracy(long bits, long guard, const std::function<TrackedSum(long)>& formula) {
  constexpr long kForRounding = 20;  // Bits: the rounding of a million terms.
  long work = bits + guard + 2 * kForRounding;
  constexpr int kMostAttempts = 8;  // Each may double the bits, and an exact zero never settles.
  for (int attempt = 0; attempt < kMostAttempts; ++attempt) {
    const TrackedSum sum = formula(work);
    const long cancelled = std::min(sum.peak - sum.value.exponent(), work);
    if (work - cancelled >= bits + kForRounding) return sum.value;
    work = cancelled < work - kForRounding ? bits + cancelled + 2 * kForRounding : 2 * work;
  }
  throw NumericalFailure("a series cancels completely: move its argument slightly");
}

}  // namespace radialis::detail
