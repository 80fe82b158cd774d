#include "fixtures.hpp"
#include "radialis/certify/roots.hpp"
#include "radialis/certify/spectrum.hpp"
#include "support/threads.hpp"

namespace radialis::certify {
namespace {

TEST(Balls, WorkersTakeTheCallersBits) {
  for (const int bits : {64, 1000}) {
    const ScopedBits scope(bits);
    EXPECT_EQ(on_each_worker(working_bits), std::set{bits});
  }
}

TEST(Balls, ContainExactAnswersEvenAtFewBits) {
  Random random(1);
  for (const int bits : {4, 20, 200}) {
    const ScopedBits scope(bits);
    for (int trial = 0; trial < 200; ++trial) {
      const Rational a = random_fraction(random);
      const Rational b = random_fraction(random);
      const Ball x = (Ball(a) * b - a) / (Ball(b) * b + 20);
      const Rational exact = (a * b - a) / (b * b + 20);
      ASSERT_TRUE(x.contains(exact));
      if (!x.finite()) continue;
      EXPECT_TRUE(x.lower() <= exact && exact <= x.upper());
      EXPECT_TRUE(sqrt(Ball(a * a)).contains(abs(a)));
    }
  }
  EXPECT_EQ(working_bits(), 256);
}

TEST(Balls, WithoutMeaningHaveNoSign) {
  for (const Ball& x : {1 / Ball(0), log(Ball(-1)), sqrt(Ball(-1)), max(Ball::unknown(), 1),
                        pow(Jet::variable(0, 2), -1)[0], Jet::variable(1, 2)[2]}) {
    EXPECT_FALSE(x.finite() || x.positive() || x.negative());
    EXPECT_ERROR(NumericalFailure, "unbounded", x.upper());
  }
}

TEST(Balls, DecimalsRoundOutwards) {
  EXPECT_EQ(decimal_text(2_q / 3, 3, Rounding::kDown), "0.666");
  EXPECT_EQ(decimal_text(1_q / 3, 3, Rounding::kUp), "0.334");
  EXPECT_EQ(decimal_text(-1e-30_q / 3, 3, Rounding::kDown), "-3.34e-31");
  EXPECT_EQ(decimal_text(1 + 1e-60_q, 3, Rounding::kUp), "1.01");
  EXPECT_EQ(decimal_text(0.5_q, 17, Rounding::kUp), "0.5");
}

TEST(Jets, HoldTheCoefficientsOfAShiftedPolynomial) {
  const RationalPolynomial p{1, -3, 1_q / 7, 0, 5};
  const Jet f = compose(p, Jet::variable(2_q / 3, 6));
  for (int k = 0; k < 6; ++k) EXPECT_TRUE(f[k].contains(p.shifted(2_q / 3).coefficient(k)));
  EXPECT_GT(f[2].accurate_bits(), 240);
}

TEST(Roots, AreCountedAsTheyWerePlanted) {
  Random random(2);
  for (int trial = 0; trial < 100; ++trial) {
    std::map<Rational, int> roots;
    RationalPolynomial p{1, 0, 3};
    for (int k = 0; k < 7; ++k) {
      const Rational root = Rational(random.below(13) - 4) / 2;
      ++roots[root];
      p = p * RationalPolynomial{-root, 1};
    }
    const Rational a = Rational(random.below(8) - 4) / 2;
    const Rational b = a + Rational(random.below(4) + 1) / 2;
    int inside = 0;
    std::vector<Rational> changes;
    for (const auto& [root, multiplicity] : roots) {
      if (a < root && root <= b) ++inside;
      const Rational cell = (is_integer(root) ? root : root + 0.5_q) - 1;
      if (root > 0 && multiplicity % 2 == 1 && (changes.empty() || changes.back() != cell)) {
        changes.push_back(cell);
      }
    }
    bool nonnegative = true;
    for (Rational x = a; x <= b; x += 0.25_q) nonnegative = nonnegative && p(x) >= 0;
    EXPECT_EQ(count_roots(p, a, b), inside);
    EXPECT_TRUE(sign_changes(p) == changes);
    EXPECT_EQ(nonnegative_on(p, a, b), nonnegative);
  }
  EXPECT_ERROR(InvalidInput, "zero polynomial", count_roots({}, 0, 1));
}

TEST(RigorousSolves, EncloseTheExactSolution) {
  Random random(3);
  for (int n = 1; n <= 14; ++n) {
    const RationalMatrix a = random_fractions(n, n, random);
    const RationalMatrix x = random_fractions(n, 2, random);
    if (determinant(a) == 0) continue;
    EXPECT_TRUE(solve(a, a * x) == x);
    const ScopedBits bits(40);
    const BallMatrix enclosure = solve(enclose(a), enclose(a * x)).value();
    for (int k = 0; k < 2 * n; ++k) EXPECT_TRUE(enclosure.entries()[k].contains(x.entries()[k]));
  }
}

TEST(RigorousSolves, NeverCertifyASingularSystem) {
  Random random(4);
  for (int n = 2; n <= 14; ++n) {
    const RationalMatrix factor = random_fractions(n, n - 1, random);
    const RationalMatrix a = factor * factor.transposed();
    EXPECT_FALSE(solve(a, RationalMatrix::identity(n)));
    for (const int bits : {10, 53, 300}) {
      const ScopedBits scope(bits);
      EXPECT_FALSE(solve(enclose(a), BallMatrix::identity(n)));
      EXPECT_FALSE(inertia(enclose(a)));
      EXPECT_FALSE(condition_number(enclose(a)).finite());
    }
  }
}

/// `Q D Q^T` for a rational reflection `Q`.
RationalMatrix with_eigenvalues(const std::vector<Rational>& d, Random& random) {
  const int n = static_cast<int>(d.size());
  RationalMatrix v = random_fractions(n, 1, random);
  v(0, 0) = 1;
  const Rational norm = (v.transposed() * v)(0, 0);
  const RationalMatrix q(
      n, n, [&](int i, int j) { return (i == j ? 1 : 0) - 2 * v(i, 0) * v(j, 0) / norm; });
  return q * RationalMatrix(n, n, [&](int i, int j) { return i == j ? d[i] : 0_q; }) * q;
}

TEST(RigorousSpectra, HoldThePlantedEigenvalues) {
  Random random(5);
  for (int trial = 0; trial < 10; ++trial) {
    std::vector<Rational> d{-10 - trial, -1, -1, 1e-30_q, 1_q / 3, 15};
    const RationalMatrix exact = with_eigenvalues(d, random);
    const BallMatrix a = enclose(exact);
    EXPECT_TRUE((inertia(exact) == Inertia{3, 3, 0}));
    EXPECT_TRUE((inertia(a) == Inertia{3, 3, 0}));
    for (int k = 0; k < 6; ++k) {
      EXPECT_TRUE(eigenvalue(a, k).contains(d[k]));
      EXPECT_LT(relative_width(eigenvalue(a, k)), 1e-11);
    }
    EXPECT_TRUE(condition_number(a).contains(std::max(15, 10 + trial) * 1e30_q));
    EXPECT_LT(relative_width(condition_number(a)), 1e-11);
    d[1] = d[2] = 0;
    EXPECT_TRUE((inertia(with_eigenvalues(d, random)) == Inertia{3, 1, 2}));
  }
}

TEST(RigorousSpectra, CopeWithAZeroDiagonal) {
  // A distance matrix has one positive eigenvalue.
  const RationalMatrix a(7, 7, [](int i, int j) { return std::abs(i * i - j * j); });
  EXPECT_TRUE((inertia(a) == Inertia{1, 6, 0}));
  EXPECT_TRUE((inertia(enclose(a)) == Inertia{1, 6, 0}));
  EXPECT_TRUE(spectral_norm(BallMatrix{{0, 1}, {1, 0}}).contains(1));
  EXPECT_ERROR(InvalidInput, "no eigenvalue number 7", eigenvalue(enclose(a), 7));
}

}  // namespace
}  // namespace radialis::certify
