#pragma once

#include <algorithm>

#include "radialis/numeric/error.hpp"
#include "radialis/numeric/memory.hpp"

namespace radialis {

/// How many items to take at a time, if the work on each needs `per_item` numbers.
template <Real T>
Index block_length(Index per_item) {
  // Enough for every thread and for wide BLAS calls, and little beside the data.
  constexpr double kBlockBytes = 32e6;
  const double length = kBlockBytes / array_bytes<T>(std::max<Index>(per_item, 1), 1);
  return std::max<Index>(1, static_cast<Index>(length));
}

/// Calls `body(begin, end)`, in order and on this thread, on blocks of at most `length` indices
/// that cover `[0, count)`.
template <std::invocable<Index, Index> Body>
void for_each_block(Index count, Index length, Body body) {
  require(length >= 1, "a block needs at least one index, not {}", length);
  for (Index begin = 0; begin < count; begin += length) {
    body(begin, begin + std::min(length, count - begin));
  }
}

}  // namespace radialis
