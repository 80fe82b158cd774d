#include "radialis/numeric/blocks.hpp"
#include "radialis/numeric/detail/sparse_solver.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

template <class T>
class Gmres : public testing::Test {};
TYPED_TEST_SUITE(Gmres, Scalars);

TYPED_TEST(Gmres, NeedsNoMatrixAndKeepsTheDigitsOfItsType) {
  using T = TypeParam;
  // The identity and a third of a cyclic shift, whose condition number is at most 2.
  const detail::LinearOperator<T> a{[](const Vector<T>& x) {
    Vector<T> y = x;
    for (Index i = 0; i < x.size(); ++i) y[i] += x[(i + 1) % x.size()] / 3;
    return y;
  }};
  const Vector<T> x = random_matrix<T>(60, 1, 3);
  const auto solution = detail::gmres<T>(a, a.apply(x), {}, {.tolerance = 1e-300, .restart = 10});
  EXPECT_LT(in_epsilons<T>((solution.x - x).norm() / x.norm()), 20);
  EXPECT_GT(solution.iterations, 10);
}

/// Five-point differences for `-Laplacian u - shift u`.
SparseMatrix<double> shifted_differences(int side, double shift) {
  const int n = side * side;
  SparseMatrix<double> a(n, n);
  a.reserve(Eigen::VectorXi::Constant(n, 5));
  for (int i = 0; i < n; ++i) {
    a.insert(i, i) = 4 - shift;
    for (const int j : {i - side, i - 1, i + 1, i + side}) {
      if (j >= 0 && j < n) a.insert(i, j) = -1;
    }
  }
  a.makeCompressed();
  return a;
}

TEST(SparseSolver, FallsBackOnlyFromAnIterationOfItsOwnChoice) {
  const Vector<double> x = random_matrix<double>(3600, 1, 4);
  const SparseMatrix<double> definite = shifted_differences(60, 0);
  const detail::SparseSolver<double> iterating(definite, {"the matrix"});
  EXPECT_GT(iterating.solve(definite * x).iterations, 0);
  EXPECT_FALSE(iterating.condition());

  const SparseMatrix<double> indefinite = shifted_differences(60, 1.37);
  EXPECT_ERROR(NumericalFailure, "", IterativeSolver(indefinite).solve(indefinite * x));
  const detail::SparseSolver<double> choosing(indefinite, {"the matrix"});
  for (int again = 0; again < 2; ++again) {
    detail::LinearSolution<double> solution;
    const std::string warnings = warnings_of([&] { solution = choosing.solve(indefinite * x); });
    EXPECT_EQ(static_cast<bool>(contains(warnings, "solved directly")), again == 0);
    EXPECT_EQ(solution.iterations, 0);
    EXPECT_LT(max_norm(solution.x - x), choosing.condition().value() * epsilon<double>());
  }
}

TEST(Blocks, CoverEachIndexOnceAndInOrder) {
  for (const Index count : {0, 1, 6, 7, 8}) {
    for (const Index length : {Index{1}, Index{7}, std::numeric_limits<Index>::max()}) {
      Index next = 0;
      for_each_block(count, length, [&](Index begin, Index end) {
        EXPECT_TRUE(begin == next && begin < end && end - begin <= length);
        next = end;
      });
      EXPECT_EQ(next, count);
    }
  }
  EXPECT_ERROR(InvalidInput, "at least one index", for_each_block(1, 0, [](Index, Index) {}));
}

}  // namespace
}  // namespace radialis
