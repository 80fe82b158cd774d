#include "radialis/geometry/spacing.hpp"
#include "radialis/numeric/qr.hpp"

#include "radialis/geometry/nodes.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

template <class T>
class Spacing : public testing::Test {};
TYPED_TEST_SUITE(Spacing, Scalars);

double distance_to_nearest(const PointSet<double>& nodes, const Point<double>& y) {
  double least = infinity<double>();
  for (Index i = 0; i < nodes.size(); ++i) least = std::min(least, (nodes[i] - y).norm());
  return least;
}

TYPED_TEST(Spacing, OfAGridIsKnownInEachDimension) {
  using T = TypeParam;
  for (int d = 1; d <= 4; ++d) {
    const Box<T> box = Box<T>::cube(d, 1, 2);
    const auto nodes = grid_nodes(box, std::vector<int>(d, d < 4 ? 4 : 2));
    const T half = T(1) / (d < 4 ? 6 : 2);
    EXPECT_LT(in_epsilons<T>(separation_distance(nodes) - half), 4);
    for (const auto& region : {ConvexRegion<T>::box(box), ConvexRegion<T>::hull(nodes)}) {
      EXPECT_LT(in_epsilons<T>(fill_distance(nodes, region).value - half * sqrt(T(d))), 100);
    }
  }
}

TYPED_TEST(Spacing, TheLargestHoleMayLieOnAnEdgeOrAtACorner) {
  using T = TypeParam;
  // The circumcentre of this obtuse triangle lies outside it, so the hole is on the long side.
  const PointSet<T> nodes{{-2, 0}, {2, 0}, {0, 1}};
  const Maximum<T> hull = fill_distance(nodes, ConvexRegion<T>::hull(nodes));
  EXPECT_LT(in_epsilons<T>(hull.value - T(5) / 4), 100);
  EXPECT_LT(in_epsilons<T>(abs(hull.point[0]) - T(3) / 4), 100);
  const auto box = ConvexRegion<T>::box({point<T>({-2, -1}), point<T>({5, 4})});
  EXPECT_LT(in_epsilons<T>(fill_distance(nodes, box).value - 5), 200);
}

TEST(FillDistance, IsAttainedAndExceedsEverySample) {
  for (int seed = 1; seed <= 12; ++seed) {
    const int d = 1 + seed % 3;
    const Box<double> box = Box<double>::cube(d, 1e5, 1e5 + 1);
    const auto nodes = random_nodes(box, 8 + 3 * seed, seed);
    const auto samples = random_nodes(box, 200, 100 + seed);
    for (const auto& region : {ConvexRegion<double>::box(box), ConvexRegion<double>::hull(nodes)}) {
      const Maximum<double> hole = fill_distance(nodes, region);
      EXPECT_NEAR(distance_to_nearest(nodes, hole.point), hole.value, 1e-9);
      for (Index i = 0; i < samples.size(); ++i) {
        ASSERT_LE(distance_to_nearest(nodes, region.retract(samples[i])), hole.value + 1e-9);
      }
    }
  }
}

TEST(FillDistance, OverABallIsALowerBoundAndSaysSo) {
  const auto ball = ConvexRegion<double>::ball(point({0.0, 0.0}), 2);
  double h = 0;
  EXPECT_TRUE(contains(warnings_of([&] {
                         h = fill_distance(PointSet<double>{{0.3, 0.4}}, ball).value;
                       }),
                       "lower"));
  EXPECT_NEAR(h, 2.5, 1e-12);
}

TEST(ClosestPair, NamesRepeatedNodes) {
  const NodePair<double> pair = closest_pair(PointSet<double>{{0, 0}, {1, 2}, {3, 1}, {1, 2}});
  EXPECT_EQ(std::tuple(pair.first, pair.second, pair.distance), std::tuple(1, 3, 0.0));
  EXPECT_ERROR(InvalidInput, "needs two", closest_pair(PointSet<double>{{0, 0}}));
}

TEST(ConvexRegions, RefuseToBeFlat) {
  const PointSet<double> line{{0, 1}, {1, 1}, {2, 1}};
  EXPECT_ERROR(InvalidInput, "hyperplane", ConvexRegion<double>::hull(line));
  EXPECT_ERROR(InvalidInput, "coordinate 2", ConvexRegion<double>::box(line.bounding_box()));
  EXPECT_ERROR(InvalidInput, "radius", ConvexRegion<double>::ball(point({0.0}), 0));
  EXPECT_ERROR(InvalidInput, "use a box",
               ConvexRegion<double>::hull(halton_nodes(Box<double>::cube(7), 20)));
}

TYPED_TEST(Spacing, MaximiseFindsPeaksInsideOnFacetsAndOnEdges) {
  using T = TypeParam;
  const PointSet<T> corners{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, 0}};
  // Each peak is the point of the simplex nearest to y.
  const std::vector<std::pair<Point<T>, T>> cases{{point<T>({1, 2, 3}) / T(7), 0},
                                                  {point<T>({4, 5, 6}) / T(7), T(64) / 147},
                                                  {point<T>({6, 8, -7}) / T(7), T(3) / 2}};
  for (const auto& each : cases) {
    const auto f = [&](const PointSet<T>& points) {
      Vector<T> values(points.size());
      for (Index i = 0; i < points.size(); ++i) values[i] = -(points[i] - each.first).squaredNorm();
      return values;
    };
    const T peak = maximise<T>(f, ConvexRegion<T>::hull(corners), corners).value;
    EXPECT_LT(in_epsilons<T>(peak + each.second), 1000);
  }
}

TEST(FillDistance, OfATurnedGridWithRoundedCoordinates) {
  for (const int d : {3, 4}) {
    for (const double unit : {1e-6, 1e-8, 1e-11}) {
      for (int seed = 1; seed <= 4; ++seed) {
        const Matrix<double> turn = Qr<double>(random_matrix<double>(d, d, seed)).range();
        const Matrix<double> x =
            turn * grid_nodes(Box<double>::cube(d), std::vector(d, 3)).coordinates();
        const PointSet<double> nodes(Matrix<double>((x / unit).array().round() * unit));
        EXPECT_NEAR(fill_distance(nodes, ConvexRegion<double>::hull(nodes)).value, sqrt(d) / 4,
                    1e-5)
            << d << "-D, to " << unit << ", seed " << seed;
      }
    }
  }
}

}  // namespace
}  // namespace radialis
