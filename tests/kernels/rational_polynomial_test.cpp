#include "radialis/kernels/rational_polynomial.hpp"

#include "radialis/kernels/missing_wendland_form.hpp"
#include "radialis/numeric/decimal.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

template <class T>
class Rationals : public testing::Test {};
TYPED_TEST_SUITE(Rationals, Scalars);

TYPED_TEST(Rationals, RoundCorrectlyAndConvertBackExactly) {
  using T = TypeParam;
  Random random(4);
  for (int trial = 0; trial < 200; ++trial) {
    const int top = static_cast<int>(random.below(2000000)) - 1000000;
    const int bottom = 1 + static_cast<int>(random.below(1000000));
    EXPECT_EQ(to_real<T>(Rational(top) / bottom), T(top) / bottom);
    const T x = ldexp(T(top) / bottom, static_cast<int>(random.below(1800)) - 900);
    EXPECT_EQ(to_real<T>(to_rational(x)), x);
  }
  EXPECT_EQ(to_real<T>(parse_rational("1e-300")), parse_real<T>("1e-300"));
}

TEST(Rational, TextIsReadAndWrittenExactly) {
  EXPECT_EQ(parse_rational("-1.25e-2"), Rational(-1) / 80);
  EXPECT_EQ(parse_rational("+010/.3E+1"), Rational(10) / 3);
  EXPECT_EQ(rational_text(Rational(-1) / 80), "-0.0125");
  EXPECT_EQ(rational_text(Rational(10) / 3), "10/3");
  EXPECT_EQ(rational_text(-7), "-7");
  EXPECT_EQ((RationalPolynomial{-1, Rational(3) / 2, 0, -1}.text()), "-1 + 3/2 r - r^3");
}

TEST(RationalPolynomial, DUndoesI) {
  Random random(6);
  for (int degree = 0; degree < 12; ++degree) {
    std::vector<Rational> c;
    for (int i = 0; i <= degree; ++i) c.push_back(Rational(random.below(19) - 9) / (i + 1));
    const RationalPolynomial p(c);
    EXPECT_EQ(operator_d(operator_i(p)), p);
    EXPECT_EQ(operator_i(p)(1), 0);
    EXPECT_EQ(p.shifted(Rational(2) / 3)(Rational(1) / 3), p(1));
  }
  EXPECT_ERROR(InvalidInput, "is no polynomial", operator_d({1, -1}));
}

TEST(RationalPolynomial, WendlandFunctionsHaveTheirKnownForms) {
  const RationalPolynomial edge{1, -1};
  EXPECT_EQ(wendland_polynomial(2, 1) * Rational(20), (edge.power(4) * RationalPolynomial{1, 4}));
  EXPECT_EQ(wendland_polynomial(7, 3) * Rational(1235520),
            (edge.power(10) * RationalPolynomial{15, 150, 591, 960}));
  const EdgeFactors large = factor_at_edge(wendland_polynomial(31, 20));
  EXPECT_EQ(large.exponent, 15 + 2 * 20 + 1);
  EXPECT_EQ(large.cofactor.degree(), 20);
}

TEST(RationalPolynomial, WuFunctionsAreIntegralsOfEuclidsHat) {
  const RationalPolynomial edge{1, -1};
  EXPECT_EQ(wu_polynomial(3, 1) * Rational(6),
            (edge.power(6) * RationalPolynomial{6, 36, 82, 72, 30, 5}));
  for (int l = 0; l < 9; ++l) {
    const RationalPolynomial primitive = RationalPolynomial{1, 0, -1}.power(l).antiderivative();
    RationalPolynomial p = RationalPolynomial{primitive(1)} - primitive;
    for (int k = l; k >= 0; --k, p = operator_i(p)) EXPECT_EQ(wu_polynomial(l, k), p.normalised());
  }
}

TEST(RationalPolynomial, MissingWendlandFunctionsHaveTheirKnownForms) {
  const MissingWendlandForm form = missing_wendland_form(6, 4);
  const Rational divisor = 4843238400L;
  EXPECT_EQ((form.p * divisor).text(), "7567560r^10 + 6306300r^12 + 675675r^14");
  EXPECT_EQ((form.q * divisor).text(),
            "1024 - 12928r^2 + 81024r^4 - 361440r^6 + 1630440r^8 + 9414258r^10 + 3682469r^12 + "
            "114688r^14");
}

}  // namespace
}  // namespace radialis
