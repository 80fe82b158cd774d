#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/adaptive_advection.hpp"
#include "radialis/pde/detail/reconstruction.hpp"

namespace radialis {

template <Real T>
AdaptiveAdvection<T>::AdaptiveAdvection(Box<T> domain, Advection<T> equation,
                                        AdaptiveAdvectionOptions<T> options)
    : domain_(std::move(domain)),
      equation_(std::move(equation)),
      options_(std::move(options)),
      stencils_(detail::sized_stencils(options_.kernel, options_.degree, options_.neighbours, 3,
                                       domain_.dimension())) {
  require(equation_.flow.velocity || equation_.flow.departure, "the flow has no velocity");
  require(!options_.widening || (*options_.widening >= 0 && isfinite(*options_.widening)),
          "the widening must be finite and not negative");
  if (options_.adaption) check_adaption(*options_.adaption, domain_);
}

template <Real T>
Vector<T> AdaptiveAdvection<T>::evaluate(const NodalField<T>& u, const PointSet<T>& points) const {
  return detail::reconstruct(Stencils<T>(u.nodes, stencils_), u.values, points, options_.limiter,
                             options_.widening);
}

template <Real T>
NodalField<T> AdaptiveAdvection<T>::advance(NodalField<T> u, const T& dt, const T& end_time,
                                            const T& start_time,
                                            const FieldObserver<T>& observer) const {
  detail::check_nodal_field(u, domain_);
  const int steps = step_count<T>(end_time - start_time, dt);
  const bool safeguarded = options_.adaption && options_.adaption->safeguarded;
  BlowUpCheck<T> check(u.values,
                       safeguarded
                           ? "the interpolation amplifies. Use the limiter or more neighbours"
                           : "a stencil extrapolates into a region without nodes, or amplifies. "
                             "Use safeguarded adaption and the limiter",
                       options_.growth_limit);
  const T margin = detail::face_margin(domain_);
  const PointPredicate<T> inside = [&](const Point<T>& x) { return domain_.contains(x, margin); };
  for (int n = 1; n <= steps; ++n) {
    const T t = start_time + n * dt;
    const Stencils<T> before(u.nodes, stencils_);
    T largest_forcing = 0;
    const Sampler<T> stepped = [&](const PointSet<T>& x) {
      const detail::SplitDepartures<T> departures(
          departure_points(equation_.flow, x, t, dt, options_.runge_kutta_order), inside);
      Vector<T> values =
          departures.merge(detail::reconstruct(before, u.values, departures.inner_points(),
                                               options_.limiter, options_.widening),
                           equation_.inflow, t - dt, check);
      if (equation_.forcing) {
        const Vector<T> f = sample([&](const Point<T>& y) { return equation_.forcing(y, t); }, x);
        const T largest = std::max(max_norm(f), largest_forcing);
        check.allow_increase(dt * (largest - largest_forcing));
        largest_forcing = largest;
        values += dt * f;
      }
      check.check(n, t, x, values);
      return values;
    };
    NodalField<T> next{u.nodes, stepped(u.nodes)};
    const Sampler<T> interpolated = [&](const PointSet<T>& x) {
      Vector<T> values =
          detail::reconstruct(before, next.values, x, options_.limiter, options_.widening);
      check.check(n, t, x, values);
      return values;
    };
    u = options_.adaption
            ? detail::adapt_in_step(n, t, next, domain_, safeguarded ? stepped : interpolated,
                                    *options_.adaption)
            : next;
    require<NumericalFailure>(u.nodes.size() >= stencils_.neighbours,
                              "coarsening left only {} nodes at step {}, too few for a stencil",
                              u.nodes.size(), n);
    if (observer) observer(n, t, u);
  }
  return u;
}

RADIALIS_INSTANTIATE_CLASS(AdaptiveAdvection)

}  // namespace radialis
