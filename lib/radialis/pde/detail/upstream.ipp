#include "radialis/geometry/detail/margin.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/limiting.hpp"
#include "radialis/pde/detail/upstream.hpp"

namespace radialis::detail {

template <Real T>
Departures<T>::Departures(const PointSet<T>& nodes, const Tracing<T>& tracing, const T& t,
                          const T& dt, const Backend& backend)
    : points_(nodes.slice(0, 0)) {
  // A point that moves along the boundary stays inside, though it is rounded some tens of times,
  // and though the test may be made in `double`.
  const T margin = 64 * std::max(epsilon<T>(), T(epsilon<double>())) *
                   backend.largest(max_norm(nodes.coordinates()));
  backend.together([&] {
    points_ = departure_points(tracing.flow, nodes, t, dt, tracing.runge_kutta_order);
    Point<T> y;
    for (int i = 0; i < points_.size(); ++i) {
      y = points_[i];
      (nearly_inside(tracing.inside, y, margin) ? inner_ : outer_).push_back(i);
    }
  });
}

template <Real T>
Vector<T> Departures<T>::merge(const Vector<T>& inner_values, const ScalarField<T>& inflow,
                               const Step<T>& step) const {
  Vector<T> values(points_.size());
  for (Index k = 0; k < inner_values.size(); ++k) values[inner_[k]] = inner_values[k];
  step.backend.together([&] {
    const T before = step.t - step.dt;
    for (const int i : outer_) {
      values[i] = inflow ? inflow(points_[i], before) : T(0);
      step.allow_value(values[i]);
    }
  });
  return values;
}

template <Real T>
Interpolator<T> stencil_interpolator(const Stencils<T>& stencils, Limiter limiter) {
  return [&stencils, limiter](const Departures<T>& departures) -> Interpolation<T> {
    return [weights = stencils.weights(departures.inner_points()), limiter,
            corners = corner_count(stencils.data().dimension(), stencils.options().neighbours)](
               const Vector<T>& u) { return limited(weights * u, weights, u, limiter, corners); };
  };
}

template <Real T>
bool Upstream<T>::trace(const PointSet<T>& nodes, const Step<T>& step) {
  if (std::exchange(traced_step_, step.number) == step.number) return false;
  if (steadiness_.serves(nodes, step)) return false;
  interpolation_ = nullptr;  // So that two sets of weights never take memory at once.
  departures_.emplace(nodes, tracing_, step.t, step.dt, step.backend);
  interpolation_ = interpolator_(*departures_);
  return true;
}

template <Real T>
Vector<T> Upstream<T>::values(const Vector<T>& unknowns, const ScalarField<T>& inflow,
                              const PointSet<T>& nodes, const Step<T>& step) {
  trace(nodes, step);
  return departures_->merge(interpolation_(unknowns), inflow, step);
}

template <Real T>
T add_forcing(Vector<T>& values, const ScalarField<T>& forcing, const PointSet<T>& nodes,
              const Step<T>& step) {
  if (!forcing) return 0;
  Vector<T> f;
  step.backend.together(
      [&] { f = sample([&](const Point<T>& x) { return forcing(x, step.t); }, nodes); });
  values += step.dt * f;
  return max_norm(f);
}

RADIALIS_INSTANTIATE_CLASS(Departures)
RADIALIS_INSTANTIATE_FUNCTION(stencil_interpolator)
RADIALIS_INSTANTIATE_CLASS(Upstream)
RADIALIS_INSTANTIATE_FUNCTION(add_forcing)

}  // namespace radialis::detail
