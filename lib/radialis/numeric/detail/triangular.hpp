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

}  // namespace radialis::detail
