#pragma once

#include <cstddef>

namespace radialis::detail {

/// A block of a sliced product that fits the registers of the instruction set in use.
struct SlicedTile {
  /// The steps of the inner index that are stored together, so that all their slices stay cached.
  static constexpr std::ptrdiff_t kDepth = 16;

  std::ptrdiff_t rows;
  std::ptrdiff_t columns;
  /// Adds to `sums`, by columns, the product of `count` columns of `a` with as many rows of `b`.
  void (*add_product)(const double* a, const double* b, std::ptrdiff_t count, double* sums);
};

SlicedTile sliced_tile();

}  // namespace radialis::detail
