#include "radialis/approximation/detail/node_reach.hpp"

#include "radialis/geometry/detail/extent.hpp"
#include "radialis/numeric/detail/some_rows.hpp"

namespace radialis::detail {

Surroundings::Surroundings(const NeighbourSearch& search, const PointSet<double>& nodes,
                           const std::vector<int>& rows)
    : nearest(search.nearest(nodes.subset(rows), static_cast<int>(std::min<Index>(
                                                     nodes.size(), 2 * nodes.dimension() + 6)))),
      spacings(nearest.cols()) {
  for (Index k = 0; k < spacings.size(); ++k) {
    spacings[k] = (nodes[rows[k]] - nodes[nearest(nearest.rows() - 1, k)]).norm() / 2;
  }
}

std::vector<bool> find_copies(const Surroundings& around, const PointSet<double>& nodes,
                              const Matrix<double>& values, const std::vector<int>& rows,
                              bool either_way) {
  constexpr double kRounding = 1e-11;  // Of values about 1.
  std::vector<bool> copies(rows.size());
  for (Index k = 0; k < std::ssize(rows); ++k) {
    const int j = rows[k];
    copies[k] = std::ranges::any_of(around.nearest.col(k), [&](int i) {
      return (either_way ? i != j : i < j) &&
             kTwinRatio * (nodes[i] - nodes[j]).norm() <= around.spacings[k] &&
             max_norm(values.row(i) - values.row(j)) <= kRounding;
    });
  }
  return copies;
}

NodeReach::NodeReach(const PointSet<double>& nodes, const Matrix<double>& values) {
  const std::vector<int> rows = some_rows(nodes.size(), 300);
  Surroundings around(NeighbourSearch(nodes), nodes, rows);
  has_copies = 10 * std::ranges::count(find_copies(around, nodes, values, rows, true), true) >=
               std::ssize(rows);
  std::sort(around.spacings.begin(), around.spacings.end());
  spacing = around.spacings[around.spacings.size() / 2];
  extent = extent_of(nodes);
}

}  // namespace radialis::detail
