#pragma once

#include <memory>
#include <vector>

#include "radialis/numeric/detail/dissection.hpp"

namespace radialis {
namespace detail {
template <Real T>
class Refinement;
}  // namespace detail

/// Multifrontal Householder QR of a sparse matrix at least as tall as wide, in any precision. It
/// never forms `A^T A`, whose condition number is the square of that of `A`. Large `double` fronts
/// go to LAPACK. In `Quad` and `Mpfr` it refines the solution of factors in `double`, where their
/// condition allows.
template <Real T>
class SparseQr {
 public:
  /// Factors a matrix with finite entries. Dependent columns show in `condition()`.
  explicit SparseQr(const SparseMatrix<T>& a);

  /// An estimate of `|R|_1 |R^-1|_1`; infinite if a pivot is zero.
  [[nodiscard]] const T& condition() const { return condition_; }

  /// The `x` that minimises `|A x - b|_2`. Throws `SingularMatrix` if no digit is left.
  [[nodiscard]] Vector<T> least_squares(const Vector<T>& b) const;

 private:
  template <Real Other>
  friend class detail::Refinement;

  struct Block {
    Matrix<T> reflectors;  ///< Below the diagonal.
    Vector<T> tau;
    Matrix<T> r;  ///< A column per pivot: its row of `R`, from the diagonal on.
    Index left;   ///< The number of rows that go on to the parent.
  };

  SparseQr(const SparseMatrix<T>& a, bool may_refine);

  /// Factors all fronts. False if a column gets no pivot.
  bool factor(const SparseMatrix<T>& a);
  [[nodiscard]] T estimate_condition() const;
  /// Factors the next front, and returns the rows that go on.
  Matrix<T> eliminate(Matrix<T> front, Index pivots);
  /// `R^-1 y` and `R^-T y`, where a row of `R` has the index of its pivot's column.
  [[nodiscard]] Vector<T> solve_r(Vector<T> y) const;
  [[nodiscard]] Vector<T> solve_r_transposed(Vector<T> y) const;

  Index rows_;
  Index columns_;
  std::vector<detail::Front> fronts_;
  std::vector<Block> blocks_;
  T condition_;
  std::shared_ptr<const detail::Refinement<T>> refinement_;  ///< In place of the blocks.
};

}  // namespace radialis
