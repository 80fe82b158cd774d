#include "radialis/geometry/detail/gaps.hpp"
#include "radialis/geometry/neighbours.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis::detail {

template <Real T>
std::optional<std::string> bridged_gap(const DomainNodes<T>& nodes, Index size) {
  const Index first = nodes.interior_count();
  const NeighbourTable table =
      NeighbourSearch(nodes.points())
          .nearest(nodes.boundary(), static_cast<int>(std::min(size, nodes.size())));
  for (Index i = first; i < nodes.size(); ++i) {
    const Point<T> normal = nodes.normal(i);
    T across = infinity<T>();
    T turn = infinity<T>();
    bool has_side = false;
    for (const int j : table.col(i - first)) {
      const Point<T> offset = nodes.points()[j] - nodes.points()[i];
      const T distance = sqrt(offset.squaredNorm());
      // The far side of a thin gap may have no nodes of its own, so inner ones count too.
      if (5 * normal.dot(offset) > 4 * distance) across = std::min(across, distance);
      if (j >= first && j != i && 10 * normal.dot(nodes.normal(j)) > 9) has_side = true;
      if (j >= first && 2 * abs(normal.dot(nodes.normal(j))) < 1) turn = std::min(turn, distance);
    }
    // Round a hole or into a corner, the boundary turns before it faces the node.
    if (!has_side || !(3 * across < 2 * turn)) continue;
    return fmt::format(
        "stencils reach across the gap at {}, so its two sides are coupled, whatever the estimate "
        "says. Grade the nodes there to a fifth of its width",
        describe_point<T>(nodes.points()[i]));
  }
  return std::nullopt;
}

RADIALIS_INSTANTIATE_FUNCTION(bridged_gap)

}  // namespace radialis::detail
