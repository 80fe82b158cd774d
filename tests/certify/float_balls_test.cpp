#include "fixtures.hpp"
#include "radialis/certify/closed_forms.hpp"
#include "radialis/certify/detail/float_matrix.hpp"
#include "radialis/certify/detail/kernel_table.hpp"

namespace radialis::certify {
namespace {

using detail::FloatBall;

bool holds(const FloatBall& outer, const Ball& inner) {
  return arb_contains(outer.ball().get(), inner.get()) != 0;
}

TEST(FloatBalls, ContainTheExactResultOfLongComputations) {
  Random random(1);
  for (const Rational& size : {1_q, 1e-200_q, 1e-330_q, 1e150_q}) {
    for (int trial = 0; trial < 50; ++trial) {
      Rational exact = size * random_fraction(random);
      FloatBall x{Ball(exact)};
      for (int k = 0; k < 30; ++k) {
        const Rational factor = random_fraction(random), term = size * random_fraction(random);
        exact = abs(exact * factor - term);
        x = abs(x * FloatBall(Ball(factor)) - FloatBall(Ball(term)));
        ASSERT_TRUE(x.finite() && x.ball().contains(exact));
        ASSERT_TRUE(Rational(x.lower()) <= exact && exact <= Rational(x.upper()));
      }
    }
  }
  const FloatBall huge{Ball(1e200_q)};
  EXPECT_FALSE((huge * huge).finite() || FloatBall(Ball(1e400_q)).finite() ||
               FloatBall(Ball::unknown()).finite() || max(huge * huge - huge * huge, 1).finite());
}

TEST(FloatMatrices, BoundProductsAndResiduals) {
  Random random(2);
  const RationalMatrix a = random_fractions(40, 40, random), b = random_fractions(40, 3, random);
  const detail::FloatMatrix rounded(enclose(a));
  std::vector<FloatBall> entries;
  Matrix<double> x(40, 3);
  for (int k = 0; k < 120; ++k) x(k / 3, k % 3) = entries.emplace_back(Ball(b.entries()[k])).mid;
  const RationalMatrix exact = a * b;
  const std::vector<FloatBall> product = rounded * entries;
  for (int k = 0; k < 120; ++k) {
    EXPECT_TRUE(product[k].ball().contains(exact.entries()[k]) && product[k].rad < 1e-10);
  }
  const RationalMatrix near =
      a * RationalMatrix(40, 3, [&](int i, int j) { return Rational(x(i, j)); });
  const detail::FloatMatrix sides(enclose(exact));
  const double bound = rounded.residual_norm(x, &sides);
  EXPECT_LT(bound, 1e-9);
  for (int j = 0; j < 3; ++j) {
    Rational sum = 0;
    for (int i = 0; i < 40; ++i) sum += abs(exact(i, j) - near(i, j));
    EXPECT_TRUE(sum > 0 && sum <= Rational(bound));
  }
}

TEST(KernelTables, ContainTheKernelsOwnCoefficients) {
  Random random(3);
  const ScopedBits bits(128);
  for (const std::string& spec : kCertifiedKernels) {
    const BallKernel kernel(spec);
    const detail::KernelTable table(kernel, 6);
    for (int trial = 0; trial < 12; ++trial) {
      const double low = trial == 0 ? 0 : std::exp2(1 - 9 * random.uniform<double>());
      const double high = trial == 0 ? 0.03 : low * (1 + 2 * random.uniform<double>());
      const double inside = low + (high - low) * random.uniform<double>();
      const Rational s(inside);
      const std::vector<Ball> exact = kernel.coefficients(s, 5);
      const std::vector<FloatBall> narrow = table.at({inside, 0}, 6);
      const std::vector<FloatBall> wide = table.anywhere(low, high, 6);
      for (int k = 0; k < 6; ++k) {
        EXPECT_TRUE(holds(narrow[k], exact[k])) << spec << " " << inside << " " << k;
        EXPECT_TRUE(!wide[k].finite() || holds(wide[k], exact[k])) << spec << " " << inside;
      }
      EXPECT_LT(narrow[0].rad, 1e-9) << spec << " " << inside;
      const auto [constant, slope, error] = table.line(low, high);
      for (const Rational& at : {Rational(low), s, Rational(high)}) {
        const Ball rest = kernel.of_square(at) - Rational(slope) * at;
        EXPECT_TRUE(std::isfinite(error) && holds({constant, error}, rest)) << spec << " " << low;
      }
    }
  }
}

TEST(KernelTables, HaveALineAtTheOriginItself) {
  // Grids put nodes at the corners of cells, which would otherwise all need Arb.
  EXPECT_LT(detail::KernelTable(BallKernel("thin-plate"), 4).line(-1e-100, 1e-100).error, 1e-90);
}

TEST(KernelTables, ExpandNothingAcrossAKnot) {
  for (const char* spec : {"askey:power=2", "askey:power=2,scale=1.01"}) {
    const BallKernel kernel(spec);
    EXPECT_FALSE(detail::KernelTable(kernel, 4).anywhere(0.9, 1.1, 4)[3].finite()) << spec;
  }
}

TEST(BallBounds, StayShortBeyondTheRangeOfFractions) {
  const Ball tiny = exp(Ball(-1e12_q));
  EXPECT_TRUE(tiny.lower() == 0 && tiny.upper() > 0 && tiny.upper() < 1e-9999_q);
  EXPECT_TRUE((-tiny).upper() == 0 && (-tiny).lower() < 0);
  EXPECT_ERROR(NumericalFailure, "too large", exp(Ball(1e12_q)).upper());
}

}  // namespace
}  // namespace radialis::certify
