#include "radialis/geometry/sphere.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {
namespace detail {

/// The cosine and the sine. Quarter turns are taken off first, which is exact.
template <Real T>
std::pair<T, T> direction_in_degrees(const T& degrees) {
  const T quarters = floor(degrees / 90 + T(1) / 2);
  const T rest = (degrees - 90 * quarters) / degrees_per_radian<T>();
  std::pair<T, T> direction{cos(rest), sin(rest)};
  for (T turns = quarters - 4 * floor(quarters / 4); turns > 0 && turns < 4; turns -= 1) {
    direction = {T(0) - direction.second, T(direction.first)};
  }
  return direction;
}

template <Real T>
Matrix<T> geographic_frame(const T& longitude, const T& latitude) {
  const auto [cos_lon, sin_lon] = direction_in_degrees(longitude);
  const auto [cos_lat, sin_lat] = direction_in_degrees(latitude);
  Matrix<T> frame(3, 3);
  frame.col(0) = point<T>({cos_lat * cos_lon, cos_lat * sin_lon, sin_lat});
  frame.col(1) = point<T>({-sin_lon, cos_lon, T(0)});
  frame.col(2) = point<T>({-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat});
  return frame;
}

template <Real T>
Matrix<T> geographic_places(const Matrix<T>& degrees) {
  Matrix<T> x(3, degrees.cols());
  for (Index i = 0; i < x.cols(); ++i) {
    x.col(i) = geographic_frame<T>(degrees(0, i), degrees(1, i)).col(0);
  }
  return x;
}

template <Real T>
void require_on_sphere(const PointSet<T>& points) {
  require(points.dimension() == 3, "a point of the sphere has 3 coordinates, not {}",
          points.dimension());
  for (Index i = 0; i < points.size(); ++i) {
    const T squared = points[i].squaredNorm();
    if (is_nearly_unit(squared)) continue;
    throw InvalidInput(fmt::format("the point {} is not on the unit sphere: its length is {:.6g}",
                                   describe_point<T>(points[i]), to_double<T>(sqrt(squared))));
  }
}

template <Real T>
void require_geographic(const PointSet<T>& degrees) {
  require(degrees.dimension() == 2, "a longitude and a latitude are 2 coordinates, not {}",
          degrees.dimension());
  for (Index i = 0; i < degrees.size(); ++i) {
    for (const int axis : {1, 0}) {
      const std::string fault = objection_to_degrees<T>(axis, degrees[i][axis]);
      if (fault.empty()) continue;
      throw InvalidInput(fmt::format("at {}, {}. The order is longitude, latitude",
                                     describe_point<T>(degrees[i]), fault));
    }
  }
}

RADIALIS_INSTANTIATE_FUNCTION(geographic_frame)
RADIALIS_INSTANTIATE_FUNCTION(geographic_places)
RADIALIS_INSTANTIATE_FUNCTION(require_on_sphere)
RADIALIS_INSTANTIATE_FUNCTION(require_geographic)

}  // namespace detail

template <Real T>
PointSet<T> onto_sphere(const PointSet<T>& points) {
  detail::require_on_sphere(points);
  Matrix<T> x(3, points.size());
  for (Index i = 0; i < x.cols(); ++i) x.col(i) = detail::unit_vector<T>(points[i]);
  return PointSet<T>(std::move(x));
}

template <Real T>
PointSet<T> from_geographic(const PointSet<T>& degrees) {
  detail::require_geographic(degrees);
  return PointSet<T>(detail::geographic_places(degrees.coordinates()));
}

template <Real T>
PointSet<T> to_geographic(const PointSet<T>& points) {
  detail::require_on_sphere(points);
  const Matrix<T>& x = points.coordinates();
  Matrix<T> degrees(2, x.cols());
  for (Index i = 0; i < x.cols(); ++i) {
    // Through `pi`, so that a pole is at 90 and not beyond.
    degrees(0, i) = atan2(x(1, i), x(0, i)) / pi<T>() * 180;
    degrees(1, i) = atan2(x(2, i), T(sqrt(square(x(0, i)) + square(x(1, i))))) / pi<T>() * 180;
  }
  return PointSet<T>(std::move(degrees));
}

template <Real T>
Matrix<T> east_and_north(const Point<T>& x) {
  require(x.size() == 3, "a point of the sphere has 3 coordinates, not {}", x.size());
  const Point<T> up = detail::unit_vector(x);
  const T cos_lat = sqrt(square(up[0]) + square(up[1]));
  const bool at_pole = cos_lat < epsilon<T>();
  const T cos_lon = at_pole ? T(1) : T(up[0] / cos_lat);
  const T sin_lon = at_pole ? T(0) : T(up[1] / cos_lat);
  Matrix<T> frame(3, 2);
  frame << -sin_lon, -up[2] * cos_lon, cos_lon, -up[2] * sin_lon, T(0), cos_lat;
  return frame;
}

RADIALIS_INSTANTIATE_FUNCTION(onto_sphere)
RADIALIS_INSTANTIATE_FUNCTION(from_geographic)
RADIALIS_INSTANTIATE_FUNCTION(to_geographic)
RADIALIS_INSTANTIATE_FUNCTION(east_and_north)

}  // namespace radialis
