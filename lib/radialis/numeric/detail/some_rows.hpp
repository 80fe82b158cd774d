#pragma once

#include <vector>

#include "radialis/numeric/random.hpp"

namespace radialis::detail {

/// All `count` rows if they are at most `most`, and otherwise one at random from each of `most`
/// equal runs, so that no pattern in their order biases them.
inline std::vector<int> some_rows(Index count, Index most) {
  std::vector<int> rows(std::min(count, most));
  Random random(1);
  for (Index k = 0; k < std::ssize(rows); ++k) {
    const Index first = k * count / std::ssize(rows);
    rows[k] = static_cast<int>(first + random.below((k + 1) * count / std::ssize(rows) - first));
  }
  return rows;
}

}  // namespace radialis::detail
