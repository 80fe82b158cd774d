#include "radialis/numeric/detail/in_place.hpp"
#include "radialis/numeric/detail/wide_product.hpp"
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
    return detail::wide_product(a, false, b);
  }
}

template <Real T>
Matrix<T> transposed_product(const Matrix<T>& a, const Matrix<T>& b) {
  require(a.rows() == b.rows(), "cannot multiply {} columns by {} rows", a.rows(), b.rows());
  if constexpr (detail::Wide<T>) {
    return detail::wide_product(a, true, b);
  } else {
    Matrix<T> result(a.cols(), b.cols());
    constexpr Index kColumnsPerTask = 64;  // Wide enough for a blocked product.
    parallel_for(a.cols(), kColumnsPerTask, [&](Index begin, Index end) {
      result.middleRows(begin, end - begin).noalias() =
          a.middleCols(begin, end - begin).transpose() * b;
    });
    return result;
  }
}

template <Real T>
T one_norm(const Matrix<T>& a) {
  Vector<T> sums(a.cols());
  constexpr Index kEntriesPerTask = 1 << 16;
  parallel_for(a.cols(), 1 + kEntriesPerTask / (1 + a.rows()), [&](Index begin, Index end) {
    for (Index j = begin; j < end; ++j) sums[j] = detail::sum_of_moduli(a.col(j).data(), a.rows());
  });
  return max_norm(sums);
}

RADIALIS_INSTANTIATE_FUNCTION(product)
RADIALIS_INSTANTIATE_FUNCTION(transposed_product)
RADIALIS_INSTANTIATE_FUNCTION(one_norm)

}  // namespace radialis
