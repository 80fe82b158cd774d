#include <numeric>
#include <set>

#include "radialis/geometry/delaunay.hpp"
#include "radialis/geometry/detail/qhull_cells.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {
namespace detail {

/// Gram-Schmidt with pivoting on the edges from the first corner of a cell to the others.
template <Real T>
class CellEdges {
 public:
  /// Finds up to `most` orthonormal directions that the edges span, and returns how many.
  int span(const Matrix<T>& x, const std::vector<int>& corners, int most) {
    const Index count = std::ssize(corners) - 1;
    edges_.resize(x.rows(), count);
    for (Index j = 0; j < count; ++j) edges_.col(j) = x.col(corners[j + 1]) - x.col(corners[0]);
    residuals_ = edges_;
    directions_.resize(x.rows(), most);
    pivots_.clear();
    // Qhull cannot tell a thinner cell from a flat one.
    const T thinnest = 1024 * std::max<T>(epsilon<T>(), epsilon<double>()) * max_norm(edges_);
    for (int k = 0; k < most; ++k) {
      Index pivot = 0;
      T longest = 0;
      for (Index j = 0; j < count; ++j) {
        const T length = residuals_.col(j).squaredNorm();
        if (length <= longest) continue;
        longest = length;
        pivot = j;
      }
      if (longest <= square(thinnest)) return k;
      directions_.col(k) = residuals_.col(pivot) / sqrt(longest);
      pivots_.push_back(pivot);
      for (Index j = 0; j < count; ++j) {
        residuals_.col(j) -= directions_.col(k) * directions_.col(k).dot(residuals_.col(j));
      }
    }
    return most;
  }

  /// The `c` with `2 e . c = e . e` for the edges `e`: the circumcentre, from the first corner.
  [[nodiscard]] Point<T> circumcentre() const {
    Point<T> centre = Point<T>::Zero(edges_.rows());
    for (Index k = 0; k < std::ssize(pivots_); ++k) {
      const auto edge = edges_.col(pivots_[k]);
      centre += directions_.col(k) *
                T((edge.squaredNorm() / 2 - edge.dot(centre)) / edge.dot(directions_.col(k)));
    }
    return centre;
  }

  /// The unit vector along the part of `v` that is orthogonal to the edges.
  [[nodiscard]] Point<T> normal_towards(Point<T> v) const {
    for (int pass = 0; pass < 2; ++pass) {
      for (Index k = 0; k < std::ssize(pivots_); ++k) {
        v -= directions_.col(k) * directions_.col(k).dot(v);
      }
    }
    return v / sqrt(v.squaredNorm());
  }

  /// Whether the `d` edges of a simplex have a positive determinant, by Givens rotations.
  [[nodiscard]] bool positively_oriented() const {
    Matrix<T> a = edges_;
    bool positive = true;
    for (Index k = 0; k < a.cols(); ++k) {
      for (Index i = k + 1; i < a.rows(); ++i) {
        const T upper = a(k, k);
        const T lower = a(i, k);
        const T length = sqrt(square(upper) + square(lower));
        for (Index j = k; j < a.cols() && length > 0; ++j) {
          const T rotated = (upper * a(k, j) + lower * a(i, j)) / length;
          a(i, j) = (upper * a(i, j) - lower * a(k, j)) / length;
          a(k, j) = rotated;
        }
      }
      if (a(k, k) < 0) positive = !positive;
    }
    return positive;
  }

 private:
  Matrix<T> edges_;
  Matrix<T> residuals_;
  Matrix<T> directions_;
  std::vector<Index> pivots_;
};

/// The nodes in `double`, centred and scaled to unit size.
template <Real T>
Matrix<double> unit_coordinates(const PointSet<T>& nodes) {
  const Box<T> box = nodes.bounding_box();
  const T size = max_norm(box.upper - box.lower);
  Matrix<double> x = Matrix<double>::Zero(nodes.dimension(), nodes.size());
  for (Index i = 0; i < x.cols() && size > 0; ++i) {
    for (Index a = 0; a < x.rows(); ++a) {
      x(a, i) = to_double<T>((nodes[i][a] - box.lower[a]) / size - T(1) / 2);
    }
  }
  return x;
}

/// Qhull lifts the nodes to a paraboloid, on which a patch of 1e-6 of their extent is flat to
/// rounding. It then drops nodes without a word.
inline void require_every_node(const Matrix<double>& x,
                               const std::vector<std::vector<int>>& cells) {
  std::vector<bool> used(x.cols());
  for (const std::vector<int>& corners : cells) {
    for (const int i : corners) used[i] = true;
  }
  if (std::ranges::count(used, false) == 0) return;
  std::set<std::vector<double>> lost;
  for (const bool present : {false, true}) {
    for (Index i = 0; i < x.cols(); ++i) {
      if (used[i] != present) continue;
      const std::vector<double> place(x.col(i).begin(), x.col(i).end());
      present ? static_cast<void>(lost.erase(place)) : static_cast<void>(lost.insert(place));
    }
  }
  require<NumericalFailure>(
      lost.empty(),
      "the triangulation would leave out {} of {} nodes, which lie too close to "
      "others beside the extent of all: thin them, or triangulate them apart",
      lost.size(), x.cols());
}

template <Real T>
std::vector<std::vector<int>> cells_of(const PointSet<T>& nodes, CellKind kind) {
  require(spans_space(nodes),
          "the {} nodes lie on a hyperplane, and so enclose no volume in dimension {}: add nodes "
          "off it, or drop a coordinate",
          nodes.size(), nodes.dimension());
  const Matrix<double> x = unit_coordinates(nodes);
  auto cells = qhull_cells(x, kind);
  if (kind == CellKind::kDelaunaySimplex) require_every_node(x, cells);
  return cells;
}

}  // namespace detail

template <Real T>
bool spans_space(const PointSet<T>& nodes) {
  const int d = nodes.dimension();
  if (nodes.size() <= d) return false;
  std::vector<int> all(nodes.size());
  std::iota(all.begin(), all.end(), 0);
  return detail::CellEdges<double>().span(detail::unit_coordinates(nodes), all, d) == d;
}

template <Real T>
SimplexTable delaunay_simplices(const PointSet<T>& nodes) {
  const int d = nodes.dimension();
  auto cells = detail::cells_of(nodes, detail::CellKind::kDelaunaySimplex);
  const Matrix<double> x = detail::unit_coordinates(nodes);
  SimplexTable table(d + 1, std::ssize(cells));
  Index count = 0;
  detail::CellEdges<double> edges;
  for (std::vector<int>& corners : cells) {
    if (edges.span(x, corners, d) < d) continue;
    if (!edges.positively_oriented()) std::swap(corners[0], corners[1]);
    std::ranges::copy(corners, &table(0, count++));
  }
  return table.leftCols(count);
}

template <Real T>
VoronoiVertices<T> voronoi_vertices(const PointSet<T>& nodes) {
  const int d = nodes.dimension();
  auto cells = detail::cells_of(nodes, detail::CellKind::kDelaunayCell);
  Matrix<T> centres(d, std::ssize(cells));
  Vector<T> radii(centres.cols());
  std::vector<std::vector<int>> nearest;
  detail::CellEdges<T> edges;
  for (std::vector<int>& corners : cells) {
    if (edges.span(nodes.coordinates(), corners, d) < d) continue;
    const Point<T> offset = edges.circumcentre();
    centres.col(std::ssize(nearest)) = nodes[corners[0]] + offset;
    radii[std::ssize(nearest)] = sqrt(offset.squaredNorm());
    nearest.push_back(std::move(corners));
  }
  const Index count = std::ssize(nearest);
  return {PointSet<T>(Matrix<T>(centres.leftCols(count))), radii.head(count), std::move(nearest)};
}

template <Real T>
ConvexHull<T> convex_hull(const PointSet<T>& nodes) {
  const int d = nodes.dimension();
  std::vector<std::vector<int>> facets;
  std::vector<int> all;
  try {
    facets = detail::cells_of(nodes, detail::CellKind::kHullFacet);
  } catch (const NumericalFailure&) {
    // Qhull cannot merge facets that are nearly, but not quite, in one plane: those of a turned
    // grid with rounded coordinates. A sliver's plane then holds only if it clears all the nodes.
    facets = detail::cells_of(nodes, detail::CellKind::kJoggledHullFacet);
    all.resize(nodes.size());
    std::iota(all.begin(), all.end(), 0);
  }
  Point<T> mean = Point<T>::Zero(d);
  for (Index i = 0; i < nodes.size(); ++i) mean += nodes[i] - nodes[0];
  mean = nodes[0] + mean / T(nodes.size());
  ConvexHull<T> hull{{}, Matrix<T>(d, std::ssize(facets)), Vector<T>(std::ssize(facets))};
  detail::CellEdges<T> edges;
  for (std::vector<int>& corners : facets) {
    if (edges.span(nodes.coordinates(), corners, d - 1) < d - 1) continue;
    const Index k = std::ssize(hull.facets);
    hull.normals.col(k) = edges.normal_towards(nodes[corners[0]] - mean);
    hull.offsets[k] = -infinity<T>();
    for (const int i : all.empty() ? corners : all) {
      hull.offsets[k] = std::max<T>(hull.offsets[k], hull.normals.col(k).dot(nodes[i]));
    }
    hull.facets.push_back(std::move(corners));
  }
  hull.normals.conservativeResize(d, std::ssize(hull.facets));
  hull.offsets.conservativeResize(std::ssize(hull.facets));
  return hull;
}

RADIALIS_INSTANTIATE_FUNCTION(spans_space)
RADIALIS_INSTANTIATE_FUNCTION(delaunay_simplices)
RADIALIS_INSTANTIATE_FUNCTION(voronoi_vertices)
RADIALIS_INSTANTIATE_FUNCTION(convex_hull)

}  // namespace radialis
