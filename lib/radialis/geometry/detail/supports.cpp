#include "radialis/geometry/detail/supports.hpp"

#include <algorithm>
#include <map>

#include "radialis/numeric/error.hpp"

namespace radialis::detail {

Supports::Supports(PointSet<double> centres, Vector<double> radii)
    : centres_(std::move(centres)), radii_(std::move(radii)) {
  require(radii_.size() == centres_.size(), "there are {} support radii for {} nodes",
          radii_.size(), centres_.size());
  std::map<int, std::vector<int>> by_size;
  for (int i = 0; i < radii_.size(); ++i) {
    require(
        radii_[i] > 0 && isfinite(radii_[i]),
        "the support of node {} has radius {}, but it must be positive: look for repeated nodes", i,
        radii_[i]);
    by_size[std::ilogb(radii_[i])].push_back(i);
  }
  for (const auto& [exponent, nodes] : by_size) {
    classes_.push_back({nodes, NeighbourSearch(centres_.subset(nodes)), radii_(nodes).maxCoeff()});
  }
}

std::vector<int> Supports::covering(const Point<double>& x) const {
  std::vector<std::pair<double, int>> found;
  for (const SizeClass& each : classes_) {
    for (const int k : each.search.within(x, each.radius)) {
      const int node = each.nodes[k];
      const double distance = (centres_[node] - x).norm();
      if (distance < radii_[node]) found.emplace_back(distance, node);
    }
  }
  std::ranges::sort(found);
  std::vector<int> nodes(found.size());
  std::ranges::transform(found, nodes.begin(), [](const auto& entry) { return entry.second; });
  return nodes;
}

Vector<double> covering_radii(const PointSet<double>& nodes, int count) {
  // A window vanishes on its rim, so the last neighbour must lie a little inside.
  constexpr double kMargin = 1.02;
  const NeighbourTable table = NeighbourSearch(nodes).nearest(nodes, count);
  Vector<double> radii = Vector<double>::Zero(nodes.size());
  for (Index i = 0; i < nodes.size(); ++i) {
    const double reach = kMargin * (nodes[table(count - 1, i)] - nodes[i]).norm();
    for (const int node : table.col(i)) radii[node] = std::max(radii[node], reach);
  }
  return radii;
}

}  // namespace radialis::detail
