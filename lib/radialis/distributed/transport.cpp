#include "radialis/distributed/transport.hpp"

#include "radialis/distributed/detail/boundary_table.hpp"
#include "radialis/distributed/detail/krylov.hpp"
#include "radialis/distributed/detail/petsc_matrix.hpp"
#include "radialis/distributed/detail/rank_backend.hpp"
#include "radialis/distributed/detail/stencil_rows.hpp"
#include "radialis/pde/detail/posed_problem.hpp"
#include "radialis/pde/detail/transport_run.hpp"
#include "radialis/pde/detail/transport_stepper.hpp"

namespace radialis::distributed {
namespace {

namespace core = radialis::detail;

/// Its weights record their halos in `statistics`.
core::OwnNodes<double> own_nodes(const TransportProblem<double>& problem, const DomainShare& share,
                                 const Nodes& nodes, Solution& statistics) {
  const auto weights = [nodes, periods = detail::periods_of(share), &statistics](
                           const Functionals<double>& unknowns,
                           const StencilOptions<double>& space) {
    return std::make_shared<detail::RankWeights>(nodes, space, statistics, periods, unknowns);
  };
  core::OwnNodes<double> own{
      nodes.own(), nodes.size(),      std::make_shared<detail::RankBackend>(nodes),
      weights,     detail::petsc_map, detail::petsc_solver};
  const std::vector<std::string> labels = core::labels_of(problem.boundary);
  const detail::BoundaryTable table(nodes, share, labels, !problem.diffusivity.is_zero());
  together([&] {
    for (Index i = 0; i < own.size(); ++i) {
      std::optional<BoundaryPoint<double>> part;
      if (!table.is_inner(i)) {
        part = {table.normal(i), table.label(i) < labels.size()
                                     ? labels[table.label(i)]
                                     : problem.domain.boundary_at(own.points[i]).label};
      }
      own.classify_next(std::move(part));
    }
  });
  return own;
}

}  // namespace

TransportSolution solve(const TransportProblem<double>& problem, const DomainShare& share,
                        double dt, double end_time, const TransportOptions<double>& given) {
  const TransportOptions<double> options = core::with_degree(given, problem);
  require(!options.conserve && !options.adaptation,
          "`conserve` and `adaptation` need all nodes in one place: use the serial solver");
  TransportSolution solution{{}, Nodes(share)};
  const core::OwnNodes<double> own = own_nodes(problem, share, solution.nodes, solution);
  core::check_transport(problem, own, detail::periods_of(share), options);
  const Vector<double> initial = core::sample_initial(problem.initial, own.points, *own.backend);
  const auto run = [&](const TransportOptions<double>& settings, double step) {
    core::TransportStepper<double> stepper(problem, own, settings);
    return core::run_transport<double>(stepper, {own.points, initial}, step, end_time, settings,
                                       *own.backend);
  };
  const core::TransportRun<double> first = run(options, dt);
  solution.values = first.u.values;
  solution.resumed_steps = first.resumed_steps;
  solution.minimum = first.range.least;
  solution.maximum = first.range.greatest;
  if (!options.estimate) return solution;
  solution.estimate =
      core::estimate_transport<double>(problem, own, first, dt, end_time, options,
                                       [&](const TransportOptions<double>& second, double step) {
                                         return run(second, step).u.values;
                                       });
  return solution;
}

}  // namespace radialis::distributed
