#include "radialis/pde/adaptivity.hpp"

#include "radialis/approximation/interpolant.hpp"
#include "radialis/geometry/delaunay.hpp"
#include "radialis/geometry/nodes.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

/// 1 within 0.3 of the point `(0.5, ..., 0.5)`; otherwise 0.
double ball_jump(const Point<double>& x) {
  return (x.array() - 0.5).matrix().norm() < 0.3 ? 1 : 0;
}

/// The distance from each point to the node of this rank, counted from 0, by nearness.
Vector<double> node_distances(const PointSet<double>& nodes, const PointSet<double>& points,
                              int rank) {
  const NeighbourTable nearest = NeighbourSearch(nodes).nearest(points, rank + 1);
  Vector<double> distances(points.size());
  for (Index i = 0; i < points.size(); ++i) {
    distances[i] = (nodes[nearest(rank, i)] - points[i]).norm();
  }
  return distances;
}

/// Random points on the jump of `ball_jump`.
PointSet<double> on_the_jump(int d) {
  Matrix<double> x = random_matrix<double>(d, 100, 7);
  for (Index i = 0; i < x.cols(); ++i) x.col(i) = 0.5 + 0.3 * x.col(i).normalized().array();
  return PointSet<double>(x);
}

TEST(Adaptivity, TheIndicatorIsTheErrorOfASplineWithoutTheNode) {
  const auto nodes = halton_nodes(Box<double>::cube(2), 13);
  const Vector<double> u = random_matrix<double>(13, 1, 1);
  const Interpolant<double> others(nodes.slice(1, 13), u.tail(12));
  EXPECT_NEAR(error_indicator<double>({nodes, u})[0], abs(u[0] - others(nodes[0])), 1e-11);
}

TEST(Adaptivity, ThePrintedRulesDoWhatDefinitionFiveSays) {
  const auto box = Box<double>::cube(2);
  const auto nodes = random_nodes(box, 300);
  const Vector<double> eta = error_indicator<double>({nodes, sample(ball_jump, nodes)});
  std::vector<Point<double>> expected;
  for (Index i = 0; i < nodes.size(); ++i) {
    if (eta[i] >= eta.maxCoeff() / 1000) expected.emplace_back(nodes[i]);
  }
  const auto vertices = voronoi_vertices(nodes);
  for (Index k = 0; k < vertices.points.size(); ++k) {
    const bool flagged =
        std::ranges::any_of(vertices.nodes[k], [&](int i) { return eta[i] > eta.maxCoeff() / 10; });
    if (flagged && box.contains(vertices.points[k])) expected.emplace_back(vertices.points[k]);
  }
  const auto u = adapt_to_function(ball_jump, nodes, box, AdaptionRules<double>::as_printed());
  ASSERT_EQ(u.nodes.size(), std::ssize(expected));
  EXPECT_LT(max_norm(u.nodes.coordinates() - PointSet<double>(2, expected).coordinates()), 1e-14);
}

TEST(Adaptivity, SafeguardedNodesResolveAJumpAndKeepTheirDistance) {
  for (int seed = 0; seed < 6; ++seed) {
    const int d = 1 + seed % 3;
    const double least = std::array{0.002, 0.01, 0.05}[d - 1];
    const double most = std::array{0.02, 0.08, 0.2}[d - 1];
    const auto box = Box<double>::cube(d);
    const auto u = adapt_to_function(ball_jump, random_nodes(box, 300, seed), box,
                                     {.passes = 12, .min_spacing = least, .max_spacing = most});
    EXPECT_EQ(u.values, sample(ball_jump, u.nodes));
    EXPECT_LT(node_distances(u.nodes, on_the_jump(d), 0).maxCoeff(), 1.5 * least) << seed;
    EXPECT_GE(node_distances(u.nodes, u.nodes, 1).minCoeff(), 0.69 * least) << seed;
    EXPECT_LT(node_distances(u.nodes, random_nodes(box, 500), 0).maxCoeff(), 1.2 * most) << seed;
    EXPECT_EQ(node_distances(u.nodes, grid_nodes(box, std::vector(d, 2)), 0).maxCoeff(), 0);
    EXPECT_LT(u.nodes.size(), 0.6 * pow(1.25 * least, -d)) << "a uniform set would do as well";
  }
}

TEST(Adaptivity, ABudgetGoesWhereItIsNeeded) {
  const auto box = Box<double>::cube(2);
  const auto u =
      adapt_to_function(ball_jump, random_nodes(box, 2000), box,
                        {.passes = 12, .max_nodes = 900, .min_spacing = 1e-4, .max_spacing = 0.1});
  EXPECT_LE(u.nodes.size(), 900);
  // A grid of as many nodes has holes of radius 0.024.
  EXPECT_LT(node_distances(u.nodes, on_the_jump(2), 0).maxCoeff(), 0.016);
}

TEST(Adaptivity, AToleranceSparesSmallFeatures) {
  const auto box = Box<double>::cube(2);
  const auto count = [&](const Function<double>& f, double tolerance) {
    return adapt_to_function(f, grid_nodes(box, {11, 11}), box,
                             {.max_spacing = 0.1, .tolerance = tolerance})
        .nodes.size();
  };
  const auto faint = [](const Point<double>& x) { return 1e-6 * ball_jump(x); };
  EXPECT_EQ(count(faint, 1e-4), 121);
  EXPECT_GT(count(faint, 0), 500);
}

TEST(Adaptivity, BadRulesAreRefused) {
  const auto box = Box<double>::cube(2);
  const auto nodes = grid_nodes(box, {9, 9});
  const auto adapt = [&](const AdaptionRules<double>& rules) {
    return adapt_to_function(ball_jump, nodes, box, rules);
  };
  EXPECT_ERROR(InvalidInput, "coarsen < refine", adapt({.coarsen = 0.5, .refine = 0.1}));
  EXPECT_ERROR(InvalidInput, "at least one pass", adapt({.passes = 0}));
  EXPECT_ERROR(InvalidInput, "alone needs", adapt({.max_nodes = 100}));
  EXPECT_ERROR(InvalidInput, "least <= greatest", adapt({.min_spacing = 0.5}));
  EXPECT_ERROR(InvalidInput, "too few nodes", adapt({.max_spacing = 1}));
  EXPECT_ERROR(InvalidInput, "outside", adapt_to_function(ball_jump, nodes, box.cube(2, 0, 0.5)));
  EXPECT_ERROR(InvalidInput, "NaN", adapt_to_function([](auto&) { return NAN; }, nodes, box));
  EXPECT_ERROR(NumericalFailure, "never ends", adapt({.max_nodes = 200, .safeguarded = false}));
}

template <class T>
class AdaptivityIn : public testing::Test {};
TYPED_TEST_SUITE(AdaptivityIn, Scalars);

TYPED_TEST(AdaptivityIn, ALinearFunctionAsksForNoRefinement) {
  using T = TypeParam;
  const auto box = Box<T>::cube(2, T(1) / 3, T(4) / 3);
  const auto linear = [](const Point<T>& x) -> T { return x[0] / 7 - x[1]; };
  const auto u = adapt_to_function(linear, halton_nodes(box, 60), box, {.max_spacing = T(1) / 6});
  EXPECT_LT(u.nodes.size(), 60);
  EXPECT_LT(in_epsilons(max_norm(error_indicator(u))), 500);
  EXPECT_TRUE(u.nodes.bounding_box().upper == box.upper);
}

}  // namespace
}  // namespace radialis
