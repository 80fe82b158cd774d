#pragma once

#include <algorithm>

#include "radialis/approximation/stencil_matrix.hpp"
#include "radialis/numeric/detail/gathered_dot.hpp"
#include "radialis/numeric/threads.hpp"
#include "radialis/pde/detail/backend.hpp"
#include "radialis/pde/limiter.hpp"

namespace radialis::detail {

/// `2^d`, the corners of a cell, or all of the `available` nodes if those are fewer.
inline Index corner_count(int dimension, Index available) {
  return dimension < std::numeric_limits<int>::digits ? std::min(Index{1} << dimension, available)
                                                      : available;
}

template <Real T>
struct ValueRange {
  /// Of `u` on those nodes of a stencil, nearest first, that `limiter` looks at: for `kNearest`,
  /// at most the first `corners`.
  static ValueRange of(const Vector<T>& u, std::span<const int> stencil, Limiter limiter,
                       Index corners) {
    if (limiter == Limiter::kNearest) {
      stencil = stencil.first(std::min(corners, std::ssize(stencil)));
    }
    const auto ends = std::ranges::minmax(stencil, {}, [&](int i) -> const T& { return u[i]; });
    return {u[ends.min], u[ends.max]};
  }

  /// Of all its entries. Without any, `least` exceeds `greatest`.
  static ValueRange of(const Vector<T>& u) {
    if (u.size() == 0) return {infinity<T>(), -infinity<T>()};
    return {u.minCoeff(), u.maxCoeff()};
  }

  /// That of all processes.
  [[nodiscard]] ValueRange over(const Backend& backend) const {
    return {-backend.largest<T>(-least), backend.largest(greatest)};
  }

  void include(const T& value) {
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }

  [[nodiscard]] const T& clip(const T& value) const { return std::clamp(value, least, greatest); }

  T least;
  T greatest;
};

/// Applies the limiter to the `values` that `weights` interpolated from `u`.
template <Real T>
Vector<T> limited(Vector<T> values, const StencilMatrix<T>& weights, const Vector<T>& u,
                  Limiter limiter, Index corners) {
  if (limiter == Limiter::kNone) return values;
  parallel_for(values.size(), kRowsPerChunk, [&](Index begin, Index end) {
    for (Index k = begin; k < end; ++k) {
      values[k] = ValueRange<T>::of(u, weights.row(k).nodes, limiter, corners).clip(values[k]);
    }
  });
  return values;
}

}  // namespace radialis::detail
