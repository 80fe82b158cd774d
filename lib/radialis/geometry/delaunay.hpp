#pragma once

#include <vector>

#include "radialis/geometry/point_set.hpp"

// Qhull (Barber, Dobkin and Huhdanpaa 1996) decides in `double` which nodes belong together, on a
// copy that is centred and scaled. Coordinates are then computed in `T`. Every function works from
// dimension 1, leaves out nodes that repeat another, and throws `InvalidInput` unless
// `spans_space(nodes)`.

namespace radialis {

/// Indices of nodes: one column of `d + 1` per simplex.
using SimplexTable = Eigen::MatrixXi;

/// Whether the nodes lie on no common hyperplane, as far as `double` can tell.
template <Real T>
bool spans_space(const PointSet<T>& nodes);

/// A Delaunay triangulation of the nodes' convex hull, each simplex positively oriented. Where more
/// than `d + 1` nodes lie on an empty sphere, as on a grid, their cell is split, and the flat
/// pieces that this gives from dimension 3 are left out. Throws `NumericalFailure` if distinct
/// nodes lie too close together for Qhull to use them all.
template <Real T>
SimplexTable delaunay_simplices(const PointSet<T>& nodes);

/// The centres of the spheres that pass through `d + 1` or more nodes and enclose none. Some may
/// lie far outside the nodes' convex hull.
template <Real T>
struct VoronoiVertices {
  PointSet<T> points;
  /// The distance from each point to its nearest nodes.
  Vector<T> radii;
  /// Those nodes, in ascending order: the ones whose Voronoi tiles meet at the point.
  std::vector<std::vector<int>> nodes;
};

/// The vertices of the Voronoi diagram, each once.
template <Real T>
VoronoiVertices<T> voronoi_vertices(const PointSet<T>& nodes);

/// The polytope of all `x` with `normals.col(k) . x <= offsets[k]` for each facet `k`.
template <Real T>
struct ConvexHull {
  /// The corners of each facet, in ascending order. A face of a cube is one facet of four.
  std::vector<std::vector<int>> facets;
  /// Outward, and of unit length.
  Matrix<T> normals;
  Vector<T> offsets;

  /// Whether `x` is at most `margin` beyond every facet.
  [[nodiscard]] bool contains(const Point<T>& x, const T& margin = 0) const {
    require(x.size() == normals.rows() && offsets.size() == normals.cols(),
            "the point has {} coordinates, but the hull {}, with {} normals for {} offsets",
            x.size(), normals.rows(), normals.cols(), offsets.size());
    for (Index k = 0; k < offsets.size(); ++k) {
      if (!(normals.col(k).dot(x) <= offsets[k] + margin)) return false;
    }
    return true;
  }
};

template <Real T>
ConvexHull<T> convex_hull(const PointSet<T>& nodes);

}  // namespace radialis
