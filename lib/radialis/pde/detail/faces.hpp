#pragma once

#include "radialis/pde/departures.hpp"

namespace radialis::detail {

/// How far rounding may put a point off a face of `box`: a Runge-Kutta step or a rotation rounds
/// each coordinate some tens of times.
template <Real T>
T face_margin(const Box<T>& box) {
  return 64 * epsilon<T>() * std::max(max_norm(box.lower), max_norm(box.upper));
}

/// Membership of `box`, such that a point that moves along a face stays in it.
template <Real T>
PointPredicate<T> within(const Box<T>& box) {
  return [box, margin = face_margin(box)](const Point<T>& x) { return box.contains(x, margin); };
}

/// Whether a point of `box` lies on a face.
template <Real T>
PointPredicate<T> on_faces(const Box<T>& box) {
  return [box, margin = face_margin(box)](const Point<T>& x) { return !box.contains(x, -margin); };
}

}  // namespace radialis::detail
