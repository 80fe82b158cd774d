#pragma once

#include "radialis/geometry/maximise.hpp"

namespace radialis {

/// Two nodes, with `first < second`, and the distance between them.
template <Real T>
struct NodePair {
  Index first;
  Index second;
  T distance;
};

/// The two nodes that lie nearest to each other.
template <Real T>
NodePair<T> closest_pair(const PointSet<T>& nodes);

/// `q = min |x_i - x_j| / 2`.
template <Real T>
T separation_distance(const PointSet<T>& nodes);

/// `h = max_y min_i |y - x_i|` over the region, and the centre `y` of that largest hole (Iske 2003,
/// equation 18).
///
/// Over a polytope, the maximum lies at a vertex of a Voronoi cell clipped to it. All of these are
/// found: which nodes meet there is decided in `double`, and where, in the working precision. Over
/// a ball, or beyond `ConvexRegion::kMaxHullDimension`, a search gives a lower bound, with a
/// warning.
template <Real T>
Maximum<T> fill_distance(const PointSet<T>& nodes, const ConvexRegion<T>& region);

}  // namespace radialis
