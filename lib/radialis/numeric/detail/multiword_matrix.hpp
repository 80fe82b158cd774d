#pragma once

#include <memory>
#include <span>

#include "radialis/numeric/detail/multiword_conversion.hpp"
#include "radialis/numeric/matrix.hpp"

namespace radialis::detail {

/// A matrix of multiword numbers. A pack holds neighbouring rows of one column, and a strip the
/// packs of those rows for all columns. Rows past the last are zero, as all are at first.
class MultiwordMatrix {
 public:
  MultiwordMatrix(const MultiwordLoops& loops, Index rows, Index columns);

  [[nodiscard]] const MultiwordLoops& loops() const { return loops_; }
  [[nodiscard]] Index rows() const { return rows_; }
  [[nodiscard]] Index cols() const { return columns_; }
  [[nodiscard]] Index strips() const { return (rows_ + loops_.lanes - 1) >> lane_bits_; }
  [[nodiscard]] Index strip_of(Index row) const { return row >> lane_bits_; }

  [[nodiscard]] double* pack(Index strip, Index column) const {
    return entries_.get() + (strip * columns_ + column) * loops_.pack_size();
  }

  /// The leading word of an entry. The others follow `loops().lanes` apart.
  [[nodiscard]] double* at(Index row, Index column) const {
    return pack(strip_of(row), column) + (row & (loops_.lanes - 1));
  }

  /// From and to a run of words.
  void read(Index row, Index column, double* number) const {
    const double* entry = at(row, column);
    for (int l = 0; l < loops_.words; ++l) number[l] = entry[l * loops_.lanes];
  }
  void write(Index row, Index column, const double* number) {
    double* entry = at(row, column);
    for (int l = 0; l < loops_.words; ++l) entry[l * loops_.lanes] = number[l];
  }

  /// Sets an entry to `x / 2^scale`, and returns whether it is zero or within `kOperandRange`.
  template <Wide T>
  bool set(Index row, Index column, const T& x, std::int64_t scale) {
    return split_scaled(x, scale, loops_.words, at(row, column), loops_.lanes);
  }

  /// Sets `x` to `2^scale` times an entry.
  template <Wide T>
  void get(Index row, Index column, std::int64_t scale, T& x) const {
    join(at(row, column), loops_.lanes, loops_.words, scale, x);
  }

  /// Of the moduli of the entries that are not zero. `largest` is infinite if one is NaN.
  struct Extremes {
    [[nodiscard]] bool overflow() const { return !isfinite(largest); }
    [[nodiscard]] bool underflow() const { return least < power_of_two(-kOperandRange); }

    double least;
    double largest;
  };
  [[nodiscard]] Extremes extremes() const;

 private:
  MultiwordLoops loops_;
  int lane_bits_;
  Index rows_;
  Index columns_;
  std::unique_ptr<double[], void (*)(double*)> entries_;
};

/// The binade of the largest of `count` numbers that lie `stride` apart; 0 if all are zero or one
/// has none.
template <Wide T>
std::int64_t largest_binade(const T* x, Index count, Index stride = 1) {
  std::int64_t largest = kZeroBinade;
  for (Index k = 0; k < count; ++k) largest = std::max(largest, binade(x[k * stride]));
  return largest == kZeroBinade || largest == kNoBinade ? 0 : largest;
}

}  // namespace radialis::detail
