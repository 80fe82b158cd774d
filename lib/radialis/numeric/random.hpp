#pragma once

#include <cstdint>
#include <random>

#include "radialis/numeric/scalar.hpp"

namespace radialis {

/// Random numbers that are the same for a seed on every platform and, from `double` up, in every
/// precision. The standard fixes the output of `mt19937_64`, but not that of its distributions.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  /// Uniform on the multiples of `2^-53` in `[0, 1)`.
  template <Real T>
  T uniform() {
    return ldexp(T(engine_() >> 11), -53);
  }

  /// Uniform on `[low, high)`.
  template <Real T>
  T uniform(const T& low, const T& high) {
    return low + (high - low) * uniform<T>();
  }

  /// An integer in `[0, count)`, for a positive `count` far below `2^64`.
  Index below(Index count) { return static_cast<Index>(engine_() % count); }

 private:
  std::mt19937_64 engine_;
};

}  // namespace radialis
