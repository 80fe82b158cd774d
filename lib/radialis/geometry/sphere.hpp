#pragma once

#include "radialis/geometry/point_set.hpp"

// A point of the unit sphere is a unit vector `(x, y, z)`. The north pole is `(0, 0, 1)`, and the
// meridian of longitude 0 passes through `(1, 0, 0)`.

namespace radialis {

/// The points, each scaled to the length 1. Throws `InvalidInput` for one whose length is off by
/// more than rounding to three decimals explains.
template <Real T>
PointSet<T> onto_sphere(const PointSet<T>& points);

/// From longitude and latitude in degrees. Multiples of 90 degrees are exact, so a pole is one
/// point whatever its longitude. Throws `InvalidInput` for a latitude beyond 90, or a longitude
/// outside -360 to 720.
template <Real T>
PointSet<T> from_geographic(const PointSet<T>& degrees);

/// The reverse, with longitudes from -180 to 180.
template <Real T>
PointSet<T> to_geographic(const PointSet<T>& points);

/// The angle between two vectors of one length, in radians. It is accurate at every angle.
template <Real T>
T great_circle_distance(const Point<T>& x, const Point<T>& y) {
  return 2 * atan2(sqrt((x - y).squaredNorm()), sqrt((x + y).squaredNorm()));
}

/// The unit vectors to the east and to the north of `x`, a column each. At a pole they are those of
/// the meridian 0.
template <Real T>
Matrix<T> east_and_north(const Point<T>& x);

namespace detail {

/// The radius of a sphere on which a degree of arc has the length 1.
template <Real T>
T degrees_per_radian() {
  return 180 / pi<T>();
}

/// `x` over its length. One that has the length 1 but for rounding keeps its bits, so that a node
/// stays at the distance 0 from itself.
template <Real T>
Point<T> unit_vector(Point<T> x) {
  const T squared = x.squaredNorm();
  if (abs(squared - 1) > 8 * epsilon<T>()) x /= sqrt(squared);
  return x;
}

/// The part of `v` that is tangent to the unit sphere at `x`.
template <Real T>
Point<T> tangential(const Point<T>& v, const Point<T>& x) {
  return v - v.dot(x) * x;
}

/// Whether `onto_sphere` takes a vector whose length has this square.
template <Real T>
bool is_nearly_unit(const T& squared_length) {
  return 250 * abs(squared_length - 1) <= 1;
}

/// Throws as `onto_sphere` does.
template <Real T>
void require_on_sphere(const PointSet<T>& points);

/// Why `from_geographic` refuses a longitude (`axis` 0) or a latitude; empty if it does not.
template <Real T>
std::string objection_to_degrees(int axis, const T& degrees) {
  if (axis == 1 ? abs(degrees) <= 90 : degrees >= -360 && degrees <= 720) return "";
  return fmt::format("the {} {} lies {} degrees", axis == 1 ? "latitude" : "longitude",
                     to_double(degrees), axis == 1 ? "beyond 90" : "outside -360 to 720");
}

/// Throws as `from_geographic` does.
template <Real T>
void require_geographic(const PointSet<T>& degrees);

/// The place at any angles in degrees, and the directions east and north there: a column each.
template <Real T>
Matrix<T> geographic_frame(const T& longitude, const T& latitude);

/// `from_geographic` for any angles.
template <Real T>
Matrix<T> geographic_places(const Matrix<T>& degrees);

}  // namespace detail
}  // namespace radialis
