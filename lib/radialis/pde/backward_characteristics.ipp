#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/backward_characteristics.hpp"
#include "radialis/pde/detail/reconstruction.hpp"
#include "radialis/pde/detail/viscous_step.hpp"

namespace radialis {

template <Real T>
BackwardCharacteristics<T>::BackwardCharacteristics(Box<T> domain,
                                                    ViscousConservationLaw<T> equation,
                                                    BackwardCharacteristicsOptions<T> options)
    : domain_(std::move(domain)),
      equation_(std::move(equation)),
      options_(std::move(options)),
      stencils_(detail::sized_stencils(options_.kernel, options_.degree, options_.neighbours, 2,
                                       domain_.dimension())) {
  require(static_cast<bool>(equation_.flux_derivative), "the derivative of the flux is missing");
  require(equation_.viscosity > 0 && isfinite(equation_.viscosity),
          "the viscosity must be positive, not {}: without it shocks move at the wrong speed",
          to_double(equation_.viscosity));
  require(options_.substeps.value_or(1) >= 1, "a step needs at least one substep, not {}",
          options_.substeps.value_or(1));
  require(options_.steepening > 0 && options_.steepening < 1,
          "the steepening must lie between 0 and 1, not {}", to_double(options_.steepening));
  require(options_.adapt_every >= 1, "adaptions must be at least one step apart, not {}",
          options_.adapt_every);
  if (options_.adaption) check_adaption(*options_.adaption, domain_);
}

template <Real T>
Vector<T> BackwardCharacteristics<T>::evaluate(const NodalField<T>& u,
                                               const PointSet<T>& points) const {
  return detail::reconstruct(Stencils<T>(u.nodes, stencils_), u.values, points, Limiter::kNone);
}

template <Real T>
NodalField<T> BackwardCharacteristics<T>::advance(NodalField<T> u, const T& dt, const T& end_time,
                                                  const T& start_time,
                                                  const FieldObserver<T>& observer) const {
  detail::check_nodal_field(u, domain_);
  const int steps = step_count<T>(end_time - start_time, dt);
  BlowUpCheck<T> check(
      u.values,
      options_.substeps
          ? "the explicit diffusion is unstable at this spacing, or characteristics cross. Use "
            "more substeps, or leave their number to the scheme"
          : "the nodes are too uneven for a stable Laplacian, or too far apart for the viscous "
            "layer. Use more neighbours, a lower degree, a smaller spacing or a larger viscosity",
      options_.growth_limit);
  std::optional<detail::ViscousStep<T>> step;
  bool warned = false;
  for (int n = 1; n <= steps; ++n) {
    const T t = start_time + n * dt;
    if (!step) step.emplace(u.nodes, domain_, equation_, options_, stencils_, check);
    u.values = step->take(std::move(u.values), n, t, dt);
    warned = warned || step->warn_if_unresolved(u.values, n);
    if (options_.adaption && n % options_.adapt_every == 0) {
      const auto interpolated = [&](const PointSet<T>& x) {
        return step->interpolate(u.values, x, t);
      };
      u = detail::adapt_in_step<T>(n, t, u, domain_, interpolated, *options_.adaption);
      step.reset();
    }
    if (observer) observer(n, t, u);
  }
  return u;
}

RADIALIS_INSTANTIATE_CLASS(BackwardCharacteristics)

}  // namespace radialis
