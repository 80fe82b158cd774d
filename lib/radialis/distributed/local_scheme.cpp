#include "radialis/distributed/local_scheme.hpp"

#include "radialis/distributed/detail/interpolator.hpp"
#include "radialis/distributed/detail/krylov.hpp"
#include "radialis/distributed/detail/petsc_matrix.hpp"
#include "radialis/distributed/detail/rank_backend.hpp"
#include "radialis/pde/detail/bdf2_stepper.hpp"

namespace radialis::distributed {

LocalScheme::LocalScheme(Nodes nodes, AdvectionDiffusion<double> equation,
                         LocalSchemeOptions<double> options)
    : nodes_(std::move(nodes)),
      problem_(nodes_.own(), nodes_.bounding_box(), std::move(equation),
               detail::RankBackend(nodes_)),
      options_(std::move(options)),
      stencils_(radialis::detail::bdf2_stencils(options_, nodes_.dimension(), nodes_.size())) {
  // P, the damping, the Laplacian, the system and its preconditioner.
  detail::require_room(nodes_, stencils_.neighbours, 5);
}

Solution LocalScheme::advance(Vector<double> initial, double dt, double end_time, double start_time,
                              const StepObserver<double>& observer,
                              const Checkpoints& checkpoints) const {
  Solution solution;
  const detail::RankWeights weights(nodes_, stencils_, solution);
  std::optional<radialis::detail::Damping<double>> damping;
  if (options_.damping.value_or(!options_.neighbours)) {
    const auto fits = radialis::detail::damping_stencils(nodes_.bounding_box(), nodes_.dimension(),
                                                         options_.degree, nodes_.size());
    damping.emplace(detail::RankWeights(nodes_, fits, solution), nodes_.own(), nodes_.dimension(),
                    detail::petsc_map);
  }
  radialis::detail::Bdf2Stepper<double> stepper(problem_, options_, stencils_, weights,
                                                detail::rank_interpolator(weights, Limiter::kNone),
                                                detail::petsc_solver, std::move(damping));
  detail::RankBackend(nodes_).run_steps(
      stepper, std::move(initial),
      {dt, end_time, start_time, radialis::detail::observing_values(observer), checkpoints},
      solution);
  solution.iterations = stepper.iterations();
  return solution;
}

Solution LocalScheme::solve(const Function<double>& initial, double dt, double end_time,
                            double start_time, const StepObserver<double>& observer,
                            const Checkpoints& checkpoints) const {
  return advance(
      radialis::detail::sample_initial(initial, nodes_.own(), detail::RankBackend(nodes_)), dt,
      end_time, start_time, observer, checkpoints);
}

}  // namespace radialis::distributed
