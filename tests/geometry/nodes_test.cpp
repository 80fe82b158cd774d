#include "radialis/geometry/nodes.hpp"

#include "support/checks.hpp"

namespace radialis {
namespace {

TEST(Nodes, GridsIncludeBothEndsAndRunLastAxisFirst) {
  const auto grid = grid_nodes<double>({point({0.1, -1.0}), point({0.3, 1.0})}, {2, 3});
  const PointSet<double> expected{{0.1, -1}, {0.1, 0}, {0.1, 1}, {0.3, -1}, {0.3, 0}, {0.3, 1}};
  EXPECT_EQ(grid.coordinates(), expected.coordinates());
}

TEST(Nodes, HaltonPointsAreRadicalInverses) {
  const auto nodes = halton_nodes(Box<Quad>::cube(3), 11);
  EXPECT_EQ(nodes[10], point<Quad>({Quad(13) / 16, Quad(19) / 27, Quad(7) / 25}));
}

TEST(Nodes, RandomPointsFollowTheStandardsSequenceInEveryPrecision) {
  // The C++ standard fixes the 10000th output of mt19937_64 for its default seed.
  const double expected = std::ldexp(9981545732273789042ULL >> 11, -53);
  EXPECT_EQ(random_nodes(Box<double>::cube(2), 5000, 5489)[4999][1], expected);
  EXPECT_EQ(random_nodes(Box<Mpfr>::cube(2), 5000, 5489)[4999][1], expected);
}

TEST(Nodes, JitterIsBoundedAndKeepsTheBox) {
  const auto box = Box<double>::cube(3);
  const auto moved = jittered_nodes(box, {6, 6, 6}, 7, 0.3);
  EXPECT_NEAR(max_norm(moved.coordinates() - grid_nodes(box, {6, 6, 6}).coordinates()), 0.059,
              1e-3);
  EXPECT_EQ(moved.bounding_box().lower, box.lower);
  EXPECT_EQ(moved.bounding_box().upper, box.upper);
}

TEST(Nodes, BadPointsAreRefused) {
  EXPECT_ERROR(InvalidInput, "point 1 has 3 coordinates", PointSet<double>{{0, 0}, {1, 2, 3}});
  EXPECT_ERROR(InvalidInput, "point 1 has an infinite or NaN", PointSet<double>{{0, 0}, {1, NAN}});
  EXPECT_ERROR(InvalidInput, "as many sides", grid_nodes(Box<double>::cube(2), {3}));
}

}  // namespace
}  // namespace radialis
