#pragma once

#include <vector>

#include "radialis/numeric/error.hpp"
#include "radialis/numeric/matrix.hpp"

namespace radialis::detail {

/// Throws `InvalidInput` unless `values` has a row per node, a column, and finite entries.
template <Real T>
void require_values(const Matrix<T>& values, Index nodes) {
  require(values.rows() == nodes, "there are {} values for {} nodes", values.rows(), nodes);
  require(values.cols() > 0, "there is no column of values to interpolate");
  require(isfinite(max_norm(values)), "the data hold an infinite or NaN value");
}

/// A power of two for each column of values, about its largest modulus. Work in these units rounds
/// exactly as in the given ones, but its sums and squares neither overflow nor underflow.
template <Real T>
class ValueUnits {
 public:
  explicit ValueUnits(const Matrix<T>& values) : exponents_(values.cols()) {
    using std::frexp;
    for (Index j = 0; j < values.cols(); ++j) frexp(max_norm(values.col(j)), &exponents_[j]);
  }

  [[nodiscard]] Matrix<T> divided(Matrix<T> values) const { return shifted(std::move(values), -1); }
  [[nodiscard]] Matrix<T> restored(Matrix<T> values) const { return shifted(std::move(values), 1); }

  /// Two rows whose product is the units to the power `sign`, which may be beyond the range of `T`.
  [[nodiscard]] Matrix<T> factors(int sign) const {
    Matrix<T> halves(2, std::ssize(exponents_));
    for (Index j = 0; j < halves.cols(); ++j) {
      const int half = sign * exponents_[j] / 2;
      halves(0, j) = ldexp(T(1), half);
      halves(1, j) = ldexp(T(1), sign * exponents_[j] - half);
    }
    return halves;
  }

 private:
  [[nodiscard]] Matrix<T> shifted(Matrix<T> values, int sign) const {
    const Matrix<T> halves = factors(sign);
    for (Index j = 0; j < values.cols(); ++j) {
      values.col(j) *= halves(0, j);
      values.col(j) *= halves(1, j);
    }
    return values;
  }

  std::vector<int> exponents_;
};

}  // namespace radialis::detail
