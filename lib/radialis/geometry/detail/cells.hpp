#pragma once

#include "radialis/geometry/domain.hpp"

namespace radialis::detail {

/// A box of any dimension, cut into equal cells that are nearly cubes. An axis with a positive
/// period has no faces.
template <Real T>
class Cells {
 public:
  Cells(Box<T> box, Point<T> periods, const T& spacing);
  /// The finest with at most `count` centres of cells and of faces.
  static Cells of_at_most(Index count, Box<T> box, Point<T> periods);

  [[nodiscard]] const Point<T>& widths() const { return widths_; }

  [[nodiscard]] PointSet<T> centres() const;
  /// Each coordinate moved by up to a quarter of a width.
  [[nodiscard]] PointSet<T> jittered_centres(std::uint64_t seed) const;
  /// Of the cells' faces that lie on those of the box. So none lies on an edge.
  [[nodiscard]] PointSet<T> face_centres() const;
  /// The same, spread to a quarter of a width from the edges. Their convex hull then holds all of
  /// `clear_of_faces`; a stencil at a node outside it would extrapolate, and be unstable.
  [[nodiscard]] PointSet<T> face_nodes() const;
  /// So many of the inner corners, which lie farthest from the centres, chosen at random.
  [[nodiscard]] PointSet<T> some_corners(Index count, std::uint64_t seed) const;
  /// The box, less a quarter of a width at each face.
  [[nodiscard]] Box<T> clear_of_faces() const;

 private:
  Cells(Box<T> box, Point<T> periods, std::vector<int> sides);

  /// The box through the outermost centres.
  [[nodiscard]] Box<T> core() const;
  /// A grid on each face, over its part of the box `within`.
  [[nodiscard]] PointSet<T> on_faces(const Box<T>& within) const;

  Box<T> box_;
  Point<T> periods_;
  std::vector<int> sides_;
  Point<T> widths_;
};

/// The `interior` nodes, and the points of the boundary `faces` with their normals and labels.
template <Real T>
DomainNodes<T> with_faces(const Domain<T>& domain, const PointSet<T>& interior,
                          const PointSet<T>& faces);

/// The `interior` nodes, and the boundary of the `others`.
template <Real T>
DomainNodes<T> with_boundary(const Domain<T>& domain, const PointSet<T>& interior,
                             const DomainNodes<T>& others);

/// Nodes of an interval, `spacing(x)` apart.
template <Real T>
DomainNodes<T> graded_interval(const Domain<T>& domain, const Function<T>& spacing);

/// Exact for a box, and otherwise good to about a percent.
template <Real T>
T estimated_volume(const Domain<T>& domain);

}  // namespace radialis::detail
