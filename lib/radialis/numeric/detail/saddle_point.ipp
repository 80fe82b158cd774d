#include "radialis/numeric/condition.hpp"
#include "radialis/numeric/detail/large_matrix.hpp"
#include "radialis/numeric/detail/saddle_point.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::detail {

/// The size of the entries in the leading `n` by `n` block, from a few columns; 1 if they are zero.
template <Real T>
T sampled_magnitude(const Matrix<T>& a, Index n) {
  T largest = 0;
  constexpr Index kSampledColumns = 16;  // Only the order of magnitude matters.
  for (Index j = 0; j < n; j += 1 + n / kSampledColumns) {
    largest = std::max<T>(largest, a.col(j).head(n).cwiseAbs().maxCoeff());
  }
  return largest > 0 ? largest : T(1);
}

template <Real T>
SaddlePoint<T>::SaddlePoint(const Fill& fill, Matrix<T> q) : q_(std::move(q)), magnitude_(1) {
  // Cholesky's method halves the work of LU, but a small system does not repay the projection.
  constexpr Index kLeastProjected = 400;
  if (q_.rows() >= kLeastProjected) factor_projected(fill);
  if (cholesky_ && cholesky_->definite()) return;
  cholesky_.reset();
  factor_bordered(fill);
}

template <Real T>
void SaddlePoint<T>::factor_projected(const Fill& fill) {
  const Index n = q_.rows();
  const Index m = q_.cols();
  Matrix<T> a = large_matrix<T>(n, n);
  fill(a);
  aq_ = transposed_product(a, q_);
  // Pi A Pi + gamma Q Q^T = A - Q W^T - W Q^T.
  Matrix<T> core = transposed_product(q_, aq_);
  magnitude_ = sampled_magnitude(a, n);
  const T gamma = magnitude_ + max_norm(core);
  for (Index k = 0; k < m; ++k) core(k, k) += gamma;
  const Matrix<T> w = aq_ - product(q_, core) / T(2);
  constexpr Index kColumnsPerTask = 64;  // A column is too little work to hand out.
  parallel_for(n, kColumnsPerTask, [&](Index begin, Index end) {
    for (Index j = begin; j < end; ++j) {
      for (Index k = 0; k < m; ++k) {
        a.col(j).tail(n - j) -= w(j, k) * q_.col(k).tail(n - j) + q_(j, k) * w.col(k).tail(n - j);
      }
    }
  });
  cholesky_.emplace(std::move(a));
}

template <Real T>
void SaddlePoint<T>::factor_bordered(const Fill& fill) {
  const Index n = q_.rows();
  const Index m = q_.cols();
  Matrix<T> a = large_matrix<T>(n + m, n + m);
  fill(a);
  // Blocks of unequal size would inflate the condition estimate.
  magnitude_ = sampled_magnitude(a, n);
  a.topRightCorner(n, m) = magnitude_ * q_;
  a.bottomLeftCorner(m, n) = magnitude_ * q_.transpose();
  a.bottomRightCorner(m, m).setZero();
  lu_.emplace(std::move(a));
}

template <Real T>
Matrix<T> SaddlePoint<T>::solve(Matrix<T> b) const {
  const Index n = q_.rows();
  const Index m = q_.cols();
  if (lu_) {
    b.bottomRows(m) *= magnitude_;
    b = lu_->solve(std::move(b));
    b.bottomRows(m) *= magnitude_;
    return b;
  }
  const auto project = [&](const Matrix<T>& x) -> Matrix<T> {
    return x - product(q_, transposed_product(q_, x));
  };
  const Matrix<T> f = b.topRows(n);
  const Matrix<T> g = b.bottomRows(m);
  const Matrix<T> c = product(q_, g) + project(cholesky_->solve(project(f - product(aq_, g))));
  b.topRows(n) = c;
  b.bottomRows(m) = transposed_product(q_, f) - transposed_product(aq_, c);
  return b;
}

RADIALIS_INSTANTIATE_CLASS(SaddlePoint)

}  // namespace radialis::detail
