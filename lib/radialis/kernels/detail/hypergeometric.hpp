#pragma once

#include <functional>
#include <vector>

#include "radialis/numeric/detail/wide_float.hpp"

namespace radialis::detail {

/// A sum that remembers its largest term, and so knows how many bits have cancelled.
struct TrackedSum {
  TrackedSum operator+(const TrackedSum& other) const;
  TrackedSum operator*(const WideFloat& factor) const;

  WideFloat value;
  long peak;  ///< The binary exponent of that term.
};

/// The series `pFq(upper; lower; x)` at the precision of `x`. Its terms must come to shrink at
/// least geometrically, and no lower parameter may be 0, -1, -2, ...
TrackedSum hypergeometric(const std::vector<WideFloat>& upper, const std::vector<WideFloat>& lower,
                          const WideFloat& x);

/// Calls `formula` at rising precisions, from `bits + guard` up, until `bits` survive cancellation.
WideFloat to_accuracy(long bits, long guard, const std::function<TrackedSum(long)>& formula);

}  // namespace radialis::detail
