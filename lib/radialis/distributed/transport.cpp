#include "radialis/distributed/transport.hpp"

#include "radialis/distributed/detail/boundary_table.hpp"
#include "radialis/distributed/detail/gathering.hpp"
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
  const auto weights = [nodes, closure = detail::closure_of(share), &statistics](
                           const Functionals<double>& unknowns,
                           const StencilOptions<double>& space) {
    return std::make_shared<detail::RankWeights>(nodes, space, statistics, closure, unknowns);
  };
  core::OwnNodes<double> own{
      nodes.own(),    nodes.size(),      std::make_shared<detail::RankBackend>(nodes),
      weights,        detail::petsc_map, detail::petsc_solver,
      share.on_sphere};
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

/// Those of the serial solver, at the own `nodes`.
Vector<double> own_mass_weights(const Domain<double>& domain, const DomainShare& share,
                                const Nodes& nodes, const TransportOptions<double>& options) {
  const DomainNodes<double> whole = detail::whole_of(share);
  Vector<double> own(nodes.own().size());
  together([&] {
    const Vector<double> all = core::mass_weights(domain, whole, options);
    for (Index i = 0; i < own.size(); ++i) own[i] = all[nodes.indices()[i]];
  });
  return own;
}

}  // namespace

std::vector<TransportSolution> solve_tracers(const TransportProblem<double>& problem,
                                             const std::vector<Function<double>>& initial,
                                             const DomainShare& share, double dt, double end_time,
                                             const TransportOptions<double>& given) {
  const TransportOptions<double> options = core::with_degree(given, problem);
  require(!options.adaptation, "`adaptation` needs all nodes in one place: use the serial solver");
  const Nodes nodes(share);
  Solution statistics;
  const core::OwnNodes<double> own = own_nodes(problem, share, nodes, statistics);
  core::check_transport(problem, own, detail::closure_of(share).periods, options);
  const auto run = [&](const TransportOptions<double>& settings, double step) {
    std::optional<Vector<double>> weights;
    if (settings.conserve) weights = own_mass_weights(problem.domain, share, nodes, settings);
    core::TransportStepper<double> stepper(problem, own, settings, std::move(weights));
    return core::run_tracers<double>(stepper, own, initial, step, end_time, settings);
  };
  const std::vector<core::TransportRun<double>> first = run(options, dt);
  std::vector<double> estimates;
  if (options.estimate) {
    estimates = core::estimate_transport<double>(problem, own, first, dt, end_time, options, run);
  }
  std::vector<TransportSolution> solutions(first.size(), {statistics, nodes});
  for (std::size_t k = 0; k < first.size(); ++k) {
    solutions[k].values = first[k].u.values;
    solutions[k].resumed_steps = first[k].resumed_steps;
    solutions[k].minimum = first[k].range.least;
    solutions[k].maximum = first[k].range.greatest;
    if (options.estimate) solutions[k].estimate = estimates[k];
  }
  return solutions;
}

TransportSolution solve(const TransportProblem<double>& problem, const DomainShare& share,
                        double dt, double end_time, const TransportOptions<double>& given) {
  return std::move(solve_tracers(problem, {problem.initial}, share, dt, end_time, given).front());
}

}  // namespace radialis::distributed
