#pragma once

#include <optional>
#include <vector>

#include "radialis/geometry/point_set.hpp"

namespace radialis {

/// A closed convex set with an interior: a box, the hull of some points, or a ball.
template <Real T>
class ConvexRegion {
 public:
  /// Hulls, and exact fill distances, have too many faces beyond this dimension.
  static constexpr int kMaxHullDimension = 6;

  /// Each throws `InvalidInput` if the set would be flat.
  static ConvexRegion box(const Box<T>& box);
  static ConvexRegion hull(const PointSet<T>& points);
  static ConvexRegion ball(const Point<T>& centre, const T& radius);

  [[nodiscard]] int dimension() const { return bounds_.dimension(); }
  [[nodiscard]] const Box<T>& bounding_box() const { return bounds_; }
  /// A point of the interior.
  [[nodiscard]] const Point<T>& centre() const { return centre_; }

  /// A polytope is `normals^T (x - centre) <= offsets`, with a unit column per facet. A ball has no
  /// facet.
  [[nodiscard]] const Matrix<T>& normals() const { return normals_; }
  [[nodiscard]] const Vector<T>& offsets() const { return offsets_; }

  /// `x` itself if it lies in the region; otherwise a point of the boundary near it.
  [[nodiscard]] Point<T> retract(const Point<T>& x) const;

  /// Points of a polytope's boundary that sampling would miss: corners, and points along edges.
  [[nodiscard]] const std::vector<Point<T>>& landmarks() const { return landmarks_; }

  /// Points of the region at most `step` from `x`, along the axes and along the faces that `x` lies
  /// on: the poll set of a generating set search (Kolda, Lewis and Torczon 2003).
  [[nodiscard]] std::vector<Point<T>> poll(const Point<T>& x, const T& step) const;

 private:
  ConvexRegion(Box<T> bounds, Point<T> centre)
      : bounds_(std::move(bounds)), centre_(std::move(centre)) {}

  /// The distance from `x` to each facet's plane.
  [[nodiscard]] Vector<T> slacks(const Point<T>& x) const;
  /// The axes, and the directions along the facets on which the slack vanishes.
  [[nodiscard]] std::vector<Point<T>> directions(const Vector<T>& slack) const;
  /// The largest `t <= 1` that keeps `x + t move` in the polytope, given the slacks of `x`.
  [[nodiscard]] T reach(const Vector<T>& slack, const Point<T>& move) const;

  Box<T> bounds_;
  Point<T> centre_;
  Matrix<T> normals_;
  Vector<T> offsets_;
  std::optional<T> radius_;
  bool is_box_ = false;
  std::vector<Point<T>> landmarks_;
};

}  // namespace radialis
