#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/flow.hpp"

namespace radialis {
namespace detail {

template <Real T>
Point<T> checked_for_dimension(Point<T> result, const Point<T>& x) {
  require(result.size() == x.size(), "the flow returns {} components for a point with {}",
          result.size(), x.size());
  return result;
}

/// One Runge-Kutta step of length `h` from `(x, t)`.
template <Real T>
Point<T> runge_kutta_step(const VectorField<T>& velocity, const Point<T>& x, const T& t, const T& h,
                          int order) {
  const auto increment = [&](const Point<T>& y, const T& s) -> Point<T> {
    return h * checked_for_dimension(velocity(y, s), y);
  };
  const T two = 2;
  const Point<T> k1 = increment(x, t);
  if (order == 1) return x + k1;
  const Point<T> k2 = increment(x + k1 / two, t + h / 2);
  if (order == 2) return x + k2;
  if (order == 3) return x + (k1 + T(4) * k2 + increment(x - k1 + two * k2, t + h)) / T(6);
  const Point<T> k3 = increment(x + k2 / two, t + h / 2);
  return x + (k1 + two * (k2 + k3) + increment(x + k3, t + h)) / T(6);
}

}  // namespace detail

template <Real T>
Flow<T> rotation(const Point<T>& centre, const T& angular_speed) {
  require(centre.size() >= 2, "a rotation needs at least two dimensions");
  const T x0 = centre[0];
  const T y0 = centre[1];
  const auto offset = [=](const Point<T>& x) {
    require(x.size() >= 2, "a rotation needs at least two dimensions");
    return std::pair<T, T>(x[0] - x0, x[1] - y0);
  };
  const auto velocity = [=](const Point<T>& x, const T& /*t*/) {
    const auto [u, v] = offset(x);
    Point<T> a = Point<T>::Zero(x.size());
    a[0] = -angular_speed * v;
    a[1] = angular_speed * u;
    return a;
  };
  const auto departure = [=](const Point<T>& x, const T& /*t*/, const T& dt) {
    const auto [u, v] = offset(x);
    const T cosine = cos(angular_speed * dt);
    const T sine = sin(angular_speed * dt);
    Point<T> y = x;
    y[0] = x0 + (cosine * u + sine * v);
    y[1] = y0 + (cosine * v - sine * u);
    return y;
  };
  return {.velocity = velocity, .departure = departure, .steady = true};
}

template <Real T>
PointSet<T> departure_points(const Flow<T>& flow, const PointSet<T>& points, const T& t,
                             const T& dt, std::optional<int> runge_kutta_order) {
  const bool exact = flow.departure && !runge_kutta_order;
  const int order = runge_kutta_order.value_or(4);
  require(order >= 1 && order <= 4, "the Runge-Kutta order must be from 1 to 4, not {}", order);
  require(exact || flow.velocity, "the flow has no velocity to trace departure points with");
  Matrix<T> departures(points.dimension(), points.size());
  Point<T> x;
  for (Index i = 0; i < points.size(); ++i) {
    x = points[i];
    departures.col(i) = exact ? detail::checked_for_dimension(flow.departure(x, t, dt), x)
                              : detail::runge_kutta_step<T>(flow.velocity, x, t, -dt, order);
    if (!isfinite(departures.col(i).sum())) {
      throw NumericalFailure(fmt::format("the flow is infinite or NaN upstream of {} at t = {:g}",
                                         describe_point(x), to_double(t)));
    }
  }
  return PointSet<T>(std::move(departures));
}

template <Real T>
int step_count(const T& duration, const T& dt) {
  return detail::steps_between<T>(0, duration, dt);
}

namespace detail {

template <Real T>
int steps_between(const T& start, const T& end, const T& dt) {
  const T duration = end - start;
  require(dt > 0 && isfinite(dt), "the time step must be positive, not {}", to_double(dt));
  require(duration >= 0, "the end time lies {} before the start", to_double<T>(-duration));
  const T steps = round(duration / dt);
  require(steps <= 1'000'000'000, "the time step {} is too small for the time span {}",
          to_double(dt), to_double(duration));
  // The span and each time may carry some tens of roundings, but no visible part of a step.
  const T rounding = 64 * epsilon<T>();
  const T of_times = std::min<T>(rounding * std::max<T>(abs(start), abs(end)), dt / 1000);
  require(abs(steps * dt - duration) <= std::max<T>(rounding * duration, of_times),
          "the time step {0} does not divide the time span {1}: try {1}/{2}", to_double(dt),
          to_double(duration), std::max(1, static_cast<int>(steps)));
  return static_cast<int>(steps);
}

RADIALIS_INSTANTIATE_FUNCTION(steps_between)

}  // namespace detail

RADIALIS_INSTANTIATE_FUNCTION(rotation)
RADIALIS_INSTANTIATE_FUNCTION(departure_points)
RADIALIS_INSTANTIATE_FUNCTION(step_count)

}  // namespace radialis
