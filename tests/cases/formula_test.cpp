#include "radialis/cases/compiled_formulas.hpp"
#include "radialis/cases/detail/formula_node.hpp"
#include "radialis/geometry/point_set.hpp"
#include "radialis/numeric/precision.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

template <class T>
T value_at(const Formula& f, const T& x = 0, const T& y = 0) {
  CompiledFormulas<T> compiled({f}, {"x", "y"});
  compiled.inputs()[0] = x;
  compiled.inputs()[1] = y;
  compiled.run();
  return compiled.result(0);
}

template <class T>
T value_of(const std::string& text, const T& x = 0) {
  return value_at<T>(Formula::parse(text), x);
}

/// Of `x` and `y`, with every operation.
std::string random_formula(Random& random, int depth) {
  const auto pick = [&](const std::vector<std::string>& from) {
    return from[random.below(std::ssize(from))];
  };
  if (depth == 0)
    return pick({"x", "y", "x", "y", "pi", "2", "0.3", "1/3", "-1", "0", "1", "-2.5"});
  const auto part = [&] { return random_formula(random, random.below(3) == 0 ? 0 : depth - 1); };
  const std::string a = part();
  const std::string b = part();
  switch (random.below(10)) {
    case 0:
    case 1:
    case 2:
      return fmt::format("({}) {} ({})", a, pick({"+", "-", "*", "/"}), b);
    case 3:
      return fmt::format("-{} {} {}", a, pick({"+", "-", "*", "/"}), b);
    case 4:
      return fmt::format("({})^({})", a, pick({"2", "3", "-1", "1/3", "-2", "17", b}));
    case 5:
      return fmt::format("if({} {} {}, {}, {})", a, pick({"<", ">=", "!=", "and"}),
                         pick({"0.123", "x*y"}), b, part());
    case 6:
      return fmt::format("bessel_j({}, {})", pick({"0", "1", "-3", "2/3"}), a);
    case 7:
      return fmt::format("{}({})", pick({"sech", "cot", "log10", "ceil", "csc"}), a);
    default:
      const auto named = detail::named_operations();
      const auto& f = named[1 + random.below(std::ssize(named) - 2)];
      return f.arity == 1 ? fmt::format("{}({})", f.name, a)
                          : fmt::format("{}({}, {})", f.name, a, b);
  }
}

TEST(Formula, BindsAsOnPaper) {
  for (const auto& [text, expected] :
       std::vector<std::pair<std::string, double>>{{"-x^2", -9},
                                                   {"2^3^2", 512},
                                                   {"2^-x", 0.125},
                                                   {"12/x/2", 2},
                                                   {"12/x*2", 8},
                                                   {"1 - x - 1", -3},
                                                   {"-x**2", -9},
                                                   {"2*-x", -6},
                                                   {"1 < x < 2", 0},
                                                   {"1 < x <= 3", 1},
                                                   {"x > 1 + 1", 1},
                                                   {"x < 1 or x > 2 and 1", 1},
                                                   {"−x²", -9},
                                                   {"2 × x ÷ 4", 1.5},
                                                   {"1e−1*10", 1},
                                                   {"min(5, x, 4)", 3},
                                                   {".5e+1 + 1.", 6},
                                                   {"cos(π)", -1},
                                                   {"dot([1, 2], [x, 1])", 5},
                                                   {"norm([x, 4])", 5},
                                                   {"x\u00A0+\n1", 4},
                                                   {"diff(x^3, x)", 27},
                                                   {"dot([[1, 2], [3, 4]]*[1, x], [0, 1])", 15}}) {
    EXPECT_EQ(value_of<double>(text, 3), expected) << text;
  }
}

template <class T>
class Formulas : public testing::Test {};
TYPED_TEST_SUITE(Formulas, Scalars);

TYPED_TEST(Formulas, ReadNumbersInTheWorkingPrecision) {
  using T = TypeParam;
  EXPECT_EQ(value_of<T>("0.1"), T(1) / 10);
  EXPECT_EQ(value_of<T>("pi"), pi<T>());
  EXPECT_EQ(value_of<T>("0.1 + 0.2 == 0.3"), 1);
}

TYPED_TEST(Formulas, KeepTheIdentitiesOfTheirFunctions) {
  using T = TypeParam;
  for (const char* zero :
       {"sinh(asinh(x)) - x", "cosh(acosh(1 + x)) - 1 - x", "tanh(atanh(x)) - x", "cbrt(-x)^3 + x",
        "erf(x) + erfc(x) - 1", "sech(-x)*cosh(x) - 1", "tan(atan2(x, 2)) - x/2",
        "log2(x^3) - 3*log(x)/ln(2)", "sin(asin(x)) - cos(acos(x))",
        "bessel_j(1/2, 30*x) - sqrt(2/(pi*30*x))*sin(30*x)",
        "bessel_j(0, x) + bessel_j(2, x) - 2*bessel_j(1, x)/x", "bessel_j(-1, x) - bessel_j(1, -x)",
        "bessel_j(1, x)/x - bessel_j(0, x)/2 - bessel_j(2, x)/2",
        "ceil(x) + floor(-x) + sign(-x) + 1"}) {
    EXPECT_LT(in_epsilons(value_of<T>(zero, T(3) / 7)), 20) << zero;
  }
  // Abramowitz and Stegun (1964), tables 7.1 and 9.1.
  EXPECT_NEAR(to_double(value_of<T>("erf(1)")), 0.8427007929, 1e-10);
  EXPECT_NEAR(to_double(value_of<T>("bessel_j(0, 1)")), 0.765197686557967, 1e-15);
}

TYPED_TEST(Formulas, SpreadNaNThroughAllButAnIdleBranch) {
  using T = TypeParam;
  for (const char* text :
       {"sqrt(x)", "x^(1/3)", "max(log(x), 0)", "min(0, log(x))", "log(x) < 1", "sign(log(x))",
        "if(log(x), 1, 2)", "erf(log(x))", "asin(x)", "acosh(x)", "bessel_j(1/2, x)",
        "bessel_j(1, log(x))", "0/0", "log(x)^0.5", "1^log(x)", "log(x)^(x + 2)"}) {
    EXPECT_TRUE(isnan(value_of<T>(text, -2))) << text;
  }
  EXPECT_EQ(value_of<T>("if(x > 0, log(x), 7)", -2), 7);
  EXPECT_FALSE(isfinite(value_of<T>("sin(exp(exp(-10*x)))", -2)));
}

TYPED_TEST(Formulas, GiveTheSameBitsInBatchesAndSingly) {
  using T = TypeParam;
  const CompiledFormulas<T> batch(
      {Formula::parse("sin(x*y) + cos(y)^3"), 2, Formula::variable("x")}, {"x", "y"}, 1);
  Matrix<T> points = random_matrix<T>(2, 1061, 4);
  points.row(1).head(500).setConstant(T(1) / 3);
  const Matrix<T> values = batch(points);
  CompiledFormulas<T> single = batch;
  for (Index i = 0; i < points.cols(); ++i) {
    for (const int k : {0, 1}) single.inputs()[k] = points(k, i);
    single.run();
    for (const int k : {0, 1, 2}) ASSERT_EQ(single.result(k), values(k, i)) << i;
  }
  EXPECT_ERROR(InvalidInput, "take 2 inputs", batch(Matrix<T>(3, 1)));
  EXPECT_ERROR(InvalidInput, "'z' is not among", CompiledFormulas<T>({Formula::parse("z")}, {"x"}));
}

TEST(Formula, DerivativesAgreeWithDifferencesAtHighPrecision) {
  const ScopedDigits digits(120);
  Random random(20);
  const Mpfr h = integer_power(Mpfr(10), -40);
  int compared = 0;
  constexpr int kTrials = 6000;
  for (int trial = 0; trial < kTrials; ++trial) {
    const std::string text = random_formula(random, 1 + trial % 4);
    const Formula f = trial % 3 == 0 ? Formula::parse(text).derivative("y") : Formula::parse(text);
    const Mpfr x = random.uniform<Mpfr>(0, 1);
    const Mpfr y = random.uniform<Mpfr>(-1, 2);
    const Mpfr difference = (value_at<Mpfr>(f, x + h, y) - value_at<Mpfr>(f, x - h, y)) / (2 * h);
    const Mpfr slope = value_at(f.derivative("x"), x, y);
    // Where a part is infinite, as in atan(x/0), the chain rule has no value.
    if (!isfinite(difference) || !isfinite(slope) || abs(difference) > 1e12) continue;
    ASSERT_LT(abs(slope - difference), h * (1 + abs(slope) + abs(value_at(f, x, y)))) << text;
    compared += difference != 0 ? 1 : 0;
  }
  EXPECT_GT(compared, 800);
}

TEST(Formula, PrintingAndThenParsingIsTheIdentity) {
  Random random(21);
  for (int trial = 0; trial < 3000; ++trial) {
    const Formula f = Formula::parse(random_formula(random, 1 + trial % 5));
    for (const Formula& g : {f, f.derivative("x")}) {
      if (g.text().size() > kMostFormulaBytes) continue;
      ASSERT_TRUE(Formula::parse(g.text()) == g) << g.text();
    }
  }
  EXPECT_EQ(Formula::parse("(x*(2))+ -(y)/ (3*x)").text(), "x*2 - y/(3*x)");
}

TEST(Formula, TheRulesOfSimplificationKeepTheValue) {
  // With names for its numbers, a formula is hardly simplified.
  Random random(22);
  const std::vector<std::string> names{"a", "b", "c", "x"};
  for (int trial = 0; trial < 2000; ++trial) {
    std::string text = "x";
    for (int k = 0; k < 4; ++k) {
      const std::string other = (random.below(2) == 0 ? "-" : "") + names[random.below(4)];
      const char sign = "+-*/^"[random.below(5)];
      text = random.below(2) == 0 ? fmt::format("({}){}({})", text, sign, other)
                                  : fmt::format("({}){}({})", other, sign, text);
    }
    const Formula f = Formula::parse(text);
    const double general = CompiledFormulas<double>({f}, names)(point<double>({0, 1, 2, 0.75}))(0);
    const double special = value_at(f.with("a", 0).with("b", 1).with("c", 2), 0.75);
    if (isfinite(general) && text.find('/') == std::string::npos) {
      ASSERT_NEAR(special, general, 1e-12 * std::abs(general)) << text;
    }
  }
}

TEST(Formula, KnowsWhatIsAffine) {
  const auto affine = [](const char* text) {
    return detail::is_affine(Formula::parse(text), {"u", "v"});
  };
  for (const char* text : {"sin(x)*(u - v/x) + 1", "if(x < 1, u, 2*v)", "3"})
    EXPECT_TRUE(affine(text)) << text;
  for (const char* text : {"u*v", "x/u", "abs(u)", "if(u < 1, 0, 1)", "floor(u)", "u > 0", "2^u"}) {
    EXPECT_FALSE(affine(text)) << text;
  }
}

TEST(Formula, IsRefusedBeyondItsLimits) {
  const auto repeated = [](const std::string& part, int count) {
    std::string text;
    while (count-- > 0) text += part;
    return text;
  };
  for (const char* level : {"(", "-", "x^", "sin(", "[", "+"}) {
    EXPECT_ERROR(InvalidInput, "100 levels", Formula::parse(repeated(level, 2000) + "x")) << level;
  }
  EXPECT_ERROR(InvalidInput, "10000 bytes", Formula::parse(repeated("x + ", 2500) + "x"));
  EXPECT_ERROR(InvalidInput, "chains more than", Formula::parse(repeated("x+", 2500) + "x"));
  EXPECT_EQ(value_of<double>(repeated("x+", 1500) + "x", 1), 1501);
  EXPECT_ERROR(InvalidInput, "100000 operations",
               Formula::parse(repeated("diff(", 90) + "exp(sin(x)*tan(x))/atan(x)^x" +
                              repeated(", x)", 90)));
  EXPECT_FALSE(isfinite(value_of<double>("9^9^9^9")));
  Formula doubling = Formula::variable("x");
  for (int k = 0; k < 60; ++k) doubling = doubling * doubling;
  EXPECT_ERROR(InvalidInput, "too long to write", doubling.text());
}

}  // namespace
}  // namespace radialis
