#pragma once

#include "radialis/pde/detail/assembly.hpp"
#include "radialis/pde/detail/damping.hpp"
#include "radialis/pde/detail/diffusion_data.hpp"
#include "radialis/pde/detail/upstream.hpp"
#include "radialis/pde/local_scheme.hpp"

namespace radialis::detail {

/// The stencils of `LocalScheme` on so many `nodes` in all, checked.
template <Real T>
StencilOptions<T> bdf2_stencils(const LocalSchemeOptions<T>& options, int dimension, Index nodes);

/// The step of `LocalScheme`, on either back end. It refers to its first four arguments.
template <Real T>
class Bdf2Stepper final : public Stepper<T> {
 public:
  Bdf2Stepper(const DiffusionData<T>& problem, const LocalSchemeOptions<T>& options,
              const StencilOptions<T>& stencils, const WeightSource<T>& weights,
              Interpolator<T> interpolator, SolverFactory<T> make_solver,
              std::optional<Damping<T>> damping);

  [[nodiscard]] StepperTraits<T> traits() const override;
  void take(const Step<T>& step, RunState<T>& state) override;

  /// Of all linear solves so far.
  [[nodiscard]] Index iterations() const { return iterations_; }

 private:
  /// The inflow data one step further upstream.
  [[nodiscard]] ScalarField<T> earlier_inflow(const T& dt) const;
  /// The rows of `D`. Those of the boundary are empty.
  [[nodiscard]] SparseRows<T> inner_laplacian(const PointSet<T>& nodes) const;
  /// Sets `solver_` up for `u - diffusion D u = b` at the inner nodes, and `u = b` at the others.
  void prepare_solver(const PointSet<T>& nodes, const Step<T>& step, const T& diffusion);

  const DiffusionData<T>& problem_;
  const LocalSchemeOptions<T>& options_;
  const StencilOptions<T>& stencils_;
  const WeightSource<T>& weights_;
  Upstream<T> upstream_;
  SolverFactory<T> make_solver_;
  std::optional<Damping<T>> damping_;
  SparseRows<T> laplacian_;
  SystemSolver<T> solver_;
  Index iterations_ = 0;
};

}  // namespace radialis::detail
