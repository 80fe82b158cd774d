#pragma once

#include <functional>
#include <optional>

#include "radialis/geometry/point_set.hpp"
#include "radialis/geometry/vector_callable.hpp"

namespace radialis {

/// A function of position and time. The library calls it from one thread at a time.
template <Real T>
using ScalarField = std::function<T(const Point<T>& x, const T& t)>;

/// Likewise, `(x, t)` to a vector.
template <Real T>
using VectorField = VectorCallable<T, Point<T>, T>;

/// The characteristics `dX/dt = a(X, t)` of a transport problem (Hunt 2005, equation 3.1.2).
template <Real T>
struct Flow {
  /// `a(x, t)`. It may be left out if `departure` is given.
  VectorField<T> velocity;
  /// Takes `(x, t, dt)` to where the particle that is at `x` at time `t` was at time `t - dt`, if
  /// that is known exactly.
  VectorCallable<T, Point<T>, T, T> departure;
  /// Whether `a` does not depend on time, so that a scheme can build its operator once. Each step
  /// tests this at a few nodes, and if it fails there the scheme warns and does without it.
  bool steady = false;
  /// If given, it is `velocity` at many points at once, a column each, and may use all threads. On
  /// the sphere, `solve` then traces by it alone.
  std::function<Matrix<T>(const PointSet<T>& x, const T& t)> velocities;
};

/// Rigid rotation of the first two coordinates about `centre`, counter-clockwise for a positive
/// `angular_speed`.
template <Real T>
Flow<T> rotation(const Point<T>& centre, const T& angular_speed);

/// Traces the `points` at time `t` back to time `t - dt`.
///
/// With `runge_kutta_order`, from 1 to 4, it takes one explicit step of that order: Euler,
/// midpoint, Kutta's or the classical rule. Otherwise it uses the flow's exact map, or failing that
/// order 4.
template <Real T>
PointSet<T> departure_points(const Flow<T>& flow, const PointSet<T>& points, const T& t,
                             const T& dt, std::optional<int> runge_kutta_order = std::nullopt);

/// The number of steps of `dt` in `duration`. Throws `InvalidInput` unless it is whole.
template <Real T>
int step_count(const T& duration, const T& dt);

namespace detail {

/// The same from `start` to `end`, whose rounding errors may be large beside their difference.
template <Real T>
int steps_between(const T& start, const T& end, const T& dt);

}  // namespace detail
}  // namespace radialis
