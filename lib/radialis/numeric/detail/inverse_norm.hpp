#pragma once

#include <vector>

#include "radialis/numeric/condition.hpp"

namespace radialis::detail {

/// An estimate of `|A^-1|_1`, given the `pivots` of `P A = L U` and the `swaps` of `P`.
///
/// The vectors of `estimate_one_norm` can all miss the difference of two equal rows. So where the
/// least pivot hints at more, this also tries the column of `A^-1` that belongs to its row.
template <Real T>
T estimate_inverse_norm(const Vector<T>& pivots, const std::vector<int>& swaps,
                        const LinearMap<T>& inverse, const LinearMap<T>& transposed) {
  T estimate = estimate_one_norm<T>(pivots.size(), inverse, transposed);
  Index row = 0;
  if (!(pivots.cwiseAbs().minCoeff(&row) * estimate < 1)) return estimate;
  for (Index i = std::ssize(swaps) - 1; i >= 0; --i) {
    if (row == i || row == swaps[i]) row = i + swaps[i] - row;
  }
  const T column = inverse(Vector<T>::Unit(pivots.size(), row)).cwiseAbs().sum();
  return isfinite(column) ? std::max(estimate, column) : infinity<T>();
}

}  // namespace radialis::detail
