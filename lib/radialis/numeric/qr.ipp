#include <Eigen/QR>

#include "radialis/numeric/condition.hpp"
#include "radialis/numeric/detail/triangular.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/qr.hpp"

namespace radialis {

template <Real T>
Qr<T>::Qr(Matrix<T> a) : reflectors_(std::move(a)), condition_(1) {
  const Index m = reflectors_.cols();
  require(reflectors_.rows() >= m, "QR needs at least as many rows as columns, not {} by {}",
          reflectors_.rows(), m);
  require<NumericalFailure>(isfinite(max_norm(reflectors_)),
                            "the matrix has an infinite or NaN entry");
  if (m == 0) return;
  const Eigen::ColPivHouseholderQR<Eigen::Ref<Matrix<T>>> qr(reflectors_);
  tau_ = qr.hCoeffs();
  columns_.assign(qr.colsPermutation().indices().begin(), qr.colsPermutation().indices().end());
  r_ = reflectors_.topRows(m);
  condition_ = r_(m - 1, m - 1) == 0 ? infinity<T>() : abs(r_(0, 0) / r_(m - 1, m - 1));
  for (Index k = 0; k < m; ++k) reflectors_(k, k) = 1;
}

template <Real T>
void Qr<T>::reflect(Index k, Matrix<T>& b) const {
  const Index length = reflectors_.rows() - k;
  const auto v = reflectors_.col(k).tail(length);
  for (Index j = 0; j < b.cols(); ++j) {
    const T projection = tau_[k] * v.dot(b.col(j).tail(length));
    b.col(j).tail(length) -= projection * v;
  }
}

template <Real T>
Matrix<T> Qr<T>::times_q(Matrix<T> b) const {
  for (Index k = r_.rows() - 1; k >= 0; --k) reflect(k, b);
  return b;
}

template <Real T>
Matrix<T> Qr<T>::range() const {
  return times_q(Matrix<T>::Identity(reflectors_.rows(), r_.rows()));
}

template <Real T>
Matrix<T> Qr<T>::complement() const {
  const Index n = reflectors_.rows();
  return times_q(Matrix<T>::Identity(n, n).rightCols(n - r_.rows()));
}

template <Real T>
Matrix<T> Qr<T>::least_squares(Matrix<T> b) const {
  require(b.rows() == reflectors_.rows(), "the right-hand side has {} rows, not {}", b.rows(),
          reflectors_.rows());
  require_solvable(condition_, "the least-squares matrix");
  const Index m = r_.rows();
  for (Index k = 0; k < m; ++k) reflect(k, b);
  Matrix<T> y = b.topRows(m);
  detail::solve_triangular<Eigen::Upper>(r_, y);
  Matrix<T> x(m, b.cols());
  for (Index k = 0; k < m; ++k) x.row(columns_[k]) = y.row(k);
  return x;
}

template <Real T>
Matrix<T> Qr<T>::minimum_norm(const Matrix<T>& b) const {
  const Index m = r_.rows();
  require(b.rows() == m, "the right-hand side has {} rows, not {}", b.rows(), m);
  require_solvable(condition_, "the least-squares matrix");
  Matrix<T> y(m, b.cols());
  for (Index k = 0; k < m; ++k) y.row(k) = b.row(columns_[k]);
  detail::solve_triangular<Eigen::Upper, true>(r_, y);
  Matrix<T> x = Matrix<T>::Zero(reflectors_.rows(), b.cols());
  x.topRows(m) = y;
  return times_q(std::move(x));
}

RADIALIS_INSTANTIATE_CLASS(Qr)

}  // namespace radialis
