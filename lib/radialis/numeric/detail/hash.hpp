#pragma once

#include <cstdint>

namespace radialis::detail {

/// Folds `word` into `state` with the finaliser of SplitMix64. The same on every platform.
constexpr std::uint64_t mixed(std::uint64_t state, std::uint64_t word) {
  std::uint64_t z = state + (word + 1) * 0x9e3779b97f4a7c15U;
  z = (z ^ z >> 30U) * 0xbf58476d1ce4e5b9U;
  z = (z ^ z >> 27U) * 0x94d049bb133111ebU;
  return z ^ z >> 31U;
}

}  // namespace radialis::detail
