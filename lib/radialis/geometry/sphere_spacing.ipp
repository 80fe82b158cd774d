#include "radialis/geometry/neighbours.hpp"
#include "radialis/geometry/spacing.hpp"
#include "radialis/geometry/sphere_spacing.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {

template <Real T>
T sphere_separation_distance(const PointSet<T>& nodes) {
  const PointSet<T> x = onto_sphere(nodes);
  const NodePair<T> pair = closest_pair(x);
  return great_circle_distance<T>(x[pair.first], x[pair.second]) / 2;
}

template <Real T>
PointSet<T> sphere_holes(const PointSet<T>& nodes) {
  const PointSet<T> x = onto_sphere(nodes);
  require(spans_space(x), "the nodes lie on one circle of the sphere: add some beside it");
  const ConvexHull<T> hull = convex_hull(x);
  std::vector<Point<T>> opposite;
  for (Index k = 0; k < hull.offsets.size(); ++k) {
    if (hull.offsets[k] >= 0) continue;
    // An empty cap of more than a hemisphere may touch only two nodes.
    for (const int i : hull.facets[k]) {
      for (const int j : hull.facets[k]) {
        if (i < j) opposite.push_back(detail::unit_vector<T>(-x[i] - x[j]));
      }
    }
  }
  return PointSet<T>(hull.normals).joined({3, opposite});
}

template <Real T>
Vector<T> sphere_distances(const PointSet<T>& points, const PointSet<T>& nodes) {
  const PointSet<T> x = onto_sphere(points);
  const PointSet<T> y = onto_sphere(nodes);
  const NeighbourTable nearest = NeighbourSearch(y).nearest(x, 1);
  Vector<T> distances(x.size());
  for (Index i = 0; i < x.size(); ++i) {
    distances[i] = great_circle_distance<T>(x[i], y[nearest(0, i)]);
  }
  return distances;
}

template <Real T>
Maximum<T> sphere_fill_distance(const PointSet<T>& nodes) {
  const PointSet<T> holes = sphere_holes(nodes);
  Index largest = 0;
  const T radius = sphere_distances(holes, nodes).maxCoeff(&largest);
  return {radius, holes[largest]};
}

template <Real T>
Maximum<T> maximise_on_sphere(const std::type_identity_t<BatchFunction<T>>& f,
                              const PointSet<T>& nodes) {
  const Box<T> chart{point<T>({T(-180), T(-90)}), point<T>({T(180), T(90)})};
  const auto places = [](const PointSet<T>& degrees) {
    return PointSet<T>(detail::geographic_places(degrees.coordinates()));
  };
  const Maximum<T> peak =
      maximise<T>([&](const PointSet<T>& degrees) { return f(places(degrees)); },
                  ConvexRegion<T>::box(chart), to_geographic(nodes));
  return {peak.value, places(PointSet<T>::single(peak.point))[0]};
}

RADIALIS_INSTANTIATE_FUNCTION(sphere_separation_distance)
RADIALIS_INSTANTIATE_FUNCTION(sphere_holes)
RADIALIS_INSTANTIATE_FUNCTION(sphere_distances)
RADIALIS_INSTANTIATE_FUNCTION(sphere_fill_distance)
RADIALIS_INSTANTIATE_FUNCTION(maximise_on_sphere)

}  // namespace radialis
