#pragma once

#include "radialis/approximation/stencils.hpp"
#include "radialis/pde/departures.hpp"
#include "radialis/pde/detail/steadiness.hpp"
#include "radialis/pde/detail/stepper.hpp"
#include "radialis/pde/limiter.hpp"

namespace radialis::detail {

/// How to find departure points, and which of them lie in the domain. It refers to the callables.
template <Real T>
struct Tracing {
  const Flow<T>& flow;
  std::optional<int> runge_kutta_order;
  const PointPredicate<T>& inside;
};

/// The part of an identity that concerns the way upstream.
inline std::string spelt_tracing(std::optional<int> runge_kutta_order, Limiter limiter) {
  return fmt::format("order {} limiter {}", runge_kutta_order.value_or(0),
                     static_cast<int>(limiter));
}

/// The departure points of one step, split into those in the domain, where a scheme interpolates,
/// and those outside, where the inflow data apply.
template <Real T>
class Departures {
 public:
  /// Of the step from `t - dt` to `t`.
  Departures(const PointSet<T>& nodes, const Tracing<T>& tracing, const T& t, const T& dt,
             const Backend& backend = Backend());

  [[nodiscard]] const PointSet<T>& points() const { return points_; }
  /// The nodes that depart from inside the domain, ascending.
  [[nodiscard]] const std::vector<int>& inner() const { return inner_; }
  [[nodiscard]] PointSet<T> inner_points() const { return points_.subset(inner_); }

  /// A value per node: the next of `inner_values`, or else `inflow` (by default 0) at the departure
  /// point and the start of the step.
  [[nodiscard]] Vector<T> merge(const Vector<T>& inner_values, const ScalarField<T>& inflow,
                                const Step<T>& step) const;

 private:
  PointSet<T> points_;
  std::vector<int> inner_;
  std::vector<int> outer_;
};

/// Takes a scheme's unknowns to the values at some departure points.
template <Real T>
using Interpolation = std::function<Vector<T>(const Vector<T>&)>;

/// Makes that map for the inner departure points. Each back end has its own.
template <Real T>
using Interpolator = std::function<Interpolation<T>(const Departures<T>&)>;

/// Interpolation on the `stencils`, which it refers to, and then the limiter.
template <Real T>
Interpolator<T> stencil_interpolator(const Stencils<T>& stencils, Limiter limiter);

/// The operator `P` of a semi-Lagrangian step on fixed nodes. It is built once for a steady flow,
/// and otherwise once for each step.
template <Real T>
class Upstream {
 public:
  Upstream(const Tracing<T>& tracing, Interpolator<T> interpolator)
      : tracing_(tracing), interpolator_(std::move(interpolator)), steadiness_(tracing.flow) {}

  /// The interpolant of the `unknowns` at each node's departure point, or outside `inflow`.
  [[nodiscard]] Vector<T> values(const Vector<T>& unknowns, const ScalarField<T>& inflow,
                                 const PointSet<T>& nodes, const Step<T>& step);

  /// Finds the departure points of the `step`, and says whether they are new. `values` calls it.
  bool trace(const PointSet<T>& nodes, const Step<T>& step);
  /// Those last found.
  [[nodiscard]] const Departures<T>& departures() const { return *departures_; }

 private:
  Tracing<T> tracing_;
  Interpolator<T> interpolator_;
  Steadiness<T> steadiness_;
  int traced_step_ = 0;
  std::optional<Departures<T>> departures_;
  Interpolation<T> interpolation_;
};

/// Adds `dt f(x, t)` to the value at each node `x`, and returns the largest `|f|`.
template <Real T>
T add_forcing(Vector<T>& values, const ScalarField<T>& forcing, const PointSet<T>& nodes,
              const Step<T>& step);

}  // namespace radialis::detail
