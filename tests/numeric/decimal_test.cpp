#include "radialis/numeric/decimal.hpp"

#include <rapidcheck.h>

#include "radialis/numeric/precision.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

template <class T>
class Decimal : public testing::Test {};
TYPED_TEST_SUITE(Decimal, Scalars);

TYPED_TEST(Decimal, ParsesStraightIntoTheWorkingPrecision) {
  using T = TypeParam;
  EXPECT_EQ(parse_real<T>("0.01"), T(1) / 100);
  EXPECT_EQ(parse_real<T>("-1/3"), T(-1) / 3);
  EXPECT_EQ(parse_real<T>("+.5E1"), 5);
  EXPECT_EQ(parse_real<T>("010."), 10);
  EXPECT_EQ(to_string<T>(T(1) / 100), "0.01");
}

TYPED_TEST(Decimal, RefusesOtherText) {
  for (const char* text : {"", "-", ".", "1e", "1,5", "0x10", "nan", "inf", "1/", "1/2/3", " 1"}) {
    EXPECT_ERROR(InvalidInput, "is not a number", parse_real<TypeParam>(text)) << text;
  }
  EXPECT_ERROR(InvalidInput, "not a finite number", parse_real<TypeParam>("1/0"));
  EXPECT_ERROR(InvalidInput, "not a finite number", parse_real<TypeParam>("1e99999999999"));
}

TYPED_TEST(Decimal, RoundTrips) {
  using T = TypeParam;
  EXPECT_TRUE(rc::check([](int numerator, unsigned char denominator, signed char exponent) {
    const T x = ldexp(T(numerator) / (denominator + 1), exponent);
    return parse_real<T>(to_string(x)) == x;
  }));
}

TEST(Precision, ChoosesTheTypeAndRestoresTheDigits) {
  const auto digits = [](const char* name) {
    return with_precision(Precision::parse(name), []<Real T>() {
      EXPECT_NE(1 + epsilon<T>(), 1);
      EXPECT_EQ(1 + epsilon<T>() / 2, 1);
      return precision_digits<T>();
    });
  };
  EXPECT_EQ(digits("double"), 15);
  EXPECT_EQ(digits("quad"), 33);
  EXPECT_EQ(digits("137"), 137);
  EXPECT_EQ(precision_digits<Mpfr>(), 50);
  EXPECT_ERROR(InvalidInput, "unknown precision 'triple'", Precision::parse("triple"));
  EXPECT_ERROR(InvalidInput, "20 to 10000", Precision::parse("5"));
}

TEST(Precision, PiFollowsTheDigits) {
  EXPECT_LT(in_epsilons(sin(pi<Mpfr>())), 2);
  const ScopedDigits digits(200);
  EXPECT_LT(in_epsilons(sin(pi<Mpfr>())), 2);
}

}  // namespace
}  // namespace radialis
