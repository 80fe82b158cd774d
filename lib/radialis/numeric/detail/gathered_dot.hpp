#pragma once

#include <array>
#include <span>

#include "radialis/numeric/detail/multiword_dots.hpp"
#include "radialis/numeric/matrix.hpp"
#include "radialis/numeric/threads.hpp"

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

/// The product of a sparse matrix with `values`, on all threads. `row(i)` is a `WeightedRow` with
/// nodes and a stride of 1.
template <Real T, std::invocable<Index> Row>
Vector<T> gathered_dots(Index rows, Row row, const Vector<T>& values,
                        [[maybe_unused]] KeptRows* kept) {
  Vector<T> result(rows);
  if constexpr (Wide<T>) {
    if (words_for<T>() > 0) {
      multiword_dots<T>(rows, row, values.data(), values.size(), result.data(), kept);
      return result;
    }
  }
  // A task must repay its handing out, which fewer rows do in software arithmetic.
  parallel_for(rows, Wide<T> ? 64 : kRowsPerChunk, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      const WeightedRow<T> own = row(i);
      const auto length = static_cast<std::size_t>(own.length);
      result[i] = gathered_dot<T>({own.nodes, length}, {own.weights, length}, values.data());
    }
  });
  return result;
}

/// `a^T x`, for a compressed matrix.
template <Real T>
Vector<T> column_dots(const SparseMatrix<T>& a, const Vector<T>& x, KeptRows* kept = nullptr) {
  const auto column = [&](Index j) -> WeightedRow<T> {
    const int first = a.outerIndexPtr()[j];
    return {a.valuePtr() + first, a.outerIndexPtr()[j + 1] - first, a.innerIndexPtr() + first};
  };
  return gathered_dots(a.cols(), column, x, kept);
}

}  // namespace radialis::detail
