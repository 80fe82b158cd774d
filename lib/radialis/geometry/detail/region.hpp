#pragma once

#include <functional>
#include <vector>

#include "radialis/numeric/scalar.hpp"

// Where nodes go is decided in `double`, so that every precision works on the same ones.

namespace radialis::detail {

/// A point of space; in the plane, its last coordinate is 0.
using Place = Eigen::Vector3d;

/// A segment or a rectangle, spanned from `origin` by orthogonal edges; or, if it has a radius, a
/// circle or a sphere about `origin`. Any part of it, or none, may bound the region.
struct Face {
  Place origin = Place::Zero();
  Place first_edge = Place::Zero();
  Place second_edge = Place::Zero();  ///< Zero for a segment.
  double radius = 0;

  /// The point with the parameters `s` and, in space, `t`, each from 0 to 1.
  [[nodiscard]] Place at(int dimension, double s, double t = 0) const;
  /// A unit normal at `x`, of either sign.
  [[nodiscard]] Place normal(const Place& x) const;
  /// Moves `x` from a tangent plane to the face, and says whether it lands within the edges.
  bool project(Place& x) const;
  [[nodiscard]] Place nearest(const Place& x) const;
};

/// Far below any feature of a region with this `diagonal`, and above the rounding of one whose
/// corners add up to this `distance` from the origin.
inline double resolution_of(double diagonal, double distance) {
  return 1e-10 * diagonal + 1e-14 * distance;
}

/// A bounded set, and surfaces that together hold its boundary.
struct Region {
  int dimension = 0;
  Place lower = Place::Zero();
  Place upper = Place::Zero();
  std::vector<Face> faces;
  std::function<bool(const Place&)> contains;
  /// Of each axis that wraps, and else 0.
  Place periods = Place::Zero();

  static Region box(int dimension, const Place& lower, const Place& upper);
  static Region ball(int dimension, const Place& centre, double radius);
  static Region polygon(const std::vector<Place>& vertices);
  /// The union or, with `subtract`, the difference. The faces of `other` come last.
  [[nodiscard]] Region combined(const Region& other, bool subtract) const;

  /// The image of `x` in the bounding box, along the axes that wrap.
  [[nodiscard]] Place wrapped(Place x) const;
  /// Whether it contains that image.
  [[nodiscard]] bool holds(const Place& x) const { return contains(wrapped(x)); }

  /// The least length that the region resolves.
  [[nodiscard]] double resolution() const;
  /// The outward normal at the point `x` of `face`; zero if the region lies on both sides of it, or
  /// on neither.
  [[nodiscard]] Place outward(const Face& face, const Place& x) const;
  /// The nearest face that bounds the region at its point nearest to `x`, and the outward normal
  /// there; -1 if none does.
  [[nodiscard]] std::pair<int, Place> nearest_face(const Place& x) const;
};

}  // namespace radialis::detail
