#pragma once

#include <vector>

#include "radialis/numeric/matrix.hpp"

namespace radialis {

/// `A P = Q R` by Householder reflections with column pivoting, for `A` at least as tall as wide.
template <Real T>
class Qr {
 public:
  explicit Qr(Matrix<T> a);

  /// The ratio of the first to the last diagonal entry of `R`, which estimates the 2-norm
  /// condition number from below; infinite if the last is zero.
  [[nodiscard]] const T& condition() const { return condition_; }

  /// An orthonormal basis of the range of `A`: the first columns of `Q`.
  [[nodiscard]] Matrix<T> range() const;

  /// An orthonormal basis of the null space of `A^T`: the other columns of `Q`.
  [[nodiscard]] Matrix<T> complement() const;

  /// The `x` that minimises `|A x - b|_2`. Throws `SingularMatrix` if `A` is rank-deficient.
  [[nodiscard]] Matrix<T> least_squares(Matrix<T> b) const;

  /// The shortest `x` with `A^T x = b`. Throws `SingularMatrix` if `A` is rank-deficient.
  [[nodiscard]] Matrix<T> minimum_norm(const Matrix<T>& b) const;

 private:
  /// Applies reflection `k` to the columns of `b`.
  void reflect(Index k, Matrix<T>& b) const;
  [[nodiscard]] Matrix<T> times_q(Matrix<T> b) const;

  Matrix<T> reflectors_;
  Matrix<T> r_;
  Vector<T> tau_;
  std::vector<int> columns_;
  T condition_;
};

}  // namespace radialis
