#pragma once

#include "radialis/numeric/detail/multiword.hpp"

namespace radialis::detail {

/// The constants of the multiword logarithm and exponential. Each reduces its argument in two
/// stages of `kStageBits`, and sums a series in what is left (Tang 1990).
struct MultiwordTables {
  static constexpr int kStageBits = 7;
  /// What is left is at most `2^-kBitsPerTerm`.
  static constexpr int kBitsPerTerm = 2 * kStageBits + 1;
  /// The terms of a series that reach down so many words.
  static constexpr int terms(int words) { return (53 * words + kBitsPerTerm - 1) / kBitsPerTerm; }

  /// The entry for `j` is at `j mod kEntries`.
  static constexpr int kEntries = 2 << kStageBits;
  /// A row for each word.
  using Table = std::array<std::array<double, kEntries>, kMostWords>;
  using Series = std::array<Words, 53 * kMostWords / kBitsPerTerm + 1>;

  /// For stage `s`, with `h = 2^(-kStageBits (s + 1))`: `-log c`, where `c` is `1 / (1 + j h)`
  /// rounded to `double`.
  std::array<Table, 2> logarithms;
  /// `2^(j h)`.
  std::array<Table, 2> powers;
  Series logarithm_series;    ///< Of `log(1 + z) / z`.
  Series exponential_series;  ///< Of `exp z`.
  Words log_two;
};

/// MPFR computes them at the first call.
const MultiwordTables& multiword_tables();

}  // namespace radialis::detail
