#include "wide_peer.hpp"

#include <Eigen/SparseLU>

#include "stencil_weights.hpp"

namespace peer {

template <radialis::Real T>
void Wide<T>::weights(const Recipe& recipe, const Matrix& nodes, const Matrix& targets,
                      const int* table, T* out) {
  stencil_weights<2>(recipe, nodes.data(), targets.data(), targets.cols(), table, out);
}

template <radialis::Real T>
auto Wide<T>::thin_plate_matrix(const Matrix& rows, const Matrix& columns) -> Matrix {
  Matrix a(rows.cols(), columns.cols());
  for (Eigen::Index j = 0; j < a.cols(); ++j) {
    for (Eigen::Index i = 0; i < a.rows(); ++i) {
      a(i, j) = phi<Recipe::kThinPlate, T>((rows.col(i) - columns.col(j)).squaredNorm());
    }
  }
  return a;
}

template <radialis::Real T>
auto Wide<T>::cholesky_solve(const Matrix& a, const Vector& b) -> Vector {
  return a.llt().solve(b);
}

template <radialis::Real T>
auto Wide<T>::sparse_product(const Sparse& a, const Vector& x) -> Vector {
  return a * x;
}

template <radialis::Real T>
auto Wide<T>::sparse_solve(const Sparse& a, const Vector& b) -> Vector {
  return Eigen::SparseLU<Sparse>(a).solve(b);
}

template struct Wide<radialis::Quad>;
// For clang-tidy one copy is enough.
#ifndef __clang_analyzer__
template struct Wide<radialis::Mpfr>;
#endif

}  // namespace peer
