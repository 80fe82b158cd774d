#pragma once

#include <functional>
#include <vector>

#include "radialis/numeric/detail/multiword_conversion.hpp"

namespace radialis::detail {

/// The weights `weights[k * stride]` of the values `nodes[k]`, or without nodes of the values `k`.
template <Real T>
struct WeightedRow {
  const T* weights;
  Index length;
  const int* nodes = nullptr;
  Index stride = 1;
};

/// Sets `out[i]` to the weighted sum of row `i` of the `count` values, a row per lane and on all
/// threads. Each row is scaled by its largest term, so no exponent is too large or too small.
/// `words_for<T>()` must be positive.
template <Wide T>
void multiword_dots(Index rows, const std::function<WeightedRow<T>(Index)>& row, const T* values,
                    Index count, T* out);

}  // namespace radialis::detail
