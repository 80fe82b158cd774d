// Sparse solves in Quad and Mpfr from factors in double.

#include "radialis/numeric/detail/refinement.hpp"
#include "radialis/numeric/lu.hpp"
#include "radialis/numeric/sparse_lu.hpp"
#include "radialis/numeric/sparse_qr.hpp"
#include "support/wide.hpp"

namespace radialis {
namespace {

/// Tridiagonal, with further rows that make it tall.
template <Real T>
SparseMatrix<T> banded_matrix(Index rows, Index n, const T& diagonal) {
  Random random(4);
  Matrix<T> a = Matrix<T>::Zero(rows, n);
  for (Index i = 0; i < rows; ++i) {
    for (Index j = std::max<Index>(i % n - 1, 0); j < std::min(i % n + 2, n); ++j) {
      a(i, j) = j == i ? diagonal : full_random<T>(random);
    }
  }
  return a.sparseView(0, 0);
}

TEST(Refinement, ReachesTheLastPlaceFromFactorsInDouble) {
  in_wide_precisions([]<Real T>() {
    for (const Index rows : {30, 45}) {
      const SparseMatrix<T> a = banded_matrix<T>(rows, 30, 3) * ldexp(T(1), -3000);
      const Vector<T> b = full_random_matrix<T>(rows, 1, 1);
      const auto refinement = detail::Refinement<T>::of(a, rows > 30, nullptr);
      ASSERT_TRUE(refinement);
      const std::optional<Vector<T>> x = refinement->refine(b);
      ASSERT_TRUE(x);
      const Matrix<T> dense = a;
      const Matrix<T> expected =
          Lu<T>(transposed_product(dense, dense)).solve(transposed_product<T>(dense, b));
      EXPECT_LT(in_epsilons<T>(max_norm(*x - expected) / max_norm(expected)), 20);
      EXPECT_FALSE(rows == 30 && refinement->pays());
      EXPECT_EQ(refinement->refine(Vector<T>::Zero(rows)), Vector<T>::Zero(30));
    }
  });
}

/// The identity beside a full block, which gives the factors enough fill for refinement to pay.
template <Real T>
Matrix<T> two_blocks(Index n) {
  Matrix<T> a = Matrix<T>::Zero(2 * n, 2 * n);
  a.topLeftCorner(n, n).setIdentity();
  a.bottomRightCorner(n, n) = full_random_matrix<T>(n, n, 1) + T(n) * Matrix<T>::Identity(n, n);
  return a;
}

TEST(Refinement, GivesSmallUnknownsAllTheirDigitsBesideLargeOnes) {
  in_wide_precisions(
      []<Real T>() {
        const Index n = 80;
        const Matrix<T> dense = two_blocks<T>(n);
        const SparseMatrix<T> a = dense.sparseView(0, 0);
        const SparseLu<T> lu(a);
        const SparseQr<T> qr(a);
        for (const bool least_squares : {false, true}) {
          ASSERT_TRUE(detail::words_for<T>() == 0 ||
                      detail::Refinement<T>::of(a, least_squares, nullptr)->pays());
        }
        // The first block is solved exactly at once. The last ratio is beyond a double's range.
        for (const int exponent : {-20, -130, -400, -3000}) {
          Vector<T> b = Vector<T>::Ones(2 * n);
          b.tail(n) = full_random_matrix<T>(n, 1, 2) * ldexp(T(1), exponent);
          const Vector<T> expected = Lu<T>(dense.bottomRightCorner(n, n)).solve(b.tail(n));
          for (const Vector<T>& x : {lu.solve(b), qr.least_squares(b)}) {
            EXPECT_LT(in_epsilons<T>(max_norm(x.tail(n) - expected) / max_norm(expected)), 50)
                << exponent;
          }
        }
      },
      {50});
}

TEST(Refinement, SettlesWhereUnknownsAreZero) {
  in_wide_precisions([]<Real T>() {
    const SparseMatrix<T> a = banded_matrix<T>(60, 60, 3);
    Vector<T> x = full_random_matrix<T>(60, 1, 1);
    x.segment(20, 20).setZero();
    const auto found =
        detail::Refinement<T>::of(a, false, nullptr)->refine(product<T>(Matrix<T>(a), x));
    ASSERT_TRUE(found);
    EXPECT_LT(in_epsilons<T>(max_norm(*found - x)), 20);
  });
}

TEST(Refinement, GivesWayWhereDoubleHasNoDigitOrNoRange) {
  in_wide_precisions(
      []<Real T>() {
        const T tiny = ldexp(T(1), -70);
        Matrix<T> close(2, 2);
        close << 1, 1, 1, 1 + tiny;
        EXPECT_FALSE(detail::Refinement<T>::of(close.sparseView(0, 0), false, nullptr));
        // The solution falls by over 2^70 from row to row.
        Matrix<T> a = two_blocks<T>(80);
        a.diagonal(-1).head(39).setConstant(-tiny / 3);
        const SparseMatrix<T> falling = a.sparseView(0, 0);
        const Vector<T> b = Vector<T>::Unit(160, 0);
        const auto refinement = detail::Refinement<T>::of(falling, false, nullptr);
        EXPECT_TRUE(detail::words_for<T>() == 0 || refinement->pays());
        EXPECT_FALSE(refinement->refine(b));
        EXPECT_LT(
            in_epsilons<T>(SparseLu<T>(falling).solve(b)[39] / integer_power<T>(tiny / 3, 39) - 1),
            40);
      },
      {50});
}

}  // namespace
}  // namespace radialis
