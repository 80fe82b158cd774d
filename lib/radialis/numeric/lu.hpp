#pragma once

#include <memory>
#include <vector>

#include "radialis/numeric/matrix.hpp"

namespace radialis {
namespace detail {
template <Real T>
class WideFactors;
}  // namespace detail

/// `P A = L U` with partial pivoting. `double` is factored in the storage of `A`, by LAPACK if it
/// is large. `Quad` and `Mpfr` are factored on all threads, in multiword numbers or by blocks.
template <Real T>
class Lu {
 public:
  /// Factors a square matrix with finite entries. A singular one shows in `condition()`.
  explicit Lu(Matrix<T> a);

  [[nodiscard]] Index size() const { return size_; }

  /// An estimate of `|A|_1 |A^-1|_1`; infinite if a pivot is zero.
  [[nodiscard]] const T& condition() const { return condition_; }

  /// Whether the condition number leaves no digit of the working precision.
  [[nodiscard]] bool singular() const;

  [[nodiscard]] T determinant() const;

  /// `A^-1 b`, for one or several columns. Throws `SingularMatrix` if `singular()`.
  [[nodiscard]] Matrix<T> solve(Matrix<T> b) const;

  /// `A^-1 b` whatever the condition, for measuring what rounding does to it.
  [[nodiscard]] Matrix<T> solve_unchecked(Matrix<T> b) const;

 private:
  /// Whether no pivot is zero.
  bool factor();
  [[nodiscard]] Matrix<T> solve_transposed(Matrix<T> b) const;

  Index size_;
  Matrix<T> factors_;
  std::shared_ptr<const detail::WideFactors<T>> wide_;  ///< The factors in `Quad` and `Mpfr`.
  std::vector<int> swaps_;
  T condition_;
};

}  // namespace radialis
