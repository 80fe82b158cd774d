#include "radialis/geometry/sphere_spacing.hpp"

#include "radialis/geometry/neighbours.hpp"
#include "radialis/geometry/sphere_nodes.hpp"

#include <algorithm>

namespace radialis {

SimplexTable sphere_triangles(const PointSet<double>& nodes) {
  const PointSet<double> x = onto_sphere(nodes);
  const ConvexHull<double> hull = convex_hull(x);
  std::vector<int> corners;
  for (Index k = 0; k < hull.offsets.size(); ++k) {
    if (hull.offsets[k] <= 16 * epsilon<double>()) continue;
    // More than three nodes on an empty circle make one facet, which is cut into a fan.
    const Matrix<double> plane = east_and_north<double>(hull.normals.col(k));
    std::vector<int> ring = hull.facets[k];
    std::ranges::sort(ring, {},
                      [&](int i) { return atan2(plane.col(1).dot(x[i]), plane.col(0).dot(x[i])); });
    for (std::size_t j = 2; j < ring.size(); ++j) {
      corners.insert(corners.end(), {ring[0], ring[j - 1], ring[j]});
    }
  }
  return Eigen::Map<const SimplexTable>(corners.data(), 3, std::ssize(corners) / 3);
}

void detail::require_whole_sphere(const PointSet<double>& nodes) {
  constexpr Index kProbes = 2000;
  constexpr Index kStencil = 30;
  // The widest hole among a million random nodes has a radius of about two spacings.
  const double widest = 4 * sqrt(4 * pi<double>() / static_cast<double>(nodes.size()));
  if (widest >= pi<double>()) return;
  const PointSet<double> probes = fibonacci_nodes<double>(kProbes);
  const NeighbourSearch search(nodes);
  const NeighbourTable nearest = search.nearest(probes, 1);
  Vector<double> radii(kProbes);
  for (Index i = 0; i < kProbes; ++i) {
    radii[i] = great_circle_distance<double>(probes[i], nodes[nearest(0, i)]);
  }
  Index centre = 0;
  const double radius = radii.maxCoeff(&centre);
  const Point<double> rim = nodes[nearest(0, centre)];
  const auto size = static_cast<int>(std::min(kStencil, nodes.size()));
  const int farthest = search.nearest(PointSet<double>::single(rim), size)(size - 1, 0);
  if (radius <= std::max(widest, 2 * great_circle_distance<double>(rim, nodes[farthest]))) return;
  const Point<double> place = to_geographic(PointSet<double>::single(probes[centre]))[0];
  throw InvalidInput(fmt::format(
      "the nodes must cover the whole sphere, but none lies within {:.0f} degrees of longitude "
      "{:.0f}, latitude {:.0f}. If they were given as angles, check that those are degrees, not "
      "radians",
      radius * degrees_per_radian<double>(), place[0], place[1]));
}

}  // namespace radialis
