#include "radialis/geometry/delaunay.hpp"
#include "radialis/geometry/neighbours.hpp"
#include "radialis/geometry/spacing.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {
namespace detail {

/// The distance from each point to its nearest node.
template <Real T>
Vector<T> distances_to_nodes(const PointSet<T>& points, const PointSet<T>& nodes,
                             const NeighbourSearch& search) {
  const NeighbourTable nearest = search.nearest(points, 1);
  Vector<T> distances(points.size());
  for (Index i = 0; i < points.size(); ++i) {
    distances[i] = sqrt((points[i] - nodes[nearest(0, i)]).squaredNorm());
  }
  return distances;
}

/// With `y = (x - centre) / size`, the Voronoi cells clipped to the polytope are the lower faces of
///
///     {(y, t) : y in the polytope,  2 y_i . y - |y_i|^2 <= 1 + t for each node,  t <= 1}.
///
/// That set holds the origin, so its vertices are the facets of its polar: the convex hull of the
/// points returned, one per constraint, in that order but with the nodes first.
template <Real T>
PointSet<T> clipped_voronoi_polar(const PointSet<T>& nodes, const ConvexRegion<T>& region,
                                  const T& size) {
  const int d = nodes.dimension();
  const Index facets = region.offsets().size();
  Matrix<T> polar = Matrix<T>::Zero(d + 1, nodes.size() + facets + 1);
  for (Index i = 0; i < nodes.size(); ++i) {
    const Point<T> y = (nodes[i] - region.centre()) / size;
    const T bound = 1 + y.squaredNorm();
    polar.col(i).head(d) = y * T(2 / bound);
    polar(d, i) = -1 / bound;
  }
  for (Index k = 0; k < facets; ++k) {
    polar.col(nodes.size() + k).head(d) = region.normals().col(k) * T(size / region.offsets()[k]);
  }
  polar(d, polar.cols() - 1) = 1;
  return PointSet<T>(std::move(polar));
}

}  // namespace detail

template <Real T>
NodePair<T> closest_pair(const PointSet<T>& nodes) {
  require(nodes.size() >= 2, "a distance between nodes needs two of them, not {}", nodes.size());
  // Beyond the nearest, because a finer precision may order what `double` sees as ties.
  const auto count = static_cast<int>(
      std::min<Index>(nodes.size(), std::same_as<T, double> ? 2 : 2 + 2 * nodes.dimension()));
  const NeighbourTable near = NeighbourSearch(nodes).nearest(nodes, count);
  NodePair<T> closest{0, 1, infinity<T>()};
  for (Index i = 0; i < nodes.size(); ++i) {
    for (const Index j : near.col(i)) {
      const T squared = (nodes[i] - nodes[j]).squaredNorm();
      if (j != i && squared < closest.distance) closest = {std::min(i, j), std::max(i, j), squared};
    }
  }
  closest.distance = sqrt(closest.distance);
  return closest;
}

template <Real T>
T separation_distance(const PointSet<T>& nodes) {
  return closest_pair(nodes).distance / 2;
}

template <Real T>
Maximum<T> fill_distance(const PointSet<T>& nodes, const ConvexRegion<T>& region) {
  const int d = nodes.dimension();
  require(nodes.size() > 0, "a fill distance needs at least one node");
  require(d == region.dimension(), "the nodes have {} coordinates, the region {}", d,
          region.dimension());
  const NeighbourSearch search(nodes);
  if (region.offsets().size() == 0 || d > ConvexRegion<T>::kMaxHullDimension) {
    warn(fmt::format(
        "the fill distance over a ball, or beyond dimension {}, is a lower bound from a search",
        ConvexRegion<T>::kMaxHullDimension));
    return maximise<T>(
        [&](const PointSet<T>& points) {
          return detail::distances_to_nodes(points, nodes, search);
        },
        region, nodes);
  }
  const Box<T>& bounds = region.bounding_box();
  const T size = sqrt((bounds.upper - bounds.lower).squaredNorm());
  const PointSet<T> polar = detail::clipped_voronoi_polar(nodes, region, size);
  const ConvexHull<T> hull = convex_hull(polar);
  Maximum<T> largest{0, region.centre()};
  for (Index k = 0; k < hull.offsets.size(); ++k) {
    if (hull.facets[k].back() == polar.size() - 1) continue;
    const Point<T> offset = hull.normals.col(k).head(d) * T(size / hull.offsets[k]);
    T nearest = infinity<T>();
    for (const int i : hull.facets[k]) {
      if (i >= nodes.size()) break;
      nearest = std::min<T>(nearest, (nodes[i] - region.centre() - offset).squaredNorm());
    }
    if (nearest <= largest.value) continue;
    // The plane of a sliver may have been moved off its corners.
    const Index node = search.nearest(PointSet<T>::single(region.centre() + offset), 1)(0, 0);
    nearest = std::min<T>(nearest, (nodes[node] - region.centre() - offset).squaredNorm());
    if (nearest > largest.value) largest = {nearest, region.centre() + offset};
  }
  return {sqrt(largest.value), region.retract(largest.point)};
}

RADIALIS_INSTANTIATE_FUNCTION(closest_pair)
RADIALIS_INSTANTIATE_FUNCTION(separation_distance)
RADIALIS_INSTANTIATE_FUNCTION(fill_distance)

}  // namespace radialis
