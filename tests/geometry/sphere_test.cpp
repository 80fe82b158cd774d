#include <map>

#include "radialis/geometry/layout.hpp"
#include "radialis/geometry/sphere_nodes.hpp"
#include "radialis/geometry/sphere_spacing.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

template <class T>
class SphereGeometry : public testing::Test {};
TYPED_TEST_SUITE(SphereGeometry, Scalars);

TYPED_TEST(SphereGeometry, MeasuresTheIcosahedronInClosedForm) {
  using T = TypeParam;
  const PointSet<T> corners = turned_at_random(icosahedral_nodes<T>(1), 5);
  EXPECT_LT(in_epsilons<T>(2 * sphere_separation_distance(corners) - atan(T(2))), 30);
  const T to_middle_of_face = acos(sqrt((5 + 2 * sqrt(T(5))) / 15));
  EXPECT_LT(in_epsilons<T>(sphere_fill_distance(corners).value - to_middle_of_face), 30);
}

TYPED_TEST(SphereGeometry, GivesAPlaceOnePointHoweverItIsWritten) {
  using T = TypeParam;
  const PointSet<T> x = from_geographic(PointSet<T>{
      {185, -17}, {-175, -17}, {180, 3}, {-180, 3}, {135, 45}, {-225, 45}, {12, 90}, {301, 90}});
  for (Index i = 0; i < x.size(); i += 2) EXPECT_TRUE(x[i] == x[i + 1]) << i;
  EXPECT_LT(in_epsilons(max_norm(x[4] - point<T>({-1, 1, sqrt(T(2))}) / T(2))), 3);
  const PointSet<T> back = to_geographic(x);
  EXPECT_LT(in_epsilons(max_norm(back[0] - point<T>({-175, -17}))), 500);
  EXPECT_EQ(back[6][1], 90);
}

TYPED_TEST(SphereGeometry, LaysOutTheSameUnitVectorsInEveryPrecision) {
  using T = TypeParam;
  for (const Layout layout : kLayouts) {
    const Matrix<T> x = place_nodes(Domain<T>::sphere(), 92, layout, 4).points().coordinates();
    const auto rounded = place_nodes(Domain<double>::sphere(), 92, layout, 4);
    ASSERT_EQ(x.cols(), 92);
    EXPECT_LT(max_norm(x.template cast<double>() - rounded.points().coordinates()), 1e-12);
    for (Index i = 0; i < x.cols(); ++i) EXPECT_LT(in_epsilons<T>(x.col(i).squaredNorm() - 1), 10);
  }
}

TEST(SphereNodes, OfBothLatticesAreQuasiUniform) {
  for (const int k : {3, 20}) {
    const Index count = 10 * k * k + 2;
    for (const PointSet<double>& x :
         {icosahedral_nodes<double>(k), fibonacci_nodes<double>(count)}) {
      ASSERT_EQ(x.size(), count);
      EXPECT_LT(sphere_fill_distance(x).value / sphere_separation_distance(x), 1.8);
    }
  }
}

TEST(SphereFillDistances, AgreeWithDenseSamplesEvenInOneHemisphere) {
  const PointSet<double> samples = fibonacci_nodes<double>(40'000);
  for (int seed = 1; seed <= 12; ++seed) {
    Matrix<double> degrees = random_matrix<double>(2, 4 + 3 * seed, seed);
    degrees.row(0) *= seed % 2 == 0 ? 180 : 60;
    degrees.row(1) *= seed % 3 == 0 ? 5 : 80;
    const PointSet<double> nodes = from_geographic(PointSet<double>(degrees));
    const double sampled = sphere_distances(samples, nodes).maxCoeff();
    const double exact = sphere_fill_distance(nodes).value;
    EXPECT_GE(exact, sampled - 1e-14) << seed;
    EXPECT_LT(exact, sampled + 0.016) << seed;  // The fill distance of the samples.
  }
}

TEST(SphereTriangles, CloseTheSurfaceAndFaceOutwards) {
  // On a grid of longitudes and latitudes, four nodes share each circle, and twelve each polar one.
  std::vector<Point<double>> grid;
  for (int lat = -75; lat < 90; lat += 30) {
    for (int lon = 0; lon < 360; lon += 30) grid.push_back(point<double>({1.0 * lon, 1.0 * lat}));
  }
  for (const PointSet<double>& x :
       {fibonacci_nodes<double>(500), from_geographic(PointSet<double>(2, grid))}) {
    const SimplexTable triangles = sphere_triangles(x);
    ASSERT_EQ(triangles.cols(), 2 * x.size() - 4);
    std::map<std::pair<int, int>, int> edges;
    double volume = 0;
    for (const auto& t : triangles.colwise()) {
      for (int k = 0; k < 3; ++k) {
        ++edges[{t[k], t[(k + 1) % 3]}];
        const auto [a, b] = std::pair(x[t[(k + 1) % 3]], x[t[(k + 2) % 3]]);
        volume += x[t[k]][0] * (a[1] * b[2] - a[2] * b[1]) / 6;
      }
    }
    for (const auto& [edge, count] : edges)
      EXPECT_EQ(edges.count({edge.second, edge.first}), count);
    EXPECT_NEAR(volume, 4, 0.3);
  }
}

TEST(SphereMaxima, AreFoundAtAPoleAndOnTheDateLine) {
  for (const Point<double>& top : {point<double>({0, 0, -1}), point<double>({-0.8, 0, 0.6})}) {
    const auto peak = maximise_on_sphere<double>(
        [&](const PointSet<double>& x) -> Vector<double> {
          return x.coordinates().transpose() * top;
        },
        fibonacci_nodes<double>(50));
    EXPECT_NEAR(peak.value, 1, 1e-13);
    EXPECT_LT(great_circle_distance(peak.point, top), 1e-6);
  }
}

TEST(SphereGeometryFaults, AreNamed) {
  const auto sphere = Domain<double>::sphere();
  const auto ball = Domain<double>::ball(point<double>({0, 0, 0}), 1);
  EXPECT_ERROR(InvalidInput, "latitude 90.5", from_geographic(PointSet<double>{{0, 90.5}}));
  EXPECT_ERROR(InvalidInput, "longitude -999", from_geographic(PointSet<double>{{-999, 0}}));
  EXPECT_ERROR(InvalidInput, "its length is 6371", onto_sphere(PointSet<double>{{6371, 0, 0}}));
  EXPECT_ERROR(InvalidInput, "3 coordinates", classify_nodes(sphere, PointSet<double>{{1, 0}}));
  EXPECT_ERROR(InvalidInput, "cannot be combined", sphere - ball);
  EXPECT_ERROR(InvalidInput, "cannot be graded",
               sphere.fill_graded([](const auto&) { return 0.1; }));
  EXPECT_ERROR(InvalidInput, "sphere alone", place_nodes(ball, 100, Layout::kFibonacci));
  EXPECT_ERROR(
      InvalidInput, "one circle",
      sphere_fill_distance(PointSet<double>{{1, 0, 0}, {0, 1, 0}, {-1, 0, 0}, {0, -1, 0}}));
}

}  // namespace
}  // namespace radialis
