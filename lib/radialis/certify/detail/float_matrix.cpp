#include "radialis/certify/detail/float_matrix.hpp"

#include "radialis/numeric/detail/lapack.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::certify::detail {
namespace {

constexpr Index kColumnsPerTask = 256;

Matrix<double> rounded_product(const Matrix<double>& a, const Matrix<double>& b) {
  namespace lapack = radialis::detail::lapack;
  return lapack::pays_off(std::min(a.rows(), b.cols())) ? lapack::product(a, b) : product(a, b);
}

}  // namespace

FloatMatrix::FloatMatrix(const BallMatrix& a)
    : middle_(a.rows(), a.columns()),
      size_(a.rows(), a.columns()),
      gamma_((a.columns() + 2) * FloatBall::kUnit) {
  parallel_for(a.columns(), kColumnsPerTask, [&](Index begin, Index end) {
    for (int i = 0; i < a.rows(); ++i) {
      for (auto j = static_cast<int>(begin); j < end; ++j) {
        const FloatBall entry(a(i, j));
        middle_(i, j) = entry.mid;
        size_(i, j) = FloatBall::above(std::abs(entry.mid) + entry.rad / gamma_, 2);
      }
    }
  });
}

std::vector<FloatBall> FloatMatrix::operator*(const std::vector<FloatBall>& b) const {
  const Index inner = middle_.cols();
  const Index columns = std::ssize(b) / inner;
  Matrix<double> middle(inner, columns), spread(inner, columns);
  for (Index j = 0; j < inner; ++j) {
    for (Index k = 0; k < columns; ++k) {
      const FloatBall& entry = b[j * columns + k];
      middle(j, k) = entry.mid;
      spread(j, k) = FloatBall::above(gamma_ * std::abs(entry.mid) + entry.rad, 2);
    }
  }
  middle = rounded_product(middle_, middle);
  spread = rounded_product(size_, spread);
  std::vector<FloatBall> c(middle.size());
  for (Index i = 0; i < middle.rows(); ++i) {
    for (Index k = 0; k < columns; ++k) {
      c[i * columns + k] = {middle(i, k), FloatBall::above(spread(i, k), inner + 1)};
    }
  }
  return c;
}

double FloatMatrix::residual_norm(const Matrix<double>& x, const FloatMatrix* b) const {
  const Vector<double> ones = Vector<double>::Ones(middle_.rows());
  Matrix<double> residual = rounded_product(middle_, x);
  Vector<double> sums = gamma_ * weighted_column_sums(x, weighted_column_sums(size_, ones));
  if (b != nullptr) {
    residual -= b->middle_;
    sums += b->gamma_ * weighted_column_sums(b->size_, ones);
  } else {
    residual.diagonal().array() -= 1;
  }
  return FloatBall::above(largest_of(sums + weighted_column_sums(residual, ones)), 4);
}

Vector<double> weighted_column_sums(const Matrix<double>& a, const Vector<double>& v) {
  Vector<double> sums(a.cols());
  for (Index j = 0; j < a.cols(); ++j) {
    sums[j] = FloatBall::above(a.col(j).cwiseAbs().dot(v), a.rows() + 1);
  }
  return sums;
}

double largest_of(const Vector<double>& v) {
  return v.hasNaN() ? INFINITY : v.maxCoeff();
}

}  // namespace radialis::certify::detail
