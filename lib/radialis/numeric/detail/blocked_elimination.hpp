#pragma once

#include <vector>

#include "radialis/numeric/detail/multiword_conversion.hpp"
#include "radialis/numeric/matrix.hpp"

// Elimination in `Quad` and `Mpfr` themselves, by halving the columns (Toledo 1997). Nearly all the
// work is then in products of blocks, which run on all threads, and in `Mpfr` on residues.

namespace radialis::detail {

/// `P A = L U` with a unit `L`, in place; row `i` is swapped with row `swaps[i]`. Returns whether
/// no pivot is zero. One that is stays on the diagonal.
template <Wide T>
bool factor_by_blocks(Matrix<T>& a, std::vector<int>& swaps);

/// The same without swaps, from the lower triangle of a symmetric matrix, so that `U = D L^T`.
/// Stops and returns false at a pivot that is not positive.
template <Wide T>
bool factor_definite_by_blocks(Matrix<T>& a);

/// Overwrites `b` with `U^-1 L^-1 b`.
template <Wide T>
void solve_by_blocks(const Matrix<T>& factors, Matrix<T>& b);

}  // namespace radialis::detail
