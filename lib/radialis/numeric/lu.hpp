#pragma once

#include <vector>

#include "radialis/numeric/matrix.hpp"

namespace radialis {

/// `P A = L U` with partial pivoting, in the storage of `A`. Large `double` matrices go to LAPACK.
template <Real T>
class Lu {
 public:
  /// Factors a square matrix with finite entries. A singular one shows in `condition()`.
  explicit Lu(Matrix<T> a);

  [[nodiscard]] Index size() const { return factors_.rows(); }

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
  void factor();
  [[nodiscard]] Matrix<T> solve_transposed(Matrix<T> b) const;

  Matrix<T> factors_;
  std::vector<int> swaps_;
  T condition_;
};

}  // namespace radialis
