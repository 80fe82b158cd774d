#pragma once

#include <vector>

#include "radialis/numeric/matrix.hpp"

/// The LAPACK routines behind large factorisations in `double`.
namespace radialis::detail::lapack {

/// Whether a matrix of order `n` is worth handing to LAPACK. Inside a parallel loop it never is,
/// because the threads of BLAS must not nest in OpenMP's.
bool pays_off(Index n);

/// Overwrites `a` with its LU factors; row `i` was swapped with row `swaps[i]`.
void factor_lu(Matrix<double>& a, std::vector<int>& swaps);

/// Overwrites the lower triangle of `a` with its Cholesky factor; false if `a` is not definite.
bool factor_cholesky(Matrix<double>& a);

/// The same for the lower band of a matrix, whose diagonal `k` is row `k` of `band`. It is also
/// false if LAPACK cannot be called, as `pays_off` describes.
bool factor_banded_cholesky(Matrix<double>& band);

/// Overwrites `b` with `T^-1 b` or `T^-T b`, where `T` is the triangle `mode` of `a`: one of
/// `Eigen::Lower`, `Eigen::UnitLower` and `Eigen::Upper`.
void solve_triangular(const Matrix<double>& a, int mode, bool transposed, Matrix<double>& b);

/// `a b`, by the classical algorithm.
Matrix<double> product(const Matrix<double>& a, const Matrix<double>& b);

/// Eigenvalues of the symmetric `a`, ascending. Destroys `a`.
Vector<double> symmetric_eigenvalues(Matrix<double>& a);

}  // namespace radialis::detail::lapack
