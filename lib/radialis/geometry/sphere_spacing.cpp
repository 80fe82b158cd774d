#include "radialis/geometry/sphere_spacing.hpp"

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

}  // namespace radialis
