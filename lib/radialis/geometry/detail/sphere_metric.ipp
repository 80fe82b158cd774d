#include "radialis/geometry/detail/sphere_metric.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis::detail {

/// `centre` is a unit vector, and `plane` has the entries of east and then of north.
template <Real T>
void project_stencil(const Matrix<T>& places, std::span<const int> stencil, const T* centre,
                     const T* plane, const T& radius, typename Metric<T>::Offsets out) {
  T* next = out.first;
  for (const int node : stencil) {
    const T x = places(0, node) - centre[0];
    const T y = places(1, node) - centre[1];
    const T z = places(2, node) - centre[2];
    const T east = x * plane[0] + y * plane[1] + z * plane[2];
    const T north = x * plane[3] + y * plane[4] + z * plane[5];
    const T across = east * east + north * north;
    const T chord = x * x + y * y + z * z;
    // The centre itself and its antipode have no direction.
    const T stretch = radius * sqrt(across > 0 ? T(chord / across) : chord);
    next[0] = across > 0 ? T(stretch * east) : stretch;
    next[out.axis_stride] = stretch * north;
    next += out.node_stride;
  }
}

template <Real T>
void SphereMetric<T>::offsets(const PointSet<T>& nodes, std::span<const int> stencil,
                              const T* origin, typename Metric<T>::Offsets out) const {
  const Point<T> centre = unit_vector<T>(Eigen::Map<const Point<T>>(origin, 3));
  project_stencil<T>(nodes.coordinates(), stencil, centre.data(), east_and_north(centre).data(),
                     T(1), out);
}

template <Real T>
PointSet<double> SphereMetric<T>::embedded(const PointSet<T>& points) const {
  require_on_sphere(points);
  return PointSet<double>(points.coordinates().template cast<double>());
}

template <Real T>
void GeographicMetric<T>::offsets(const PointSet<T>& /*nodes*/, std::span<const int> stencil,
                                  const T* origin, typename Metric<T>::Offsets out) const {
  const Matrix<T> frame = geographic_frame(origin[0], origin[1]);
  project_stencil<T>(places_, stencil, &frame(0, 0), &frame(0, 1), degrees_per_radian<T>(), out);
}

template <Real T>
PointSet<double> GeographicMetric<T>::embedded(const PointSet<T>& points) const {
  require(points.dimension() == 2, "the points have {} coordinates, the nodes 2",
          points.dimension());
  Matrix<double> degrees = points.coordinates().template cast<double>();
  // 350.1 and -9.9 round differently, which must not decide between two nodes that tie.
  constexpr double kParts = 0x1p32;
  degrees.row(0) = (degrees.row(0) * kParts).array().round() / kParts;
  return PointSet<double>(degrees_per_radian<double>() * geographic_places(degrees));
}

RADIALIS_INSTANTIATE_CLASS(SphereMetric)
RADIALIS_INSTANTIATE_CLASS(GeographicMetric)

}  // namespace radialis::detail
