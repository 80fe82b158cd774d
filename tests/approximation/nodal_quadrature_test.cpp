#include "radialis/approximation/nodal_quadrature.hpp"

#include "radialis/geometry/layout.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

template <Real T>
class NodalQuadrature : public testing::Test {};
TYPED_TEST_SUITE(NodalQuadrature, Scalars);

TYPED_TEST(NodalQuadrature, IsExactForPolynomialsOnABox) {
  using T = TypeParam;
  const auto box = Domain<T>::box(Box<T>::cube(2, 0, 2));
  const auto nodes = place_nodes(box, 40, Layout::kHalton);
  const Vector<T> u =
      sample([](const Point<T>& x) -> T { return x[0] * (x[0] + x[1]); }, nodes.points());
  EXPECT_LT(in_epsilons<T>(quadrature_weights(box, nodes, 2).dot(u) - T(28) / 3), 1e3);
}

TEST(NodalQuadratureOnCurvedDomains, ConvergesToTheMomentsOfABall) {
  for (const int d : {2, 3}) {
    const auto ball = Domain<double>::ball(Point<double>::Zero(d), 1);
    const auto error = [&](int count) {
      const auto nodes = ball.fill_count(count);
      const Vector<double> u =
          sample([](const Point<double>& x) { return x.squaredNorm(); }, nodes.points());
      return std::abs(quadrature_weights(ball, nodes, 2).dot(u) / pi<double>() -
                      (d == 2 ? 0.5 : 0.8));
    };
    EXPECT_LT(error(2400), error(300) / 2) << d;
    EXPECT_LT(error(2400), 1e-3) << d;
  }
}

}  // namespace
}  // namespace radialis
