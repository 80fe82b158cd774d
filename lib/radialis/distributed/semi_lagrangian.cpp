#include "radialis/distributed/semi_lagrangian.hpp"

#include "radialis/distributed/detail/interpolator.hpp"
#include "radialis/distributed/detail/rank_backend.hpp"
#include "radialis/pde/detail/advection_stepper.hpp"
#include "radialis/pde/detail/faces.hpp"

namespace radialis::distributed {

SemiLagrangian::SemiLagrangian(Nodes nodes, Advection<double> equation,
                               SemiLagrangianOptions<double> options)
    : nodes_(std::move(nodes)), equation_(std::move(equation)), options_(std::move(options)) {
  require(options_.neighbours.has_value(),
          "a global interpolant needs all nodes in one place: give a number of neighbours");
  detail::require_room(nodes_, stencil_options().neighbours, 1);
  if (!options_.inside) options_.inside = radialis::detail::within(nodes_.bounding_box());
}

StencilOptions<double> SemiLagrangian::stencil_options() const {
  return radialis::detail::advection_stencils(options_, nodes_.dimension(), nodes_.size());
}

Solution SemiLagrangian::advance(Vector<double> u, double dt, double end_time, double start_time,
                                 const StepObserver<double>& observer,
                                 const Checkpoints& checkpoints) const {
  Solution solution;
  const detail::RankWeights weights(nodes_, stencil_options(), solution);
  radialis::detail::AdvectionStepper<double> stepper(
      equation_, options_, detail::rank_interpolator(weights, options_.limiter));
  detail::RankBackend(nodes_).run_steps(
      stepper, std::move(u),
      {dt, end_time, start_time, radialis::detail::observing_values(observer), checkpoints},
      solution);
  return solution;
}

Solution SemiLagrangian::solve(const Function<double>& initial, double dt, double end_time,
                               double start_time, const StepObserver<double>& observer,
                               const Checkpoints& checkpoints) const {
  return advance(
      radialis::detail::sample_initial(initial, nodes_.own(), detail::RankBackend(nodes_)), dt,
      end_time, start_time, observer, checkpoints);
}

}  // namespace radialis::distributed
