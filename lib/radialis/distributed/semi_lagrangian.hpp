#pragma once

#include "radialis/distributed/checkpoints.hpp"
#include "radialis/distributed/nodes.hpp"
#include "radialis/pde/semi_lagrangian.hpp"

namespace radialis::distributed {

/// `radialis::SemiLagrangian` with local stencils, on many ranks. Its results have the same bits.
///
/// The equation's callables must do nothing collective. The observer is called on every rank with
/// the values of its own nodes, and may.
class SemiLagrangian {
 public:
  SemiLagrangian(Nodes nodes, Advection<double> equation,
                 SemiLagrangianOptions<double> options = {});

  [[nodiscard]] const Nodes& nodes() const { return nodes_; }

  /// Takes the values `u` of the own nodes from `start_time` to `end_time`, in steps of `dt`, which
  /// must divide the span. Throws `BlowUp`.
  [[nodiscard]] Solution advance(Vector<double> u, double dt, double end_time,
                                 double start_time = 0, const StepObserver<double>& observer = {},
                                 const Checkpoints& checkpoints = {}) const;

  /// The same from the initial function.
  [[nodiscard]] Solution solve(const Function<double>& initial, double dt, double end_time,
                               double start_time = 0, const StepObserver<double>& observer = {},
                               const Checkpoints& checkpoints = {}) const;

 private:
  [[nodiscard]] StencilOptions<double> stencil_options() const;

  Nodes nodes_;
  Advection<double> equation_;
  SemiLagrangianOptions<double> options_;
};

}  // namespace radialis::distributed
