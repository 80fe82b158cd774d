#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/velocities.hpp"

namespace radialis::detail {

template <Real T>
Matrix<T> velocities(const Flow<T>& flow, const PointSet<T>& points, const T& t, const T& dt) {
  if (flow.velocities) {
    Matrix<T> a = flow.velocities(points, t);
    require(a.rows() == points.dimension() && a.cols() == points.size(),
            "the flow returns {} by {} velocities for {} points with {} coordinates", a.rows(),
            a.cols(), points.size(), points.dimension());
    const bool finite = isfinite(a.sum());
    for (Index i = 0; i < a.cols() && !finite; ++i) checked_flow<T>(a.col(i), points[i], t);
    return a;
  }
  Matrix<T> a(points.dimension(), points.size());
  const T brief = dt / 4096;
  Point<T> x;
  for (Index i = 0; i < points.size(); ++i) {
    x = points[i];
    if (flow.velocity) {
      a.col(i) = checked_flow(flow.velocity(x, t), x, t);
      continue;
    }
    // Of second order, so that a flow along a curved wall does not seem to cross it.
    const Point<T> near = x - checked_flow(flow.departure(x, t, brief), x, t);
    const Point<T> far = x - checked_flow(flow.departure(x, t, 2 * brief), x, t);
    a.col(i) = (T(4) * near - far) / (2 * brief);
  }
  return a;
}

RADIALIS_INSTANTIATE_FUNCTION(velocities)

}  // namespace radialis::detail
