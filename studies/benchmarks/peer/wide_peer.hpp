#pragma once

#include "eigen_peer.hpp"
#include "radialis/numeric/matrix.hpp"

namespace peer {

/// Eigen on `Quad` and `Mpfr`, compiled with `-O3`. Points are the columns of a matrix, in the
/// plane.
template <radialis::Real T>
struct Wide {
  using Matrix = radialis::Matrix<T>;
  using Vector = radialis::Vector<T>;
  using Sparse = radialis::SparseMatrix<T>;

  static void weights(const Recipe& recipe, const Matrix& nodes, const Matrix& targets,
                      const int* table, T* out);
  static Matrix thin_plate_matrix(const Matrix& rows, const Matrix& columns);
  static Vector cholesky_solve(const Matrix& a, const Vector& b);
  static Vector sparse_product(const Sparse& a, const Vector& x);
  static Vector sparse_solve(const Sparse& a, const Vector& b);
};

}  // namespace peer
