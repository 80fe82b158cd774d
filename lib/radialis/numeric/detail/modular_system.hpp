#pragma once

#include <memory>
#include <vector>

#include "radialis/numeric/detail/modular_tile.hpp"
#include "radialis/numeric/matrix.hpp"

namespace radialis::detail {

/// Primes `p` whose product `M` exceeds twice any sum of `kMostTerms` products of whole numbers of
/// some bits, with the tables that take digits to residues and back. By the Chinese remainder
/// theorem such a sum is `sum_p y_p M / p - q M`, where `y_p` is its residue times `(M / p)^-1` and
/// `q` the whole number nearest to `sum_p y_p / p`.
///
/// A table is stored as `ModularTile` reads it: its columns in blocks, and each block row by row.
struct ModularSystem {
  static constexpr int kPrimeBits = 23;
  static constexpr Index kMostTerms = 256;

  /// For numbers of at least so many bits. The last system is kept for the next call.
  static std::shared_ptr<const ModularSystem> of(int least_bits, const ModularTile& tile);

  [[nodiscard]] Index primes() const { return std::ssize(moduli); }

  int least_bits;
  ModularTile tile;
  int digit_bits;
  Index digits;      ///< Of a factor.
  Index sum_digits;  ///< Of a sum. Like the primes, they make whole blocks.
  std::vector<Modulus> moduli;
  /// A row per digit and a column per prime: the residue of its place. The second table, for one of
  /// the two factors, also has the `(M / p)^-1`.
  std::array<std::vector<double>, 2> to_residues;
  /// A block whose first column is `1 / p`.
  std::vector<double> reciprocals;
  /// A row per prime with the digits of `M / p`, and one with those of `-M`.
  std::vector<double> to_digits;
};

}  // namespace radialis::detail
