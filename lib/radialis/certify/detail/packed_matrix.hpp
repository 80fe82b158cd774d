#pragma once

#include <cstdint>
#include <span>

#include "radialis/certify/dense.hpp"
#include "radialis/certify/detail/flint_handles.hpp"

namespace radialis::certify::detail {

/// A matrix in fixed point, for products with vectors of small whole numbers. The entries of a
/// column are the digits of one long integer (Kronecker's substitution), so GMP multiplies and adds
/// a whole column in a call, exactly. That is twenty times as fast as ball by ball.
class PackedMatrix {
 public:
  static constexpr int kFactorBits = 53;

  /// Keeps the working precision, relative to the largest entry. The entries must be finite.
  explicit PackedMatrix(const BallMatrix& a);

  /// Subtracts `2^exponent A x` from `y`. The entries of `x` have at most `kFactorBits` bits.
  void subtract_product(std::span<const std::int64_t> x, int exponent, std::span<Ball> y) const;

 private:
  int unit_exponent_;
  int digit_bits_;
  Ball error_;  ///< Of any entry.
  /// For each block of rows, its columns.
  std::vector<std::vector<Fmpz>> blocks_;
};

}  // namespace radialis::certify::detail
