#pragma once

#include <array>
#include <span>

#include "radialis/numeric/matrix.hpp"

namespace radialis::detail {

/// A sparse row costs tens of nanoseconds, so it takes thousands to repay handing them to a thread.
inline constexpr Index kRowsPerChunk = 2048;

/// `sum_k weights[k] values[nodes[k]]`, in four partial sums to hide the latency of addition.
template <Real T>
T gathered_dot(std::span<const int> nodes, std::span<const T> weights, const T* values) {
  std::array<T, 4> sums{};
  std::size_t k = 0;
  for (; k + 4 <= nodes.size(); k += 4) {
    sums[0] += weights[k] * values[nodes[k]];
    sums[1] += weights[k + 1] * values[nodes[k + 1]];
    sums[2] += weights[k + 2] * values[nodes[k + 2]];
    sums[3] += weights[k + 3] * values[nodes[k + 3]];
  }
  for (; k < nodes.size(); ++k) sums[0] += weights[k] * values[nodes[k]];
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

}  // namespace radialis::detail
