#include "radialis/approximation/detail/sites.hpp"

#include "radialis/geometry/detail/extent.hpp"
#include "radialis/geometry/neighbours.hpp"
#include "radialis/numeric/detail/some_rows.hpp"

namespace radialis::detail {

std::optional<Sites> Sites::among(const PointSet<double>& bent_nodes) {
  const PointSet<double>& x = bent_nodes;
  const double extent = extent_of(x);
  if (extent == 0) return std::nullopt;
  constexpr double kIsolation = 1000;
  const double rounding = 1e-12 * extent;
  const double reach =
      extent / pow(static_cast<double>(x.size()), 1.0 / x.dimension()) / kIsolation;
  const NeighbourSearch search(x);
  const auto company = [&](int j) {
    std::vector<int> near = search.within<double>(x[j], reach);
    double radius = 0;
    for (const int i : near) radius = std::max(radius, (x[i] - x[j]).norm());
    // Nodes that merely crowd, as on a logarithmic axis, have others not much farther.
    const bool isolated = radius <= rounding ||
                          search.within<double>(x[j], kIsolation * radius).size() == near.size();
    return isolated ? near : search.within<double>(x[j], rounding);
  };
  const std::vector<int> sample = some_rows(x.size(), 400);
  if (20 * std::ranges::count_if(sample, [&](int j) { return company(j).size() > 1; }) <
      std::ssize(sample)) {
    return std::nullopt;
  }
  Sites sites{{}, std::vector<int>(x.size(), -1)};
  for (int j = 0; j < x.size(); ++j) {
    if (sites.of_node[j] >= 0) continue;
    for (const int i : company(j)) {
      if (sites.of_node[i] < 0) sites.of_node[i] = static_cast<int>(sites.size());
    }
    sites.firsts.push_back(j);
  }
  return sites.size() < x.size() ? std::optional(std::move(sites)) : std::nullopt;
}

}  // namespace radialis::detail
