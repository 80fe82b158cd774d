#pragma once

#include <mutex>
#include <optional>

#include "radialis/numeric/detail/multiword_factors.hpp"

namespace radialis::detail {

/// What `Lu` and `Cholesky` hold in `Quad` and `Mpfr`: factors in multiword numbers where those
/// can be trusted, and otherwise in `T`. It keeps the matrix, since even a right-hand side may be
/// the reason. Its members may be called concurrently.
template <Real T>
class WideFactors {
 public:
  /// For a square matrix with finite entries.
  WideFactors(Matrix<T> a, Factorisation kind);

  /// Whether no pivot is zero or, for `kDefinite`, negative.
  [[nodiscard]] bool regular() const { return regular_; }
  [[nodiscard]] bool in_multiword() const { return multiword_.has_value(); }

  [[nodiscard]] T determinant() const;
  /// An estimate of `|A^-1|_1`.
  [[nodiscard]] T inverse_norm() const;
  [[nodiscard]] Matrix<T> solve(Matrix<T> b) const;

 private:
  [[nodiscard]] Vector<T> pivots() const;
  [[nodiscard]] const std::vector<int>& swaps() const {
    return multiword_ ? multiword_->swaps() : swaps_;
  }

  void factor_in_multiword(int words);
  /// Makes `a_` hold the factors, at the first call. Returns whether they are regular.
  bool factor_in_place() const;
  /// False, with those columns untouched, if it cannot vouch for the norm of a solution or, if
  /// `entrywise`, for its small entries.
  bool solve_in_multiword(Matrix<T>& b, Index begin, Index end, bool transposed,
                          bool entrywise) const;
  void solve_in_place(Matrix<T>& b, bool transposed) const;

  Factorisation kind_;
  std::int64_t scale_ = 0;  ///< The multiword factors are of `A / 2^scale_`.
  std::optional<MultiwordFactors> multiword_;
  bool regular_ = false;
  mutable std::once_flag factored_;
  mutable Matrix<T> a_;
  mutable std::vector<int> swaps_;
  mutable bool regular_in_place_ = false;
};

}  // namespace radialis::detail
