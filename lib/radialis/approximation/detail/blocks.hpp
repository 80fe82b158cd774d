#pragma once

#include <algorithm>

#include "radialis/numeric/error.hpp"
#include "radialis/numeric/matrix.hpp"
#include "radialis/numeric/memory.hpp"

// What the interpolants and diagnostics share in taking long lists of points and values.

namespace radialis::detail {

/// Calls `body(begin, end)`, in order, on blocks that cover `[0, count)`. They are as long as lets
/// `per_item` numbers for each item fit in 32 MB.
template <Real T, std::invocable<Index, Index> Body>
void for_each_block(Index count, Index per_item, Body body) {
  const Index length = std::max<Index>(1, static_cast<Index>(32e6 / array_bytes<T>(per_item, 1)));
  for (Index begin = 0; begin < count; begin += length)
    body(begin, std::min(count, begin + length));
}

/// Throws `InvalidInput` unless `values` has a row per node, a column, and finite entries.
template <Real T>
void require_values(const Matrix<T>& values, Index nodes) {
  require(values.rows() == nodes, "there are {} values for {} nodes", values.rows(), nodes);
  require(values.cols() > 0, "there is no column of values to interpolate");
  require(isfinite(max_norm(values)), "the data hold an infinite or NaN value");
}

}  // namespace radialis::detail
