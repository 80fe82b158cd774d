#include "radialis/geometry/neighbours.hpp"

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

}  // namespace
}  // namespace radialis
