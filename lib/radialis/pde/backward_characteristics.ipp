#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/backward_characteristics.hpp"
#include "radialis/pde/detail/adaptive_runs.hpp"
#include "radialis/pde/detail/reconstruction.hpp"
#include "radialis/pde/detail/time_loop.hpp"
#include "radialis/pde/detail/viscous_step.hpp"

namespace radialis {

template <Real T>
BackwardCharacteristics<T>::BackwardCharacteristics(Box<T> domain,
                                                    ViscousConservationLaw<T> equation,
                                                    BackwardCharacteristicsOptions<T> options)
    : domain_(std::move(domain)),
      equation_(std::move(equation)),
      options_(std::move(options)),
      stencils_(detail::LocalSpace<T>::of(options_, detail::StencilUse::kConservationLaw)
                    .stencils(domain_.dimension())) {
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
class BackwardCharacteristics<T>::Steps final : public detail::Stepper<T> {
 public:
  explicit Steps(const BackwardCharacteristics& scheme)
      : scheme_(scheme), options_(scheme.options_) {}

  [[nodiscard]] detail::StepperTraits<T> traits() const override {
    return {.identity = fmt::format(
                "viscosity {} scheme {} {} substeps {} steepening {} every {} {}",
                detail::spelt(scheme_.equation_.viscosity), static_cast<int>(options_.scheme),
                detail::spelt_space(options_.kernel, options_.degree, scheme_.stencils_.neighbours),
                options_.substeps.value_or(0), detail::spelt(options_.steepening),
                options_.adapt_every, detail::spelt_adaption(scheme_.domain_, options_.adaption)),
            .likely_cause =
                options_.substeps
                    ? "the explicit diffusion is unstable at this spacing, or characteristics "
                      "cross. Use more substeps, or leave their number to the scheme"
                    : "the nodes are too uneven for a stable Laplacian, or too far apart for the "
                      "viscous layer. Use more neighbours, a lower degree, a smaller spacing or a "
                      "larger viscosity",
            .growth_limit = options_.growth_limit,
            .moves_nodes = true};
  }

  void take(const detail::Step<T>& step, detail::RunState<T>& state) override {
    NodalField<T>& u = state.u;
    if (!viscous_) {
      viscous_.emplace(u.nodes, scheme_.domain_, scheme_.equation_, options_, scheme_.stencils_,
                       step.growth);
    }
    u.values = viscous_->take(std::move(u.values), step.number, step.t, step.dt);
    warned_ = warned_ || viscous_->warn_if_unresolved(u.values, step.number);
    if (!options_.adaption || step.number % options_.adapt_every != 0) return;
    const auto interpolated = [&](const PointSet<T>& x) {
      return viscous_->interpolate(u.values, x, step.t);
    };
    u = detail::adapt_in_step<T>(step.number, step.t, u, scheme_.domain_, interpolated,
                                 *options_.adaption);
    viscous_.reset();
  }

 private:
  const BackwardCharacteristics& scheme_;
  const BackwardCharacteristicsOptions<T>& options_;
  std::optional<detail::ViscousStep<T>> viscous_;
  bool warned_ = false;
};

template <Real T>
NodalField<T> BackwardCharacteristics<T>::advance(NodalField<T> u, const T& dt, const T& end_time,
                                                  const T& start_time,
                                                  const FieldObserver<T>& observer,
                                                  const Checkpoints& checkpoints) const {
  detail::check_nodal_field(u, domain_);
  Steps stepper(*this);
  return detail::run_steps<T>(stepper, std::move(u),
                              {dt, end_time, start_time, observer, checkpoints})
      .u;
}

RADIALIS_INSTANTIATE_CLASS(BackwardCharacteristics)

}  // namespace radialis
