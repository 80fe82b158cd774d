#include "radialis/numeric/iterative.hpp"
#include "radialis/numeric/qr.hpp"
#include "radialis/numeric/sparse_qr.hpp"
#include "radialis/numeric/threads.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

/// The five-point `-laplacian + wind d/dx` on a square grid, with `diagonal` in place of 4.
SparseMatrix<double> five_point_matrix(int side, double wind, double diagonal = 4) {
  SparseMatrix<double> a(side * side, side * side);
  a.reserve(Eigen::VectorXi::Constant(a.cols(), 5));
  for (int i = 0; i < a.rows(); ++i) {
    a.insert(i, i) = diagonal;
    if (i % side > 0) a.insert(i, i - 1) = -1 - wind / side;
    if (i % side < side - 1) a.insert(i, i + 1) = -1 + wind / side;
    if (i >= side) a.insert(i, i - side) = -1;
    if (i + side < a.rows()) a.insert(i, i + side) = -1;
  }
  a.makeCompressed();
  return a;
}

TEST(Iterative, NeedsFewIterationsOnEveryGrid) {
  for (const int side : {5, 40, 200}) {
    const SparseMatrix<double> a = five_point_matrix(side, 5);
    const Vector<double> x = random_matrix<double>(a.rows(), 1, side);
    const IterativeSolution solution = IterativeSolver(a).solve(a * x);
    EXPECT_LT(max_norm(solution.x - x), 1e-8);
    EXPECT_LE(solution.residual, 1e-12);
    EXPECT_LT(solution.iterations, 20);
  }
}

TEST(Iterative, RestartsAndTakesAGuess) {
  const SparseMatrix<double> a = five_point_matrix(30, 0);
  const Vector<double> x = 1e200 * random_matrix<double>(a.rows(), 1, 1);
  const IterativeSolver solver(a, {.restart = 7, .preconditioner = Preconditioner::kIncompleteLu});
  const IterativeSolution solution = solver.solve(a * x);
  EXPECT_GT(solution.iterations, 7);
  EXPECT_LT(max_norm(solution.x - x) / 1e200, 1e-8);
  EXPECT_EQ(solver.solve(a * x, x).iterations, 0);
  EXPECT_EQ(max_norm(solver.solve(0 * x).x), 0);
}

TEST(Iterative, DoesNotDependOnTheThreads) {
  const SparseMatrix<double> a = five_point_matrix(140, 3);
  const Vector<double> b = random_matrix<double>(a.rows(), 1, 2);
  const int before = thread_count();
  set_thread_count(1);
  const Vector<double> serial = IterativeSolver(a).solve(b).x;
  set_thread_count(2);
  EXPECT_TRUE(IterativeSolver(a).solve(b).x == serial);
  set_thread_count(before);
}

TEST(Iterative, ThrowsUnlessItConverges) {
  const SparseMatrix<double> a = five_point_matrix(40, 0);
  const Vector<double> b = Vector<double>::Ones(a.rows());
  EXPECT_ERROR(NumericalFailure, "did not converge",
               IterativeSolver(a, {.max_iterations = 2}).solve(b));
  // The lowest mode of this matrix is a null vector, and `b` is not orthogonal to it.
  const SparseMatrix<double> singular = five_point_matrix(40, 0, 4 * cos(pi<double>() / 41));
  EXPECT_ERROR(NumericalFailure, "did not converge", IterativeSolver(singular).solve(b));
  EXPECT_ERROR(InvalidInput, "has 3 rows", IterativeSolver(a).solve(b.head(3)));
  EXPECT_ERROR(InvalidInput, "tolerance", IterativeSolver(a, {.tolerance = 0}));
  EXPECT_ERROR(SingularMatrix, "row 0 is zero", IterativeSolver(SparseMatrix<double>(2, 2)));
}

/// A random matrix whose rows each have `width` entries near the diagonal, and `spread` apart.
template <Real T>
Matrix<T> random_band(Index rows, Index columns, int width, int spread, std::uint64_t seed) {
  Random random(seed);
  Matrix<T> a = Matrix<T>::Zero(rows, columns);
  for (Index i = 0; i < rows; ++i) {
    for (int k = 0; k < width; ++k) {
      a(i, (i * columns / rows + k * spread) % columns) =
          random.uniform<T>(-1, 1) + (k == 0 ? width : 0);
    }
  }
  return a;
}

template <Real T>
SparseMatrix<T> compressed(const Matrix<T>& dense) {
  SparseMatrix<T> a(dense.rows(), dense.cols());
  for (Index j = 0; j < dense.cols(); ++j) {
    a.startVec(j);
    for (Index i = 0; i < dense.rows(); ++i) {
      if (dense(i, j) != 0) a.insertBack(i, j) = dense(i, j);
    }
  }
  a.finalize();
  return a;
}

template <Real T>
class SparseLeastSquares : public testing::Test {};
TYPED_TEST_SUITE(SparseLeastSquares, Scalars);

TYPED_TEST(SparseLeastSquares, AgreeWithDenseQr) {
  using T = TypeParam;
  for (const auto& [rows, width] : {std::pair(70, 3), std::pair(150, 1), std::pair(280, 5)}) {
    const Matrix<T> a = random_band<T>(rows, 70, width, 2, rows);
    const Vector<T> b = random_matrix<T>(rows, 1, 7);
    const Vector<T> x = SparseQr<T>(compressed(a)).least_squares(b);
    EXPECT_LT(in_epsilons<T>(max_norm(x - Qr<T>(a).least_squares(b))), 200) << rows;
  }
}

TEST(SparseQr, AgreesWithDenseQrOnFrontsThatGoToLapack) {
  const Matrix<double> a = random_band<double>(900, 450, 40, 11, 3);
  const Vector<double> b = random_matrix<double>(900, 1, 4);
  const Vector<double> x = SparseQr<double>(compressed(a)).least_squares(b);
  EXPECT_LT(max_norm(x - Qr<double>(a).least_squares(b)), 1e-14);
}

TEST(SparseQr, SolvesWhatTheNormalEquationsCannot) {
  // Lauchli's matrix: its Gram matrix rounds to a singular one.
  const Matrix<double> a{{1, 1}, {1e-9, 0}, {0, 1e-9}};
  const Vector<double> x = SparseQr<double>(compressed(a)).least_squares(a.col(0) + 2 * a.col(1));
  EXPECT_NEAR(x[0], 1, 1e-6);
  EXPECT_NEAR(x[1], 2, 1e-6);
}

TEST(SparseQr, RefusesDependentColumns) {
  Matrix<double> a = random_band<double>(200, 100, 3, 1, 5);
  const Vector<double> b = Vector<double>::Ones(200);
  a.col(9) = a.col(8);
  EXPECT_ERROR(SingularMatrix, "sparse matrix", SparseQr<double>(compressed(a)).least_squares(b));
  a.col(9).setZero();
  EXPECT_ERROR(SingularMatrix, "is singular", SparseQr<double>(compressed(a)).least_squares(b));
  EXPECT_ERROR(InvalidInput, "at least as many rows", SparseQr<double>(SparseMatrix<double>(2, 3)));
}

}  // namespace
}  // namespace radialis
