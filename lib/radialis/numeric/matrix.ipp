#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/matrix.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis {

template <Real T>
Matrix<T> product(const Matrix<T>& a, const Matrix<T>& b) {
  require(a.cols() == b.rows(), "cannot multiply {} columns by {} rows", a.cols(), b.rows());
  if constexpr (std::floating_point<T>) {
    return a * b;
  } else {
    return transposed_product<T>(a.transpose(), b);
  }
}

template <Real T>
Matrix<T> transposed_product(const Matrix<T>& a, const Matrix<T>& b) {
  require(a.rows() == b.rows(), "cannot multiply {} columns by {} rows", a.rows(), b.rows());
  Matrix<T> result(a.cols(), b.cols());
  constexpr Index kColumnsPerTask = 64;  // Wide enough for a blocked product.
  parallel_for(a.cols(), kColumnsPerTask, [&](Index begin, Index end) {
    if constexpr (std::floating_point<T>) {
      result.middleRows(begin, end - begin).noalias() =
          a.middleCols(begin, end - begin).transpose() * b;
    } else {
      for (Index i = begin; i < end; ++i) {
        for (Index j = 0; j < b.cols(); ++j) result(i, j) = a.col(i).dot(b.col(j));
      }
    }
  });
  return result;
}

template <Real T>
T one_norm(const Matrix<T>& a) {
  Vector<T> sums(a.cols());
  for (Index j = 0; j < a.cols(); ++j) sums[j] = a.col(j).cwiseAbs().sum();
  return max_norm(sums);
}

RADIALIS_INSTANTIATE_FUNCTION(product)
RADIALIS_INSTANTIATE_FUNCTION(transposed_product)
RADIALIS_INSTANTIATE_FUNCTION(one_norm)

}  // namespace radialis
