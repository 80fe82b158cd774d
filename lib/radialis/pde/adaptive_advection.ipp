#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/adaptive_advection.hpp"
#include "radialis/pde/detail/adaptive_runs.hpp"
#include "radialis/pde/detail/faces.hpp"
#include "radialis/pde/detail/reconstruction.hpp"
#include "radialis/pde/detail/time_loop.hpp"
#include "radialis/pde/detail/upstream.hpp"

namespace radialis {

template <Real T>
AdaptiveAdvection<T>::AdaptiveAdvection(Box<T> domain, Advection<T> equation,
                                        AdaptiveAdvectionOptions<T> options)
    : domain_(std::move(domain)),
      equation_(std::move(equation)),
      options_(std::move(options)),
      stencils_(detail::LocalSpace<T>::of(options_, detail::StencilUse::kAdaptiveAdvection)
                    .stencils(domain_.dimension())) {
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
class AdaptiveAdvection<T>::Steps final : public detail::Stepper<T> {
 public:
  explicit Steps(const AdaptiveAdvection& scheme)
      : scheme_(scheme),
        options_(scheme.options_),
        safeguarded_(options_.adaption && options_.adaption->safeguarded),
        inside_(detail::within(scheme.domain_)) {}

  [[nodiscard]] detail::StepperTraits<T> traits() const override {
    return {.identity = fmt::format(
                "adaptive transport {} {} widening {} {}",
                detail::spelt_space(options_.kernel, options_.degree, scheme_.stencils_.neighbours),
                detail::spelt_tracing(options_.runge_kutta_order, options_.limiter),
                detail::spelt_if_given(options_.widening),
                detail::spelt_adaption(scheme_.domain_, options_.adaption)),
            .likely_cause =
                safeguarded_ ? "the interpolation amplifies. Use the limiter or more neighbours"
                             : "a stencil extrapolates into a region without nodes, or amplifies. "
                               "Use safeguarded adaption and the limiter",
            .growth_limit = options_.growth_limit,
            .moves_nodes = true};
  }

  void take(const detail::Step<T>& step, detail::RunState<T>& state) override {
    NodalField<T>& u = state.u;
    const Stencils<T> before(u.nodes, scheme_.stencils_);
    largest_forcing_ = 0;
    NodalField<T> next{u.nodes, advected(before, u.values, u.nodes, step)};
    const Sampler<T> values_at = [&](const PointSet<T>& x) {
      if (safeguarded_) return advected(before, u.values, x, step);
      Vector<T> values = interpolated(before, next.values, x);
      step.check(x, values);
      return values;
    };
    u = options_.adaption ? detail::adapt_in_step(step.number, step.t, next, scheme_.domain_,
                                                  values_at, *options_.adaption)
                          : next;
    require<NumericalFailure>(u.nodes.size() >= scheme_.stencils_.neighbours,
                              "coarsening left only {} nodes at step {}, too few for a stencil",
                              u.nodes.size(), step.number);
  }

 private:
  [[nodiscard]] Vector<T> interpolated(const Stencils<T>& stencils, const Vector<T>& u,
                                       const PointSet<T>& x) const {
    return detail::reconstruct(stencils, u, x, options_.limiter, options_.widening);
  }

  /// The result of the step at the points `x`.
  Vector<T> advected(const Stencils<T>& before, const Vector<T>& u, const PointSet<T>& x,
                     const detail::Step<T>& step) {
    const Advection<T>& equation = scheme_.equation_;
    const detail::Departures<T> departures(x, {equation.flow, options_.runge_kutta_order, inside_},
                                           step.t, step.dt);
    Vector<T> values =
        departures.merge(interpolated(before, u, departures.inner_points()), equation.inflow, step);
    // A step comes here for each pass of the adaption, but its forcing counts once.
    const T largest =
        std::max(detail::add_forcing(values, equation.forcing, x, step), largest_forcing_);
    step.allow_increase(step.dt * (largest - largest_forcing_));
    largest_forcing_ = largest;
    step.check(x, values);
    return values;
  }

  const AdaptiveAdvection& scheme_;
  const AdaptiveAdvectionOptions<T>& options_;
  bool safeguarded_;
  PointPredicate<T> inside_;
  T largest_forcing_ = 0;
};

template <Real T>
NodalField<T> AdaptiveAdvection<T>::advance(NodalField<T> u, const T& dt, const T& end_time,
                                            const T& start_time, const FieldObserver<T>& observer,
                                            const Checkpoints& checkpoints) const {
  detail::check_nodal_field(u, domain_);
  Steps stepper(*this);
  return detail::run_steps<T>(stepper, std::move(u),
                              {dt, end_time, start_time, observer, checkpoints})
      .u;
}

RADIALIS_INSTANTIATE_CLASS(AdaptiveAdvection)

}  // namespace radialis
