#pragma once

#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/pde/detail/upstream.hpp"
#include "radialis/pde/semi_lagrangian.hpp"

namespace radialis::detail {

/// The stencils of a local `SemiLagrangian` on so many `nodes` in all, checked.
template <Real T>
StencilOptions<T> advection_stencils(const SemiLagrangianOptions<T>& options, int dimension,
                                     Index nodes) {
  StencilOptions<T> stencils =
      LocalSpace<T>::of(options, StencilUse::kInterpolation).stencils(dimension, nodes);
  stencils.solver = options.solver;
  return stencils;
}

/// The step of `SemiLagrangian`, on either back end. It refers to the equation and the options,
/// whose `inside` must be set.
template <Real T>
class AdvectionStepper final : public Stepper<T> {
 public:
  AdvectionStepper(const Advection<T>& equation, const SemiLagrangianOptions<T>& options,
                   Interpolator<T> interpolator)
      : equation_(equation),
        options_(options),
        upstream_({equation.flow, options.runge_kutta_order, options.inside},
                  std::move(interpolator)) {}

  [[nodiscard]] StepperTraits<T> traits() const override {
    return {
        .identity = fmt::format("transport {} {}",
                                spelt_space(options_.kernel, options_.degree, options_.neighbours),
                                spelt_tracing(options_.runge_kutta_order, options_.limiter)),
        .likely_cause = likely_cause(),
        .growth_limit = options_.growth_limit,
        .may_amplify = true,
        .keeps_peaks = true};
  }

  void take(const Step<T>& step, RunState<T>& state) override {
    auto& [nodes, u] = state.u;
    u = upstream_.values(u, equation_.inflow, nodes, step);
    step.allow_increase(step.dt * add_forcing(u, equation_.forcing, nodes, step));
  }

 private:
  [[nodiscard]] std::string likely_cause() const {
    if (!options_.neighbours) {
      return "the global interpolant amplifies. Use the limiter, a less flat kernel or more even "
             "nodes, and do not extrapolate beyond them";
    }
    return fmt::format(
        "interpolation on {} neighbours amplifies. Use more neighbours, a lower degree or the "
        "limiter, and do not extrapolate beyond the nodes",
        *options_.neighbours);
  }

  const Advection<T>& equation_;
  const SemiLagrangianOptions<T>& options_;
  Upstream<T> upstream_;
};

}  // namespace radialis::detail
