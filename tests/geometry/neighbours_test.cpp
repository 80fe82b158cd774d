#include "radialis/geometry/neighbours.hpp"

#include <set>

#include "radialis/geometry/nodes.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

/// Every node's squared distance and index, ascending.
std::vector<std::pair<double, int>> by_distance(const PointSet<double>& nodes, const double* x) {
  std::vector<std::pair<double, int>> all;
  const double* y = nodes.coordinates().data();
  for (int i = 0; i < nodes.size(); ++i) {
    double sum = 0;
    for (int axis = 0; axis < nodes.dimension(); ++axis) sum += square(*y++ - x[axis]);
    all.emplace_back(sum, i);
  }
  std::ranges::sort(all);
  return all;
}

void expect_brute_force(const PointSet<double>& nodes, const PointSet<double>& targets,
                        const std::vector<int>& counts) {
  std::vector<std::vector<int>> expected(targets.size());
  for (Index i = 0; i < targets.size(); ++i) {
    for (const auto& entry : by_distance(nodes, targets[i].data()))
      expected[i].push_back(entry.second);
  }
  on_each_instruction_set([&] {
    for (const int count : counts) {
      const NeighbourTable table = NeighbourSearch(nodes).nearest(targets, count);
      for (Index i = 0; i < targets.size(); ++i) {
        ASSERT_TRUE(std::equal(&table(0, i), &table(0, i) + count, expected[i].begin()))
            << count << " neighbours of target " << i;
      }
    }
  });
}

TEST(Neighbours, MatchBruteForceInEveryDimension) {
  for (int d = 1; d <= 5; ++d) {
    expect_brute_force(random_nodes(Box<double>::cube(d), 700, d),
                       random_nodes(Box<double>::cube(d, -0.3, 1.3), 101, 9), {1, 7, 20, 161, 700});
  }
}

TEST(Neighbours, TiesGoToTheLowerIndex) {
  const auto box = Box<double>::cube(2, 0, 20);
  const auto grid = grid_nodes(box, {21, 21});
  expect_brute_force(grid, grid_nodes(box, {41, 11}), {1, 3, 10, 20});
  expect_brute_force(grid.joined(grid), grid, {1, 5});
  expect_brute_force(PointSet<double>(Matrix<double>::Ones(2, 300)), grid.slice(0, 30), {1, 40});
}

TEST(Neighbours, MatchBruteForceOnClusteredNodes) {
  const auto clustered = [](Index count, int seed) {
    return PointSet<double>(random_matrix<double>(2, count, seed).array().pow(9).matrix());
  };
  expect_brute_force(clustered(1500, 1), clustered(300, 2), {4, 30});
}

TEST(Neighbours, MatchBruteForceWhereDenseTargetsShareAWalk) {
  for (int d = 1; d <= 4; ++d) {
    const auto nodes = random_nodes(Box<double>::cube(d), 400, d);
    expect_brute_force(nodes, nodes, {1, 6, 25});
    expect_brute_force(nodes, random_nodes(Box<double>::cube(d, 0.3, 0.6), 400, 9), {1, 6, 25});
  }
  // Distances that differ in double, but not in float.
  const auto grid = grid_nodes(Box<double>::cube(2), {21, 21});
  const PointSet<double> moved(grid.coordinates() + 1e-11 * random_matrix<double>(2, 441, 1));
  expect_brute_force(moved, grid, {3, 11});
}

TEST(Neighbours, BallsIncludeTheirBoundary) {
  const NeighbourSearch search(grid_nodes(Box<double>::cube(2, 0, 9), {10, 10}));
  EXPECT_EQ(search.within(point({4.0, 4.0}), 1.0), (std::vector{34, 43, 44, 45, 54}));
  EXPECT_EQ(search.within(point({4.0, 4.0}), 5.0).size(), 79U);
  EXPECT_TRUE(search.within(point({4.5, 4.5}), 0.5).empty());
}

TEST(Neighbours, BadRequestsAreRefused) {
  const PointSet<double> nodes{{0, 0}, {1, 0}};
  const NeighbourSearch search(nodes);
  EXPECT_ERROR(InvalidInput, "3 neighbours among 2", search.nearest(nodes, 3));
  EXPECT_ERROR(InvalidInput, "3 coordinates", search.nearest(PointSet<double>{{0, 0, 0}}, 1));
  EXPECT_ERROR(InvalidInput, "overflow", search.nearest(PointSet<double>{{1e200, 0}}, 1));
}

TEST(NeighbourSearch, SurroundsAsTheGreedyRuleDoesOverAllNodes) {
  for (const int d : {1, 2, 4}) {
    const auto nodes = random_nodes(Box<double>::cube(d), 700, d);
    const NeighbourSearch search(nodes);
    for (int trial = 0; trial < 20; ++trial) {
      const Point<double> x = random_matrix<double>(d, 1, trial);
      const auto all = by_distance(nodes, x.data());
      const int omitted = all[trial % 3].second;
      std::set<int> taken;
      for (double shadow = 0.75; taken.size() < 15; shadow = shadow < 1.0 / 32 ? 0 : shadow / 2) {
        for (const auto& each : all) {
          const auto shades = [&](int j) {
            return (nodes[j] - nodes[each.second]).squaredNorm() < shadow * shadow * each.first;
          };
          if (taken.size() < 15 && each.second != omitted && std::ranges::none_of(taken, shades))
            taken.insert(each.second);
        }
      }
      const std::vector<int> found = search.surrounding(x, 15, 0.75, omitted);
      EXPECT_EQ(std::set(found.begin(), found.end()), taken);
    }
  }
  const PointSet<double> heap(Matrix<double>::Ones(2, 50));
  EXPECT_EQ(NeighbourSearch(heap).surrounding<double>(heap[0], 3, 0.5), (std::vector{0, 1, 2}));
}

TEST(NeighbourSearch, FindsTheClosestPairs) {
  for (const int d : {1, 2, 6}) {
    const auto nodes = random_nodes(Box<double>::cube(d), 400, d);
    std::vector<std::pair<double, std::pair<int, int>>> all;
    for (int j = 0; j < 400; ++j) {
      for (int i = 0; i < j; ++i) all.push_back({(nodes[i] - nodes[j]).norm(), {i, j}});
    }
    std::ranges::sort(all);
    const auto found = NeighbourSearch(nodes).closest_pairs(300);
    ASSERT_EQ(found.size(), 300);
    for (int k = 0; k < 300; ++k) EXPECT_EQ(found[k], all[k].second);
  }
  EXPECT_EQ(NeighbourSearch(PointSet<double>{{0}, {1}}).closest_pairs(5).size(), 1);
}

}  // namespace
}  // namespace radialis
