#include "radialis/numeric/quadrature.hpp"

#include "support/checks.hpp"

namespace radialis {
namespace {

template <class T>
class Quadrature : public testing::Test {};
TYPED_TEST_SUITE(Quadrature, Scalars);

TYPED_TEST(Quadrature, GaussRulesAreExactToTheirDegree) {
  using T = TypeParam;
  for (const int points : {1, 2, 7, 40}) {
    const QuadratureRule<T> rule = gauss_legendre<T>(points, 0, 1);
    EXPECT_TRUE(std::is_sorted(rule.nodes.begin(), rule.nodes.end()));
    for (int degree = 0; degree < 2 * points; ++degree) {
      T sum = 0;
      for (int i = 0; i < points; ++i)
        sum += rule.weights[i] * integer_power(rule.nodes[i], degree);
      EXPECT_LT(in_epsilons(sum - T(1) / (degree + 1)), 10) << points << ' ' << degree;
    }
  }
  EXPECT_ERROR(InvalidInput, "1 to 10000 points", gauss_legendre<T>(0));
}

TYPED_TEST(Quadrature, TanhSinhTakesSingularEnds) {
  using T = TypeParam;
  const auto arcsine = [](const T& a, const T& b) { return 1 / sqrt(a * b); };
  EXPECT_LT(in_epsilons<T>(integrate_by_distances<T>(arcsine, 3) / pi<T>() - 1), 10);
  EXPECT_LT(in_epsilons<T>(integrate<T>([](const T& x) { return log(x); }, 1, 0) - 1), 10);
  EXPECT_LT(in_epsilons<T>(integrate<T>([](const T& x) { return cos(x); }, 0, 30) - sin(T(30))),
            200);
}

TEST(Quadrature, AKinkOrADivergentIntegralIsAnError) {
  EXPECT_ERROR(NumericalFailure, "does not converge",
               integrate<double>([](double x) { return abs(x - 0.3); }, 0, 1));
  EXPECT_ERROR(NumericalFailure, "does not converge",
               integrate<double>([](double x) { return 1 / x; }, 0, 1));
}

}  // namespace
}  // namespace radialis
