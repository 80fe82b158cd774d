#include "radialis/geometry/delaunay.hpp"

#include <Eigen/LU>

#include <set>
#include "radialis/geometry/nodes.hpp"

#include "support/checks.hpp"

namespace radialis {
namespace {

/// The corners of the unit cube, and random points within.
PointSet<double> filled_cube(int d, Index count, std::uint64_t seed) {
  const auto cube = Box<double>::cube(d);
  return grid_nodes(cube, std::vector(d, 2)).joined(random_nodes(cube, count, seed));
}

/// The sum of the simplices' volumes, each of which must be positive.
double triangulated_volume(const PointSet<double>& nodes) {
  const SimplexTable simplices = delaunay_simplices(nodes);
  const int d = nodes.dimension();
  double volume = 0;
  for (Index k = 0; k < simplices.cols(); ++k) {
    Eigen::Matrix4d edges = Eigen::Matrix4d::Identity();
    for (int j = 0; j < d; ++j) {
      edges.col(j).head(d) = nodes[simplices(j + 1, k)] - nodes[simplices(0, k)];
    }
    EXPECT_GT(edges.determinant(), 0);
    volume += edges.determinant() / std::tgamma(d + 1);
  }
  return volume;
}

TEST(Delaunay, SimplicesFillTheCube) {
  for (int d = 1; d <= 4; ++d) {
    EXPECT_NEAR(triangulated_volume(filled_cube(d, 30, d)), 1, 1e-13) << d;
    EXPECT_NEAR(triangulated_volume(grid_nodes(Box<double>::cube(d), std::vector(d, 3))), 1, 1e-13)
        << d;
  }
}

TEST(Delaunay, VoronoiSpheresTouchTheirNodesAndEncloseNone) {
  for (int seed = 0; seed < 8; ++seed) {
    const int d = 1 + seed % 4;
    const auto nodes = random_nodes(Box<double>::cube(d), 20, seed);
    const auto vertices = voronoi_vertices(nodes);
    EXPECT_EQ(vertices.points.size(), delaunay_simplices(nodes).cols());
    for (Index k = 0; k < vertices.points.size(); ++k) {
      std::vector<int> touched;
      for (int i = 0; i < nodes.size(); ++i) {
        const double gap = (nodes[i] - vertices.points[k]).norm() / vertices.radii[k] - 1;
        EXPECT_GT(gap, -1e-11);
        if (gap < 1e-11) touched.push_back(i);
      }
      EXPECT_EQ(touched, vertices.nodes[k]);
    }
  }
}

TEST(Delaunay, AGridFarFromTheOriginHasOneVertexPerCell) {
  for (int d = 1; d <= 3; ++d) {
    const auto nodes = grid_nodes(Box<double>::cube(d, 5e6, 5e6 + 3), std::vector(d, 4));
    const auto vertices = voronoi_vertices(nodes.joined(nodes.slice(0, 2)));
    ASSERT_EQ(vertices.points.size(), integer_power(3.0, d));
    for (const double radius : vertices.radii) EXPECT_NEAR(radius, sqrt(d) / 2, 1e-9);
    EXPECT_EQ(vertices.nodes[0].size(), 1U << d);
  }
}

TEST(Delaunay, TheHullOfACubeHasItsFaces) {
  for (int d = 1; d <= 4; ++d) {
    const auto hull = convex_hull(filled_cube(d, 20, 3));
    ASSERT_EQ(hull.facets.size(), 2U * d);
    EXPECT_EQ(hull.facets[0].size(), 1U << (d - 1));
    const auto probes = random_nodes(Box<double>::cube(d, -0.2, 1.2), 50);
    for (Index i = 0; i < probes.size(); ++i) {
      EXPECT_EQ(hull.contains(probes[i]), Box<double>::cube(d).contains(probes[i]));
    }
  }
}

TEST(Delaunay, FlatNodesAreRefused) {
  const PointSet<double> line{{0, 0}, {0.1, 0.3}, {0.2, 0.6}, {0.7, 2.1}};
  EXPECT_FALSE(spans_space(line));
  EXPECT_ERROR(InvalidInput, "hyperplane", voronoi_vertices(line));
  EXPECT_ERROR(InvalidInput, "hyperplane", convex_hull(line.slice(0, 0)));
  EXPECT_ERROR(InvalidInput, "hyperplane", delaunay_simplices(PointSet<double>{{1}, {1}}));
}

template <class T>
class DelaunayIn : public testing::Test {};
TYPED_TEST_SUITE(DelaunayIn, Scalars);

TYPED_TEST(DelaunayIn, CoordinatesCarryEveryDigit) {
  using T = TypeParam;
  const PointSet<T> nodes{{-1, 0}, {1, 0}, {0, T(1) / 3}};
  const auto vertices = voronoi_vertices(nodes);
  ASSERT_EQ(vertices.points.size(), 1);
  EXPECT_LT(in_epsilons<T>(vertices.points[0][1] + T(4) / 3), 16);
  EXPECT_LT(in_epsilons<T>(vertices.radii[0] - T(5) / 3), 16);
  EXPECT_LT(in_epsilons<T>(convex_hull(nodes).offsets[1] - 1 / sqrt(T(10))), 8);
}

TEST(DelaunaySimplices, UseEveryDistinctNodeOrFail) {
  for (const int d : {2, 3}) {
    for (const double width : {1e-2, 1e-4, 1e-6, 1e-9}) {
      const PointSet<double> patch = random_nodes(Box<double>::cube(d, 0.5, 0.5 + width), 1000);
      const PointSet<double> nodes =
          patch.joined(random_nodes(Box<double>::cube(d), 20, 2)).joined(patch.slice(0, 5));
      try {
        const SimplexTable cells = delaunay_simplices(nodes);
        EXPECT_EQ(std::set(cells.data(), cells.data() + cells.size()).size(), 1020U) << width;
      } catch (const NumericalFailure&) {
        EXPECT_LT(width, 1e-3);
      }
    }
  }
}

}  // namespace
}  // namespace radialis
