#pragma once

#include "radialis/distributed/checkpoints.hpp"
#include "radialis/distributed/nodes.hpp"
#include "radialis/pde/local_scheme.hpp"

namespace radialis::distributed {

/// `radialis::LocalScheme` on many ranks: BDF2 along characteristics, with PETSc solving each
/// implicit step. The callables are as for `SemiLagrangian`.
class LocalScheme {
 public:
  LocalScheme(Nodes nodes, AdvectionDiffusion<double> equation,
              LocalSchemeOptions<double> options = {});

  [[nodiscard]] const Nodes& nodes() const { return nodes_; }
  /// The kernel, degree and stencil size in use.
  [[nodiscard]] const StencilOptions<double>& stencil_options() const { return stencils_; }

  /// Takes the values `initial` of the own nodes from `start_time` to `end_time`, in steps of `dt`,
  /// which must divide the span. Throws `BlowUp`.
  [[nodiscard]] Solution advance(Vector<double> initial, double dt, double end_time,
                                 double start_time = 0, const StepObserver<double>& observer = {},
                                 const Checkpoints& checkpoints = {}) const;

  /// The same from the initial function.
  [[nodiscard]] Solution solve(const Function<double>& initial, double dt, double end_time,
                               double start_time = 0, const StepObserver<double>& observer = {},
                               const Checkpoints& checkpoints = {}) const;

 private:
  Nodes nodes_;
  radialis::detail::DiffusionData<double> problem_;
  LocalSchemeOptions<double> options_;
  StencilOptions<double> stencils_;
};

}  // namespace radialis::distributed
