#include "radialis/numeric/cholesky.hpp"
#include "radialis/numeric/lu.hpp"
#include "radialis/numeric/qr.hpp"
#include "radialis/numeric/sparse_lu.hpp"
#include "radialis/numeric/symmetric_eigen.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

template <class T>
class Factorisation : public testing::Test {};
TYPED_TEST_SUITE(Factorisation, Scalars);

template <Real T>
Matrix<T> hilbert(int n) {
  Matrix<T> a(n, n);
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j < n; ++j) a(i, j) = T(1) / (i + j + 1);
  }
  return a;
}

/// tridiag(-1, 2, -1), whose eigenvalues are 4 sin^2(k pi / (2n + 2)).
template <Real T>
Matrix<T> second_difference(int n) {
  Matrix<T> a = Matrix<T>::Zero(n, n);
  for (int i = 0; i < n; ++i) a(i, i) = 2;
  for (int i = 1; i < n; ++i) a(i, i - 1) = a(i - 1, i) = -1;
  return a;
}

TYPED_TEST(Factorisation, MatchesTheHilbertMatrixInClosedForm) {
  using T = TypeParam;
  const Lu<T> lu(hilbert<T>(4));
  EXPECT_NEAR(to_double(lu.condition()), 28375, 1e-6);
  EXPECT_NEAR(to_double(Cholesky<T>(hilbert<T>(4)).condition()), 28375, 1e-6);
  EXPECT_LT(in_epsilons<T>(lu.determinant() * 6048000 - 1), 28375);
  const Matrix<T> first_column{{16}, {-120}, {240}, {-140}};
  EXPECT_LT(in_epsilons(max_norm(lu.solve(Matrix<T>::Identity(4, 1)) - first_column)), 240 * 28375);
}

TYPED_TEST(Factorisation, SolvesRandomSystems) {
  using T = TypeParam;
  // Only double has a second path, LAPACK, for large matrices.
  for (const int n : {1, 2, 7, 40, std::same_as<T, double> ? 450 : 3}) {
    const Matrix<T> a = random_matrix<T>(n, n, n);
    const Matrix<T> x = random_matrix<T>(n, 2, n + 1);
    const Lu<T> lu(a);
    const T exact_condition = one_norm(a) * one_norm(lu.solve(Matrix<T>::Identity(n, n)));
    EXPECT_NEAR(to_double<T>(lu.condition() / exact_condition), 0.67, 0.34) << n;
    EXPECT_LT(in_epsilons(max_norm(lu.solve(product(a, x)) - x)), 2 * to_double(exact_condition));
    const Matrix<T> definite = transposed_product(a, a) + Matrix<T>::Identity(n, n);
    EXPECT_LT(in_epsilons(max_norm(Cholesky<T>(definite).solve(product(definite, x)) - x)), 20 * n);
    const SparseLu<T> sparse(a.sparseView(0, 0));
    EXPECT_NEAR(to_double<T>(sparse.condition() / lu.condition()), 1, 1e-6);
    EXPECT_LT(in_epsilons(max_norm(sparse.solve(product(a, x).col(0)) - x.col(0))),
              2 * to_double(exact_condition));
  }
}

TYPED_TEST(Factorisation, ReportsSingularity) {
  using T = TypeParam;
  const Matrix<T> rank_one{{1, 2}, {2, 4}};
  EXPECT_TRUE(Lu<T>(rank_one).singular());
  EXPECT_ERROR(SingularMatrix, "singular", Lu<T>(rank_one).solve(rank_one));
  EXPECT_ERROR(SingularMatrix, "singular",
               SparseLu<T>(rank_one.sparseView()).solve(rank_one.col(0)));
  EXPECT_ERROR(SingularMatrix, "the scalar type", Lu<T>(hilbert<T>(45)).solve(hilbert<T>(45)));
  EXPECT_ERROR(SingularMatrix, "the scalar type",
               Qr<T>(Matrix<T>{{1, 0}, {2, 0}}).least_squares(rank_one));
  EXPECT_FALSE(Cholesky<T>(Matrix<T>{{1, 2}, {2, 1}}).definite());
  EXPECT_ERROR(NumericalFailure, "infinite", Lu<T>(Matrix<T>::Constant(1, 1, infinity<T>())));
}

TYPED_TEST(Factorisation, QrSplitsTheSpace) {
  using T = TypeParam;
  const Matrix<T> a = random_matrix<T>(9, 4, 5);
  const Matrix<T> b = random_matrix<T>(9, 2, 6);
  const Qr<T> qr(a);
  const Matrix<T> residual = product(a, qr.least_squares(b)) - b;
  EXPECT_LT(in_epsilons(max_norm(transposed_product(a, residual))), 20);
  EXPECT_LT(in_epsilons(max_norm(transposed_product(qr.range(), residual))), 20);
  EXPECT_LT(in_epsilons(max_norm(transposed_product(a, qr.complement()))), 20);
  const Matrix<T> shortest = qr.minimum_norm(b.topRows(4));
  EXPECT_LT(in_epsilons(max_norm(transposed_product(a, shortest) - b.topRows(4))), 20);
  EXPECT_LT(in_epsilons(max_norm(transposed_product(qr.complement(), shortest))), 20);
}

TYPED_TEST(Factorisation, FindsKnownEigenvalues) {
  using T = TypeParam;
  for (const int n : {1, 12, std::same_as<T, double> ? 450 : 2}) {
    const Vector<T> values = symmetric_eigenvalues(second_difference<T>(n));
    for (int k = 1; k <= n; ++k) {
      EXPECT_LT(in_epsilons<T>(values[k - 1] - 4 * square<T>(sin(k * pi<T>() / (2 * n + 2)))), 40);
    }
  }
}

TEST(SymmetricEigenvalues, ConvergeWhenManyAreLargeAndRepeated) {
  // Compact kernels on a grid: the symmetries repeat eigenvalues, far above the largest entry.
  for (int side = 12; side <= 17; ++side) {
    const int n = side * side;
    Matrix<double> a(n, n);
    for (int k = 0; k < n * n; ++k) {
      const int across = k / n / side - k % n / side;
      const int along = k / n % side - k % n % side;
      a.data()[k] = square(std::max(0.0, 1 - std::hypot(across, along) / (side / 2.0)));
    }
    const Vector<double> values = symmetric_eigenvalues(a);
    EXPECT_NEAR(values.sum() / n, 1, 1e-13);
    EXPECT_NEAR(values.norm() / a.norm(), 1, 1e-13);
  }
}

}  // namespace
}  // namespace radialis
