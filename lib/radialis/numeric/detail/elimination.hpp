#pragma once

#include <vector>

#include "radialis/numeric/detail/in_place.hpp"
#include "radialis/numeric/matrix.hpp"

// Gaussian elimination for multiprecision types. Eigen's makes a temporary for every product and
// every sum; these loops make none.

namespace radialis::detail {

/// LU with partial pivoting of the leading square of `a`; row `i` is swapped with row `swaps[i]`.
/// Further columns are eliminated along with it. A zero pivot stays on the diagonal.
template <Real T>
void eliminate(Matrix<T>& a, std::vector<int>& swaps, T& scratch) {
  using std::swap;
  const Index n = a.rows();
  swaps.resize(n);
  for (Index k = 0; k < n; ++k) {
    Index pivot = k;
    for (Index i = k + 1; i < n; ++i) {
      if (exceeds_in_modulus(a(i, k), a(pivot, k))) pivot = i;
    }
    swaps[k] = static_cast<int>(pivot);
    if (a(pivot, k) == 0) continue;
    for (Index j = 0; j < a.cols() && pivot != k; ++j) swap(a(k, j), a(pivot, j));
    for (Index i = k + 1; i < n; ++i) a(i, k) /= a(k, k);
    for (Index j = k + 1; j < a.cols(); ++j) {
      for (Index i = k + 1; i < n; ++i) subtract_product(a(i, j), a(i, k), a(k, j), scratch);
    }
  }
}

/// Overwrites `x` with `T^-1 x` or `T^-T x`, where `T` is the triangle `Mode` of the leading square
/// of `a`.
template <int Mode, bool Transposed, Real T>
void substitute(const Matrix<T>& a, T* x, T& scratch) {
  constexpr bool kForward = ((Mode & Eigen::Lower) != 0) != Transposed;
  const Index n = a.rows();
  for (Index step = 0; step < n; ++step) {
    const Index k = kForward ? step : n - 1 - step;
    if constexpr ((Mode & Eigen::UnitDiag) == 0) x[k] /= a(k, k);
    for (Index i = kForward ? k + 1 : 0; i < (kForward ? n : k); ++i) {
      subtract_product(x[i], Transposed ? a(k, i) : a(i, k), x[k], scratch);
    }
  }
}

}  // namespace radialis::detail
