#pragma once

#include "radialis/certify/dense.hpp"
#include "radialis/certify/detail/float_ball.hpp"
#include "radialis/numeric/matrix.hpp"

// Bounds at the speed of floating point. In any order of summation, a computed product with sums of
// `n` terms lies within `gamma |A| |B|` of the exact one, for `gamma = (n + 2) 2^-52` (Higham 2002,
// section 3.5).
namespace radialis::certify::detail {

/// A matrix of balls, rounded to `double`.
class FloatMatrix {
 public:
  explicit FloatMatrix(const BallMatrix& a);

  [[nodiscard]] const Matrix<double>& middle() const { return middle_; }

  /// The product with the matrix that has these entries, row after row; and likewise the result.
  [[nodiscard]] std::vector<FloatBall> operator*(const std::vector<FloatBall>& b) const;

  /// For this matrix `A`, a bound on the largest sum of moduli over a column of `B - A X`. Without
  /// `b`, `B` is the identity. It is NaN or infinite if any number overflows.
  [[nodiscard]] double residual_norm(const Matrix<double>& x, const FloatMatrix* b = nullptr) const;

 private:
  Matrix<double> middle_;
  /// At least `|middle| + radius / gamma`, so that one product bounds both kinds of error.
  Matrix<double> size_;
  double gamma_;
};

/// A bound on `|a|^T v`, for a `v` that is nowhere negative.
Vector<double> weighted_column_sums(const Matrix<double>& a, const Vector<double>& v);

/// The largest entry, or infinity if one is NaN.
double largest_of(const Vector<double>& v);

}  // namespace radialis::certify::detail
