#pragma once

#include <concepts>
#include <cstddef>

namespace radialis::detail {

struct Modulus {
  double prime;
  double reciprocal;
};

/// A product of matrices of whole numbers, of the size that the registers of the instruction set in
/// use hold. It is exact while its sums stay below `2^52`.
struct ModularTile {
  /// Columns of doubles, which lie `stride` apart.
  template <std::floating_point Entry>
  struct Columns {
    Entry* first;
    std::ptrdiff_t stride;
  };

  std::ptrdiff_t rows;
  std::ptrdiff_t columns;
  /// `out = a b`, for `count` columns of `a` and as many rows of `b`, which follow each other.
  /// Unless `moduli` is null, column `j` is reduced to about half of `moduli[j * step]` at most.
  void (*multiply)(Columns<const double> a, const double* b, std::ptrdiff_t count,
                   const Modulus* moduli, int step, Columns<double> out);
};

ModularTile modular_tile();

}  // namespace radialis::detail
