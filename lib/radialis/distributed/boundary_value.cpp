#include "radialis/distributed/boundary_value.hpp"
#include "radialis/distributed/detail/boundary_table.hpp"
#include "radialis/distributed/detail/petsc_matrix.hpp"
#include "radialis/pde/detail/damping.hpp"
#include "radialis/pde/detail/defect.hpp"
#include "radialis/pde/detail/free_constant.hpp"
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
StencilOptions<double> collocation_stencils(const Nodes& nodes, int dimension,
                                            const CollocationOptions<double>& options) {
  require(options.method == Method::kRbfFd, "on many ranks the method must be rbf-fd, not {}",
          method_name(options.method));
  require(options.solver != LinearSolver::kDirect,
          "on many ranks PETSc's options choose a direct solver: -ksp_type preonly -pc_type lu");
  check_collocation(options.method, options.degree, options.neighbours, dimension, nodes.size());
  return core::LocalSpace<double>::of(options, core::StencilUse::kCollocation)
      .stencils(dimension, nodes.size());
}

/// For a problem whose constant is fixed, in a domain of that intrinsic `dimension`.
core::NodalSolver<double> factored(const core::PosedProblem<double>& posed,
                                   const detail::RankWeights& weights, int dimension,
                                   const CollocationOptions<double>& options,
                                   const std::function<core::SharedWeights<double>()>& make_fits) {
  core::Assembly<double> assembly(weights, posed.nodes, true);
  auto plan = core::SolverPlan::elliptic(dimension, options.solver, options.iterative);
  posed.collocate_interior(assembly);
  plan.has_flux_rows = posed.collocate_boundary(assembly);
  core::SparseRows<double> rows = std::move(assembly).rows();
  posed.stabilise_fluxes(rows, make_fits);
  return [solver = detail::petsc_solver(std::move(rows), plan)](const Vector<double>& data) {
    const auto solved = solver(data, {});
    return core::Solved<double>{solved.x, solved.x, solved.iterations};
  };
}

}  // namespace

BoundaryValueSolution solve(const BoundaryValueProblem<double>& problem, const DomainShare& share,
                            const CollocationOptions<double>& options) {
  BoundaryValueSolution solution{{}, Nodes(share)};
  const Nodes& nodes = solution.nodes;
  const detail::RankBackend backend(nodes);
  const detail::Closure closure = detail::closure_of(share);
  const int d = share.on_sphere ? 2 : nodes.dimension();
  const detail::RankWeights weights(nodes, collocation_stencils(nodes, d, options), solution,
                                    closure);
  // The rows, the matrix and its preconditioner.
  detail::require_room(nodes, weights.options().neighbours, 3);
  const detail::BoundaryTable table(nodes, share, core::labels_of(problem.boundary), true);
  const auto posed = pose(problem, nodes, table, backend);
  posed.require_second_order();
  const bool free_constant = !posed.is_anchored();
  core::require_use_for(options.mean, free_constant);
  const Vector<double> data = posed.data();

  const auto factory = [&](const BoundaryValueProblem<double>& anchored) {
    return factored(pose(anchored, nodes, table, backend), weights, d, options, [&] {
      const auto fits = core::damping_stencils(nodes.bounding_box(), d, options.degree,
                                               nodes.size(), core::StencilUse::kPenalty);
      return std::make_shared<detail::RankWeights>(nodes, fits, solution, closure);
    });
  };
  const auto spacing = [&](const Point<double>& /*x*/) {
    const Box<double>& box = nodes.bounding_box();
    return max_norm(box.upper - box.lower) / std::pow(static_cast<double>(nodes.size()), 1.0 / d);
  };
  const core::NodalSolver<double> solver =
      free_constant ? core::solver_up_to_constant<double>(posed, spacing, factory)
                    : factory(problem);
  const core::Solved<double> solved = solver(data);
  if (free_constant) {
    core::check_free_constant(solved.imbalance, options.mean.has_value(),
                              !backend.any(share.boundary.size() > 0), backend);
  }
  solution.values = solved.values.array() + options.mean.value_or(0);
  solution.iterations = solved.iterations;
  if (!options.estimate) return solution;

  const auto defect = [&](const StencilOptions<double>& space) -> Vector<double> {
    Solution unrecorded;
    const detail::RankWeights finer(nodes, space, unrecorded, closure);
    return data - detail::petsc_map(posed.rows(finer)).apply(solved.values);
  };
  solution.estimate = core::estimate_or_infinity<double>(
      [&] {
        const Vector<double> missed =
            core::with_defect_stencils<double>(d, options.degree, nodes.size(), defect);
        return core::kEstimateMargin * max_over_ranks(max_norm(solver(missed).values));
      },
      backend);
  const auto [least, greatest] = core::ValueRange<double>::of(solution.values).over(backend);
  if (rank() == 0)
    core::warn_if_doubtful(*solution.estimate, least, greatest, core::kUnresolvedAdvice,
                           kSteadyCaution);
  return solution;
}

}  // namespace radialis::distributed
