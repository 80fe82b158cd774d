#pragma once

#include "radialis/numeric/detail/elimination.hpp"
#include "radialis/numeric/detail/lapack.hpp"
#include "radialis/numeric/matrix.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::detail {

/// Overwrites `b` with `T^-1 b` or `T^-T b`, where `T` is the triangle `Mode` of the square `a`.
template <int Mode, bool Transposed = false, Real T>
void solve_triangular(const Matrix<T>& a, Matrix<T>& b) {
  if constexpr (std::same_as<T, double>) {
    if (lapack::pays_off(a.rows())) return lapack::solve_triangular(a, Mode, Transposed, b);
  }
  if (a.rows() == 0) return;
  constexpr Index kColumnsPerTask = 8;  // Few, since each is a whole solve.
  parallel_for(b.cols(), kColumnsPerTask, [&](Index begin, Index end) {
    [[maybe_unused]] T scratch = 0;
    for (Index j = begin; j < end; ++j) {
      if constexpr (!std::floating_point<T>) {
        substitute<Mode, Transposed>(a, &b(0, j), scratch);
      } else if constexpr (Transposed) {
        a.template triangularView<Mode>().transpose().solveInPlace(b.col(j));
      } else {
        a.template triangularView<Mode>().solveInPlace(b.col(j));
      }
    }
  });
}

/// Swaps row `i` with row `swaps[i]`, from the first on, or to `undo` that from the last.
template <Real T>
void swap_rows(Matrix<T>& b, const std::vector<int>& swaps, bool undo = false) {
  using std::swap;
  for (Index j = 0; j < b.cols(); ++j) {
    for (Index step = 0; step < std::ssize(swaps); ++step) {
      const Index i = undo ? std::ssize(swaps) - 1 - step : step;
      swap(b(i, j), b(swaps[i], j));
    }
  }
}

/// Overwrites `b` with `A^-T b`, where `P A = L U`.
template <Real T>
void solve_transposed_factors(const Matrix<T>& factors, const std::vector<int>& swaps,
                              Matrix<T>& b) {
  solve_triangular<Eigen::Upper, true>(factors, b);
  solve_triangular<Eigen::UnitLower, true>(factors, b);
  swap_rows(b, swaps, true);
}

}  // namespace radialis::detail
