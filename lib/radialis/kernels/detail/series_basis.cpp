#include "radialis/kernels/detail/series_basis.hpp"

namespace radialis::detail {

Matrix<double> times_variable(const Matrix<double>& coefficients) {
  // 2 x T_j = T_(j+1) + T_|j-1|.
  const Index n = coefficients.rows();
  Matrix<double> result = Matrix<double>::Zero(n, coefficients.cols());
  result.bottomRows(n - 1) += coefficients.topRows(n - 1) / 2;
  result.topRows(n - 1) += coefficients.bottomRows(n - 1) / 2;
  if (n > 1) result.row(1) += coefficients.row(0) / 2;
  return result;
}

SeriesBasis::SeriesBasis(int dimension, int degree)
    : layout_{dimension, degree, {}}, run_starts_(degree + 1, degree + 1), lines_(dimension) {
  for (int a = 0; a <= (dimension > 1 ? degree : 0); ++a) {
    for (int b = 0; b <= (dimension > 2 ? degree - a : 0); ++b) {
      run_starts_(a, b) = static_cast<int>(size());
      layout_.runs.push_back({{a, b}, degree - a - b + 1});
      Triple alpha{a, b, 0};
      for (int& last = alpha[dimension - 1]; last <= degree - a - b; ++last) {
        exponents_.push_back(alpha);
      }
    }
  }
  for (int axis = 0; axis < dimension; ++axis) {
    for (Triple alpha : exponents_) {
      const int length = degree + 1 - (alpha[0] + alpha[1] + alpha[2]);
      if (alpha[axis] != 0 || length == 1) continue;
      std::vector<int>& line = lines_[axis].emplace_back(length);
      for (; alpha[axis] < length; ++alpha[axis]) line[alpha[axis]] = index(alpha);
    }
  }
  for (const int upper : {0, 1}) {
    Matrix<double> h = Matrix<double>::Identity(kMostSeriesDegree + 1, kMostSeriesDegree + 1);
    for (int k = 1; k <= degree; ++k) {
      const Vector<double> twice = times_variable(h.col(k - 1)) + (2 * upper - 1) * h.col(k - 1);
      h.col(k) = k == 1 ? Vector<double>(twice / 2) : Vector<double>(twice - h.col(k - 2));
    }
    halves_[upper] = h.transpose();
    transposed_halves_[upper] = h;
  }
}

int SeriesBasis::index(const Triple& alpha) const {
  const int d = layout_.dimension;
  return run_starts_(d > 1 ? alpha[0] : 0, d > 2 ? alpha[1] : 0) + alpha[d - 1];
}

void SeriesBasis::to_parent(int side, std::span<double> moments) const {
  for (int axis = 0; axis < layout_.dimension; ++axis) {
    transform_lines(lines_[axis], halves_[side >> axis & 1].data(), moments.data());
  }
}

void SeriesBasis::to_child(int side, std::span<double> series) const {
  for (int axis = 0; axis < layout_.dimension; ++axis) {
    transform_lines(lines_[axis], transposed_halves_[side >> axis & 1].data(), series.data());
  }
}

}  // namespace radialis::detail
