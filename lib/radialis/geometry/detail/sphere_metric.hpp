#pragma once

#include "radialis/geometry/detail/metric.hpp"
#include "radialis/geometry/sphere.hpp"

// Both metrics lay a stencil out on the tangent plane of its target, east along the first axis and
// north along the second, by Lambert's azimuthal projection. Each node then keeps its chord to the
// target, and no two places meet, however wide the stencil is. At the target the plane's
// derivatives of up to second order are the sphere's covariant ones.

namespace radialis::detail {

/// For unit vectors.
template <Real T>
class SphereMetric final : public Metric<T> {
 public:
  void offsets(const PointSet<T>& nodes, std::span<const int> stencil, const T* origin,
               typename Metric<T>::Offsets out) const override;
  /// Throws `InvalidInput` for a point off the sphere.
  [[nodiscard]] PointSet<double> embedded(const PointSet<T>& points) const override;
  [[nodiscard]] int tangent_dimension(int /*coordinates*/) const override { return 2; }
  [[nodiscard]] Matrix<T> frame(const Point<T>& origin) const override {
    return east_and_north(origin);
  }
};

/// For longitudes and latitudes, with lengths in degrees of arc. It serves only the nodes that it
/// was made for.
template <Real T>
class GeographicMetric final : public Metric<T> {
 public:
  explicit GeographicMetric(const PointSet<T>& nodes)
      : places_(geographic_places(nodes.coordinates())) {}

  void offsets(const PointSet<T>& nodes, std::span<const int> stencil, const T* origin,
               typename Metric<T>::Offsets out) const override;
  [[nodiscard]] PointSet<double> embedded(const PointSet<T>& points) const override;

 private:
  Matrix<T> places_;
};

}  // namespace radialis::detail
