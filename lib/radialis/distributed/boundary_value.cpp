#include "radialis/distributed/boundary_value.hpp"
#include "radialis/distributed/detail/boundary_table.hpp"
#include "radialis/distributed/detail/petsc_matrix.hpp"
#include "radialis/pde/detail/damping.hpp"
#include "radialis/pde/detail/defect.hpp"
#include "radialis/pde/detail/limiting.hpp"

#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/distributed/detail/krylov.hpp"
#include "radialis/distributed/detail/rank_backend.hpp"
#include "radialis/distributed/detail/stencil_rows.hpp"
#include "radialis/pde/detail/posed_problem.hpp"

namespace radialis::distributed {
namespace {

namespace core = radialis::detail;

/// The problem on the own nodes. It refers to the `table`.
core::PosedProblem<double> pose(const BoundaryValueProblem<double>& problem, const Nodes& nodes,
                                const detail::BoundaryTable& table,
                                const detail::RankBackend& backend) {
  std::vector<const BoundaryCondition<double>*> conditions;
  conditions.reserve(problem.boundary.size());
  for (const auto& entry : problem.boundary) conditions.push_back(&entry.second);
  return {problem, nodes.own(),
          [conditions, &table](Index i) {
            return table.is_inner(i) ? nullptr : conditions[table.label(i)];
          },
          [&table](Index i) { return table.normal(i); }, backend};
}

/// Checks the options, and fills in their defaults.
StencilOptions<double> collocation_stencils(const Nodes& nodes,
                                            const CollocationOptions<double>& options) {
  require(options.method == Method::kRbfFd, "on many ranks the method must be rbf-fd, not {}",
          method_name(options.method));
  require(options.solver != LinearSolver::kDirect,
          "on many ranks PETSc's options choose a direct solver: -ksp_type preonly -pc_type lu");
  check_collocation(options.method, options.degree, options.neighbours, nodes.dimension(),
                    nodes.size());
  require(!options.mean, "a free constant, and so a `mean`, needs the serial solver");
  return core::LocalSpace<double>::of(options, core::StencilUse::kCollocation)
      .stencils(nodes.dimension(), nodes.size());
}

}  // namespace

BoundaryValueSolution solve(const BoundaryValueProblem<double>& problem, const DomainShare& share,
                            const CollocationOptions<double>& options) {
  BoundaryValueSolution solution{{}, Nodes(share)};
  const Nodes& nodes = solution.nodes;
  const detail::RankBackend backend(nodes);
  const Point<double> periods = detail::periods_of(share);
  const detail::RankWeights weights(nodes, collocation_stencils(nodes, options), solution, periods);
  // The rows, the matrix and its preconditioner.
  detail::require_room(nodes, weights.options().neighbours, 3);
  const detail::BoundaryTable table(nodes, share, core::labels_of(problem.boundary), true);
  const auto posed = pose(problem, nodes, table, backend);
  posed.require_well_posed();
  const Vector<double> data = posed.data();

  core::Assembly<double> assembly(weights, nodes.own(), true);
  auto plan = core::SolverPlan::elliptic(nodes.dimension(), options.solver, options.iterative);
  posed.collocate_interior(assembly);
  plan.has_flux_rows = posed.collocate_boundary(assembly);
  core::SparseRows<double> rows = std::move(assembly).rows();
  posed.stabilise_fluxes(rows, [&] {
    const auto fits = core::damping_stencils(nodes.bounding_box(), options.degree, nodes.size(),
                                             core::StencilUse::kPenalty);
    return std::make_shared<detail::RankWeights>(nodes, fits, solution, periods);
  });
  const core::SystemSolver<double> solver = detail::petsc_solver(std::move(rows), plan);
  auto solved = solver(data, {});
  solution.values = std::move(solved.x);
  solution.iterations = solved.iterations;
  if (!options.estimate) return solution;

  const auto defect = [&](const StencilOptions<double>& space) -> Vector<double> {
    Solution unrecorded;
    const detail::RankWeights finer(nodes, space, unrecorded, periods);
    return data - detail::petsc_map(posed.rows(finer)).apply(solution.values);
  };
  solution.estimate = core::estimate_or_infinity<double>(
      [&] {
        const Vector<double> missed = core::with_defect_stencils<double>(
            nodes.dimension(), options.degree, nodes.size(), defect);
        return core::kEstimateMargin * max_over_ranks(max_norm(solver(missed, {}).x));
      },
      backend);
  const auto [least, greatest] = core::ValueRange<double>::of(solution.values).over(backend);
  if (rank() == 0)
    core::warn_if_doubtful(*solution.estimate, least, greatest, core::kUnresolvedAdvice,
                           kSteadyCaution);
  return solution;
}

}  // namespace radialis::distributed
