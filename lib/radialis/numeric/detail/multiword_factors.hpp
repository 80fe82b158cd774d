#pragma once

#include <vector>

#include "radialis/numeric/detail/multiword_matrix.hpp"

namespace radialis::detail {

enum class Factorisation {
  kPivoted,   ///< Of any square matrix, with partial pivoting.
  kDefinite,  ///< Of the lower triangle of a symmetric one, whose pivots must be positive.
};

/// `P A = L D U` with unit triangles, in multiword numbers and on all threads. The largest entry of
/// `A` should be near 1.
class MultiwordFactors {
 public:
  enum class Outcome {
    kFactored,
    kIndefinite,
    kLost,  ///< A pivot is no more than rounding, or an entry has overflowed.
  };

  /// `underflow` says that entries of `a` may have done so already.
  MultiwordFactors(MultiwordMatrix a, Factorisation kind, bool underflow);

  [[nodiscard]] Outcome outcome() const { return outcome_; }

  /// `D` is its diagonal.
  [[nodiscard]] const MultiwordMatrix& entries() const { return a_; }
  /// Row `i` was swapped with row `swaps()[i]`.
  [[nodiscard]] const std::vector<int>& swaps() const { return swaps_; }

  /// Overwrites `b` with `A^-1 b` or `A^-T b`, on one thread. Returns whether a product may have
  /// underflowed on the way.
  bool solve(MultiwordMatrix& b, bool transposed) const;

 private:
  struct Range {
    Index begin;
    Index end;
  };

  void factor_panel(Range panel, MultiwordMatrix& unscaled);
  /// Applies the eliminations of the `done` columns to later `columns`.
  void update(Range done, Range columns, const MultiwordMatrix& unscaled);
  void take_pivot(Index k, Range panel);
  void finish_upper_triangle();

  /// Solves with the unit triangle of the unknowns in `known`, below or above the diagonal of the
  /// factors or their transpose. Going forward it also eliminates them from the later rows.
  void substitute(MultiwordMatrix& x, Range columns, Range known, bool forward,
                  bool transposed) const;
  void swap_rows(MultiwordMatrix& x, Range columns, Range pivots, bool undo = false) const;

  MultiwordMatrix a_;
  Factorisation kind_;
  MultiwordMatrix inverse_pivots_;
  std::vector<int> swaps_;
  Outcome outcome_ = Outcome::kFactored;
  bool underflow_;  ///< Whether an entry is so small that its products may have underflowed.
};

}  // namespace radialis::detail
