#include "radialis/numeric/detail/lapack.hpp"
#include "radialis/numeric/detail/blas_room.hpp"

#include <cblas.h>
#include <lapacke.h>

#include "radialis/numeric/error.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::detail::lapack {

bool pays_off(Index n) {
  // A smaller matrix takes little time either way, and in the library's own code its rounding does
  // not depend on the number of threads.
  constexpr Index kLeastOrder = 400;
  return n >= kLeastOrder && !in_parallel_loop() && blas_has_room();
}

void factor_lu(Matrix<double>& a, std::vector<int>& swaps) {
  const int n = static_cast<int>(a.rows());
  swaps.resize(n);
  // A positive status only reports a zero pivot, which the caller finds on the diagonal.
  const int status = LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, n, a.data(), n, swaps.data());
  require<NumericalFailure>(status >= 0, "LAPACK rejected argument {} of dgetrf", -status);
  for (int& row : swaps) --row;
}

bool factor_cholesky(Matrix<double>& a) {
  const int n = static_cast<int>(a.rows());
  return LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', n, a.data(), n) == 0;
}

bool factor_banded_cholesky(Matrix<double>& band) {
  const int width = static_cast<int>(band.rows());
  return !in_parallel_loop() && blas_has_room() &&
         LAPACKE_dpbtrf_work(LAPACK_COL_MAJOR, 'L', static_cast<int>(band.cols()), width - 1,
                             band.data(), width) == 0;
}

void solve_triangular(const Matrix<double>& a, int mode, bool transposed, Matrix<double>& b) {
  const int n = static_cast<int>(a.rows());
  const auto triangle = (mode & Eigen::Lower) != 0 ? CblasLower : CblasUpper;
  const auto diagonal = (mode & Eigen::UnitDiag) != 0 ? CblasUnit : CblasNonUnit;
  const auto operation = transposed ? CblasTrans : CblasNoTrans;
  if (b.cols() == 1) {
    cblas_dtrsv(CblasColMajor, triangle, operation, diagonal, n, a.data(), n, b.data(), 1);
  } else {
    cblas_dtrsm(CblasColMajor, CblasLeft, triangle, operation, diagonal, n,
                static_cast<int>(b.cols()), 1, a.data(), n, b.data(), n);
  }
}

Matrix<double> product(const Matrix<double>& a, const Matrix<double>& b) {
  const int rows = static_cast<int>(a.rows());
  const int inner = static_cast<int>(a.cols());
  Matrix<double> c(rows, b.cols());
  cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, rows, static_cast<int>(b.cols()), inner, 1,
              a.data(), rows, b.data(), inner, 0, c.data(), rows);
  return c;
}

Vector<double> symmetric_eigenvalues(Matrix<double>& a) {
  const int n = static_cast<int>(a.rows());
  Vector<double> values(n);
  // The plain form first looks for NaN, with an index that overflows past the order 46,340.
  lapack_int whole = 0;
  // Beyond the cache, half of the usual reduction waits for memory. That in two stages does not.
  constexpr int kMostInCache = 2000;
  const auto routine = n <= kMostInCache ? LAPACKE_dsyevd_work : LAPACKE_dsyevd_2stage_work;
  const auto call = [&](double* work, lapack_int size) {
    return routine(LAPACK_COL_MAJOR, 'N', 'L', n, a.data(), n, values.data(), work, size, &whole,
                   1);
  };
  double best_size = 0;
  call(&best_size, -1);
  Vector<double> work(std::max<Index>(static_cast<Index>(best_size), 2 * n + 1));
  const int status = call(work.data(), static_cast<lapack_int>(work.size()));
  require<NumericalFailure>(status == 0, "the eigenvalues did not converge (dsyevd: {})", status);
  return values;
}

}  // namespace radialis::detail::lapack
