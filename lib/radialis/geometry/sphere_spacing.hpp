#pragma once

#include "radialis/geometry/delaunay.hpp"
#include "radialis/geometry/maximise.hpp"
#include "radialis/geometry/sphere.hpp"

// For nodes on the unit sphere. Distances are great-circle ones, in radians.

namespace radialis {

/// The Delaunay triangles, which are the facets of the nodes' convex hull, each counter-clockwise
/// as seen from outside. A hole of a hemisphere or more stays open. Throws `InvalidInput` if all
/// nodes lie on one circle.
SimplexTable sphere_triangles(const PointSet<double>& nodes);

/// Half the least distance between two nodes.
template <Real T>
T sphere_separation_distance(const PointSet<T>& nodes);

/// The points that are locally farthest from the nodes: the vertices of their Voronoi cells and, if
/// all lie in a hemisphere, the places opposite the middles of two. Throws as `sphere_triangles`.
template <Real T>
PointSet<T> sphere_holes(const PointSet<T>& nodes);

/// From each point to the nearest node.
template <Real T>
Vector<T> sphere_distances(const PointSet<T>& points, const PointSet<T>& nodes);

/// The radius and the centre of the largest cap without a node. Throws as `sphere_triangles`.
template <Real T>
Maximum<T> sphere_fill_distance(const PointSet<T>& nodes);

/// `maximise` over the whole sphere.
template <Real T>
Maximum<T> maximise_on_sphere(const std::type_identity_t<BatchFunction<T>>& f,
                              const PointSet<T>& nodes);

/// Whether nodes go round the globe: they do unless their longitudes leave a gap of a quarter of
/// it. The `span` is that of the shortest arc that holds them, in degrees.
template <Real T>
bool goes_round(const T& span) {
  return span > 270;
}

namespace detail {

/// Throws `InvalidInput` if the nodes leave out a part of the sphere: a hole far wider than both
/// their mean spacing and a stencil on its rim.
void require_whole_sphere(const PointSet<double>& nodes);

}  // namespace detail
}  // namespace radialis
