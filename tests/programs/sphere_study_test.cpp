#include "problems/sphere_flows.hpp"
#include "radialis/geometry/sphere_nodes.hpp"
#include "sphere/diagnostics.cpp"  // NOLINT(bugprone-suspicious-include): a study has no library.
#include "support/checks.hpp"

namespace radialis {
namespace {

TEST(SphereSuite, HasThePublishedVelocity) {
  const PointSet<double> x = fibonacci_nodes<double>(20);
  const Matrix<double> angles = to_geographic(x).coordinates() * pi<double>() / 180;
  const double t = 0.7;
  const Matrix<double> a = Deformation<double>::velocities(x, t);
  for (Index i = 0; i < x.size(); ++i) {
    const double lon = angles(0, i) - 2 * pi<double>() * t / 5;
    const double lat = angles(1, i);
    const double g = 2 * cos(pi<double>() * t / 5);
    const Point<double> speeds =
        point({g * square(sin(lon)) * sin(2 * lat) + 2 * pi<double>() / 5 * cos(lat),
               g * sin(2 * lon) * cos(lat)});
    EXPECT_LT(max_norm(east_and_north<double>(x[i]) * speeds - a.col(i)), 1e-14);
  }
}

TEST(SphereSuite, SortsPairsOfTracersByWhereTheyLie) {
  const auto of = [](double x, double y) { return Mixing(point({x}), point({y}), point({2.0})); };
  EXPECT_EQ(of(0.5, 0.7).real + of(0.5, 0.7).unmixing, 0);
  // At 0.5 the scaled curve has the slope -10/11, which gives the distance of a near point.
  const double near = 1e-3 / 0.792 / std::hypot(1, 10.0 / 11);
  EXPECT_NEAR(of(0.5, 0.699).real, near, near / 1000);
  EXPECT_NEAR(of(0.5, 0.701).unmixing, near, near / 1000);
  EXPECT_GT(of(0.5, 0.2).unmixing, 0.1);
  EXPECT_NEAR(of(0.01, 0.892).overshooting, 0.1, 1e-12);
  EXPECT_EQ(
      filament_percent(point({0.2, 0.6, 0.4}), point({0.7, 0.6, 0.1}), point({3.0, 1.0, 5.0}), 0.5),
      25);
}

}  // namespace
}  // namespace radialis
