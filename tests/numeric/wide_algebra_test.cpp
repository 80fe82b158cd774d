// Products and solves in Quad and Mpfr, against sums in far more digits.

#include "radialis/numeric/cholesky.hpp"
#include "radialis/numeric/detail/gathered_dot.hpp"
#include "radialis/numeric/detail/wide_factors.hpp"
#include "radialis/numeric/lu.hpp"
#include "support/wide.hpp"

namespace radialis {
namespace {

using detail::WideFloat;

/// The largest error of an entry of `c = a b`, in roundings of that entry of `|a| |b|`.
template <Real T>
double product_error(const Matrix<T>& a, const Matrix<T>& b, const Matrix<T>& c) {
  double worst = 0;
  for (Index i = 0; i < c.rows(); ++i) {
    for (Index j = 0; j < c.cols(); ++j) {
      WideFloat sum = exact(T(0));
      WideFloat size = sum;
      for (Index k = 0; k < a.cols(); ++k) {
        const WideFloat term = exact(a(i, k)) * exact(b(k, j));
        sum += term;
        size += modulus(term);
      }
      worst = std::max(worst, roundings_off(c(i, j), sum, size));
    }
  }
  return worst;
}

/// With entries over `spread` binades, of which a fifth are zero.
template <Real T>
Matrix<T> graded_matrix(Index rows, Index columns, int spread, std::uint64_t seed) {
  Random random(seed + 100);
  Matrix<T> a = full_random_matrix<T>(rows, columns, seed);
  for (T& entry : a.reshaped()) {
    entry = random.below(5) == 0 ? T(0) : ldexp(entry, int(random.below(spread + 1)) - spread / 2);
  }
  return a;
}

template <Real T>
Matrix<T> definite_matrix(Index n) {
  const Matrix<T> root = full_random_matrix<T>(n + 9, n, 3);
  return transposed_product(root, root);
}

TEST(WideProducts, AreRightEntryByEntryAtAnyExponents) {
  on_each_instruction_set([] {
    in_wide_precisions(
        []<Real T>() {
          for (const int spread : {0, 100, 500, 9000}) {
            const Matrix<T> a = graded_matrix<T>(19, 18, spread, 1);
            for (const Index columns : {1, 9}) {
              const Matrix<T> b = graded_matrix<T>(18, columns, spread, 2);
              EXPECT_LT(product_error(a, b, product(a, b)), 3) << spread;
              EXPECT_LT(product_error(a, b, transposed_product<T>(a.transpose(), b)), 3) << spread;
            }
          }
        },
        {58, 160});
  });
}

TEST(WideProducts, HaveSumsLongerThanABlockOfResidues) {
  in_wide_precisions(
      []<Real T>() {
        // Entries of one sign and nearly all bits set make the largest sums.
        const Matrix<T> a = Matrix<T>::Constant(9, 600, 1 - epsilon<T>());
        const Matrix<T> b = -a.transpose();
        EXPECT_LT(product_error(a, b, product(a, b)), detail::words_for<T>() > 0 ? 1 : 3);
        const Matrix<T> wide = full_random_matrix<T>(9, 300, 1);
        const Matrix<T> square = full_random_matrix<T>(9, 9, 2);
        EXPECT_LT(product_error(square, wide, product(square, wide)), 3);
      },
      {131, 160, 700});
}

TEST(WideProducts, PassOnInfinityAndNaN) {
  in_wide_precisions(
      []<Real T>() {
        Matrix<T> a = Matrix<T>::Ones(12, 12);
        a(0, 3) = infinity<T>();
        a(1, 4) = std::nan("");
        for (const Index columns : {1, 12}) {
          const Matrix<T> c = product<T>(a, Matrix<T>::Ones(12, columns));
          EXPECT_EQ(c(0, 0), infinity<T>());
          EXPECT_TRUE(isnan(c(1, 0)));
          EXPECT_EQ(c(2, 0), 12);
        }
      },
      {50, 160});
}

TEST(WideProducts, OfSparseRowsOfAnyLengthAreRight) {
  on_each_instruction_set([] {
    in_wide_precisions([]<Real T>() {
      Matrix<T> a = graded_matrix<T>(40, 21, 3000, 1);
      for (Index j = 0; j < a.cols(); ++j) a.col(j).head(2 * j).setZero();
      const Vector<T> x = graded_matrix<T>(40, 1, 3000, 2);
      const SparseMatrix<T> sparse = a.sparseView(0, 0);
      const Vector<T> y = detail::column_dots(sparse, x);
      EXPECT_LT(product_error<T>(a.transpose(), x, y), 3);
      const auto kept = detail::kept_rows_for<T>();
      for (int use = 0; use < 3; ++use) EXPECT_EQ(detail::column_dots(sparse, x, kept.get()), y);
      // Kept weights of one precision do not serve another.
      const ScopedDigits more(131);
      const Vector<T> wider = detail::column_dots(sparse, x);
      EXPECT_EQ(detail::column_dots(sparse, x, kept.get()), wider);
    });
  });
}

TEST(WideFactors, LeaveResidualsOfAFewRoundings) {
  on_each_instruction_set([] {
    in_wide_precisions([]<Real T>() {
      // On both sides of a strip and of a panel.
      for (const Index n : {1, 2, 9, 70}) {
        const Matrix<T> b = full_random_matrix<T>(n, n < 10 ? 18 : 2, 2);
        const Matrix<T> a = full_random_matrix<T>(n, n, 1) * ldexp(T(1), 4000);
        const detail::WideFactors<T> factors(a, detail::Factorisation::kPivoted);
        EXPECT_EQ(factors.in_multiword(), detail::words_for<T>() > 0);
        const double most = factors.in_multiword() ? 1 : 10;
        EXPECT_LT(product_error(a, factors.solve(b), b), most) << n;
        const Matrix<T> definite = definite_matrix<T>(n);
        Matrix<T> lower = definite;
        for (Index j = 1; j < n; ++j) lower.col(j).head(j).setConstant(std::nan(""));
        EXPECT_LT(product_error(definite, Cholesky<T>(lower).solve(b), b), most) << n;
      }
    });
  });
}

TEST(WideFactors, GiveTheConditionAndDeterminantThatDoubleGives) {
  const Matrix<double> a = random_matrix<double>(75, 75, 5);
  const Matrix<double> definite = transposed_product(a, a);
  in_wide_precisions(
      [&]<Real T>() {
        const Lu<T> lu(a.cast<T>());
        EXPECT_NEAR(to_double(lu.condition()) / Lu<double>(a).condition(), 1, 1e-9);
        EXPECT_NEAR(to_double(lu.determinant()) / Lu<double>(a).determinant(), 1, 1e-9);
        EXPECT_NEAR(to_double(Cholesky<T>(definite.cast<T>()).condition()) /
                        Cholesky<double>(definite).condition(),
                    1, 1e-6);
      },
      {50, 160});
}

TEST(WideFactors, SolveHilbertSystemsToTheDigitsThatTheirConditionLeaves) {
  in_wide_precisions([]<Real T>() {
    const Index n = precision_digits<T>() * 10 / 17;
    Matrix<T> a(n, n);
    for (Index k = 0; k < a.size(); ++k) a(k) = 1 / T(1 + k % n + k / n);
    // The inverse has n^2 in its corner.
    const Matrix<T> b = Vector<T>::Unit(n, 0);
    const Lu<T> lu(a);
    EXPECT_GT(lu.condition() * sqrt(epsilon<T>()), 1);
    EXPECT_LT(abs(lu.solve(b)(0) / (n * n) - 1), lu.condition() * epsilon<T>());
    EXPECT_LT(abs(Cholesky<T>(a).solve(b)(0) / (n * n) - 1), lu.condition() * epsilon<T>());
  });
}

TEST(WideFactors, KeepEntriesThatADoubleWouldLose) {
  in_wide_precisions(
      []<Real T>() {
        // Each unknown is minus the one before, times the entry below the diagonal.
        for (const int exponent : {-30, -200, -1200}) {
          const Index n = 12;
          const T small = ldexp(T(1) / 3, exponent);
          Matrix<T> a = Matrix<T>::Identity(n, n);
          a.diagonal(-1).setConstant(small);
          const Matrix<T> x = Lu<T>(a).solve(Vector<T>::Unit(n, 0));
          for (int i = 0; i < n; ++i) {
            EXPECT_LT(in_epsilons<T>(x(i) / integer_power<T>(-small, i) - 1), n) << exponent;
          }
          // A right-hand side alone can be out of range, and so can a pivot.
          Matrix<T> b = Matrix<T>::Ones(n, 1);
          b(3) = small;
          EXPECT_EQ(Lu<T>(Matrix<T>::Identity(n, n)).solve(b)(3), small);
          const Lu<T> graded(Matrix<T>(b.col(0).asDiagonal()));
          EXPECT_EQ(graded.determinant(), small);
          EXPECT_LT(in_epsilons<T>(graded.solve_unchecked(b)(3) - 1), 1);
        }
      },
      {50, 131});
}

TEST(WideFactors, FindSingularAndIndefiniteMatrices) {
  in_wide_precisions(
      []<Real T>() {
        Matrix<T> a = definite_matrix<T>(70);
        Matrix<T> singular = a;
        singular.row(66) = singular.row(3);
        EXPECT_TRUE(Lu<T>(singular).singular());
        singular.col(5).setZero();
        EXPECT_EQ(Lu<T>(singular).condition(), infinity<T>());
        EXPECT_EQ(Lu<T>(singular).determinant(), 0);
        EXPECT_FALSE(Cholesky<T>(Matrix<T>::Zero(3, 3)).definite());
        a(68, 68) = 0;
        EXPECT_FALSE(Cholesky<T>(a).definite());
      },
      {50, 160});
}

TEST(DenseFactors, FindEqualRowsWhereverTheyAre) {
  const auto check = []<Real T>() {
    for (int seed = 0; seed < (detail::Wide<T> ? 30 : 200); ++seed) {
      Random random(seed);
      const Index n = 50;
      const Matrix<T> root = full_random_matrix<T>(n, n, seed);
      Matrix<T> a = root + root.transpose();
      if (seed % 2 == 0) a.diagonal().array() += T(20);
      const Index one = random.below(n / 2);
      const Index other = one + 2 + 2 * random.below(n / 4);
      a.row(other) = a.row(one);
      a.col(other) = a.col(one);
      EXPECT_TRUE(Lu<T>(a).singular()) << seed;
      EXPECT_GT(Cholesky<T>(a).condition() * epsilon<T>(), 1) << seed;
    }
  };
  check.operator()<double>();
  in_wide_precisions(check, {50, 160});
}

TEST(WideAlgebra, AnswersInTheWorkingPrecisionForDataOfFewerDigits) {
  const Matrix<Mpfr> b = [] {
    const ScopedDigits fewer(20);
    return Matrix<Mpfr>(Matrix<Mpfr>::Ones(1, 1));
  }();
  for (const int digits : {21, 100, 160}) {
    const ScopedDigits scope(digits);
    const Matrix<Mpfr> a = Matrix<Mpfr>::Constant(1, 1, 3);
    EXPECT_LT(in_epsilons<Mpfr>(3 * Lu<Mpfr>(a).solve(b)(0) - 1), 2);
    EXPECT_LT(in_epsilons<Mpfr>(3 * Cholesky<Mpfr>(a).solve(b)(0) - 1), 2);
    EXPECT_LT(in_epsilons<Mpfr>(product<Mpfr>(a / Mpfr(9), b)(0) * 3 - 1), 2);
  }
}

TEST(WideAlgebra, DoesNotDependOnTheThreads) {
  in_wide_precisions(
      []<Real T>() {
        const Matrix<T> a = full_random_matrix<T>(150, 150, 1);
        const Matrix<T> b = full_random_matrix<T>(150, 40, 2);
        const Matrix<T> definite = definite_matrix<T>(150);
        expect_same_on_any_threads<T>([&] { return product(a, b); });
        expect_same_on_any_threads<T>([&] { return product<T>(a, b.col(0)); });
        expect_same_on_any_threads<T>([&] { return Lu<T>(a).solve(b); });
        expect_same_on_any_threads<T>([&] { return Cholesky<T>(definite).solve(b); });
      },
      {50, 160});
}

}  // namespace
}  // namespace radialis
