#include "radialis/numeric/detail/blocked_elimination.hpp"

#include "radialis/numeric/detail/elimination.hpp"
#include "radialis/numeric/detail/wide_product.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::detail {
namespace {

/// Overwrites `b` with `L^-1 b`, for the unit lower triangle of `a`.
template <Wide T>
void solve_lower(const ConstBlock<T>& a, Block<T> b) {
  const Index top = a.rows() / 2;
  const Index bottom = a.rows() - top;
  if (top == 0) return;
  solve_lower<T>(a.topLeftCorner(top, top), b.topRows(top));
  subtract_block_product<T>(b.bottomRows(bottom), a.bottomLeftCorner(bottom, top), b.topRows(top));
  solve_lower<T>(a.bottomRightCorner(bottom, bottom), b.bottomRows(bottom));
}

template <Wide T>
void solve_upper(const ConstBlock<T>& a, Block<T> b) {
  const Index top = a.rows() / 2;
  const Index bottom = a.rows() - top;
  if (top == 0) {
    for (Index j = 0; j < b.cols(); ++j) b(0, j) /= a.coeffRef(0, 0);
    return;
  }
  solve_upper<T>(a.bottomRightCorner(bottom, bottom), b.bottomRows(bottom));
  subtract_block_product<T>(b.topRows(top), a.topRightCorner(top, bottom), b.bottomRows(bottom));
  solve_upper<T>(a.topLeftCorner(top, top), b.topRows(top));
}

template <Wide T>
void divide_below_pivot(Matrix<T>& a, Index k) {
  constexpr Index kQuotientsPerTask = 256;
  parallel_for(a.rows() - k - 1, kQuotientsPerTask, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) a(k + 1 + i, k) /= a(k, k);
  });
}

/// Of the `width` columns from `k` on, from which the earlier ones have been eliminated.
template <Wide T>
bool factor_columns(Matrix<T>& a, Index k, Index width, std::vector<int>& swaps) {
  const Index n = a.rows();
  if (width == 1) {
    Index pivot = k;
    for (Index i = k + 1; i < n; ++i) {
      if (exceeds_in_modulus(a(i, k), a(pivot, k))) pivot = i;
    }
    swaps[k] = static_cast<int>(pivot);
    if (a(pivot, k) == 0) return false;
    for (Index j = 0; j < n && pivot != k; ++j) a(k, j).swap(a(pivot, j));
    divide_below_pivot(a, k);
    return true;
  }
  const Index left = width / 2;
  const Index right = width - left;
  const Index middle = k + left;
  const bool regular = factor_columns(a, k, left, swaps);
  solve_lower<T>(a.block(k, k, left, left), a.block(k, middle, left, right));
  subtract_block_product<T>(a.block(middle, middle, n - middle, right),
                            a.block(middle, k, n - middle, left), a.block(k, middle, left, right));
  return factor_columns(a, middle, right, swaps) && regular;
}

template <Wide T>
bool factor_definite_columns(Matrix<T>& a, Index k, Index width) {
  const Index n = a.rows();
  if (width == 1) {
    if (!(a(k, k) > 0)) return false;
    for (Index i = k + 1; i < n; ++i) a(k, i) = a(i, k);
    divide_below_pivot(a, k);
    return true;
  }
  const Index left = width / 2;
  if (!factor_definite_columns(a, k, left)) return false;
  // In bands, each from its diagonal down, so that little is spent above the diagonal.
  constexpr Index kBand = 128;
  for (Index j = k + left; j < k + width; j += kBand) {
    const Index band = std::min(kBand, k + width - j);
    subtract_block_product<T>(a.block(j, j, n - j, band), a.block(j, k, n - j, left),
                              a.block(k, j, left, band));
  }
  return factor_definite_columns(a, k + left, width - left);
}

}  // namespace

template <Wide T>
bool factor_by_blocks(Matrix<T>& a, std::vector<int>& swaps) {
  constexpr Index kLeastForBlocks = 48;
  if (a.rows() < kLeastForBlocks) {
    T scratch = 0;
    eliminate(a, swaps, scratch);
    return (a.diagonal().array() != T(0)).all();
  }
  swaps.resize(a.rows());
  return factor_columns(a, 0, a.rows(), swaps);
}

template <Wide T>
bool factor_definite_by_blocks(Matrix<T>& a) {
  // Only the lower triangle was given, but the bands also pass over the upper one.
  for (Index j = 1; j < a.cols(); ++j) a.col(j).head(j).setZero();
  return factor_definite_columns(a, 0, a.rows());
}

template <Wide T>
void solve_by_blocks(const Matrix<T>& factors, Matrix<T>& b) {
  solve_lower<T>(factors, b);
  solve_upper<T>(factors, b);
}

template decltype(factor_by_blocks<Quad>) factor_by_blocks<Quad>;
template decltype(factor_by_blocks<Mpfr>) factor_by_blocks<Mpfr>;
template decltype(factor_definite_by_blocks<Quad>) factor_definite_by_blocks<Quad>;
template decltype(factor_definite_by_blocks<Mpfr>) factor_definite_by_blocks<Mpfr>;
template decltype(solve_by_blocks<Quad>) solve_by_blocks<Quad>;
template decltype(solve_by_blocks<Mpfr>) solve_by_blocks<Mpfr>;

}  // namespace radialis::detail
