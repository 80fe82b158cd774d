#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCore>

#include "radialis/numeric/error.hpp"
#include "radialis/numeric/scalar.hpp"

namespace radialis {

template <Real T>
using Vector = Eigen::Matrix<T, Eigen::Dynamic, 1>;

template <Real T>
using Matrix = Eigen::Matrix<T, Eigen::Dynamic, Eigen::Dynamic>;

template <Real T>
using SparseMatrix = Eigen::SparseMatrix<T>;

/// `a b`. Generic code calls this and not Eigen's operator, which costs each translation unit
/// seconds to compile for each multiprecision type.
template <Real T>
Matrix<T> product(const Matrix<T>& a, const Matrix<T>& b);

/// `a^T b`.
template <Real T>
Matrix<T> transposed_product(const Matrix<T>& a, const Matrix<T>& b);

/// The largest modulus of an entry: 0 for an empty matrix, NaN if any entry is NaN.
template <class Derived>
requires Real<typename Derived::Scalar>
typename Derived::Scalar max_norm(const Eigen::MatrixBase<Derived>& a) {
  using T = typename Derived::Scalar;
  const auto& entries = a.eval();
  T largest = 0;
  for (Index i = 0; i < entries.size(); ++i) {
    T modulus = abs(entries.data()[i]);
    if (isnan(modulus)) return modulus;
    if (modulus > largest) largest = modulus;
  }
  return largest;
}

/// The largest sum of moduli over a column.
template <Real T>
T one_norm(const Matrix<T>& a);

}  // namespace radialis
