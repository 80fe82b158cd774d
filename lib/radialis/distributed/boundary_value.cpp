#include "radialis/distributed/boundary_value.hpp"

#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/distributed/detail/krylov.hpp"
#include "radialis/distributed/detail/rank_backend.hpp"
#include "radialis/distributed/detail/stencil_rows.hpp"
#include "radialis/pde/detail/posed_problem.hpp"

namespace radialis::distributed {
namespace {

/// A row per node of the share: the number of its condition, from 1, or 0 inside; then its normal.
Matrix<double> boundary_table(const BoundaryValueProblem<double>& problem,
                              const DomainShare& share) {
  const Index first = share.interior.size();
  const int dimension = share.interior.dimension();
  Matrix<double> table = Matrix<double>::Zero(first + share.boundary.size(), 1 + dimension);
  std::vector<int> used(problem.boundary.size());
  together([&] {
    require(share.normals.cols() == share.boundary.size() &&
                std::ssize(share.labels) == share.boundary.size() &&
                (share.labels.empty() || share.normals.rows() == dimension),
            "each of the {} boundary nodes of rank {} needs a normal of {} entries, and a label",
            share.boundary.size(), rank(), dimension);
    for (Index k = 0; k < share.boundary.size(); ++k) {
      const auto condition = problem.boundary.find(share.labels[k]);
      require(condition != problem.boundary.end(), "the boundary '{}' has no condition",
              share.labels[k]);
      const double length = share.normals.col(k).norm();
      if (!(length > 0 && isfinite(length))) {
        throw InvalidInput(fmt::format("the normal at {} is zero or not finite",
                                       describe_point<double>(share.boundary[k])));
      }
      const auto number = std::distance(problem.boundary.begin(), condition);
      used[number] = 1;
      table(first + k, 0) = static_cast<double>(number + 1);
      table.row(first + k).tail(dimension) = share.normals.col(k) / length;
    }
  });
  require(
      detail::reduced<std::int64_t>(first, MPI_SUM) > 0 && !used.empty(),
      "a boundary-value problem needs nodes inside its domain, and a condition on its boundary");
  detail::reduce(std::span(used), MPI_MAX);
  auto is_used = used.begin();
  for (const auto& entry : problem.boundary) {
    require(*is_used++ != 0, "there is a condition on '{}', but no node has that label",
            entry.first);
  }
  return table;
}

/// The problem on the own nodes, whose rows of the `boundary_table` it refers to.
radialis::detail::PosedProblem<double> pose(const BoundaryValueProblem<double>& problem,
                                            const Nodes& nodes, const Matrix<double>& table,
                                            const detail::RankBackend& backend) {
  std::vector<const BoundaryCondition<double>*> conditions{nullptr};
  for (const auto& entry : problem.boundary) conditions.push_back(&entry.second);
  return {
      problem, nodes.own(),
      [conditions, &table](Index i) { return conditions[static_cast<std::size_t>(table(i, 0))]; },
      [&table](Index i) -> Point<double> { return table.row(i).tail(table.cols() - 1); }, backend};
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
  using radialis::detail::LocalSpace, radialis::detail::StencilUse;
  return LocalSpace<double>::of(options, StencilUse::kCollocation)
      .stencils(nodes.dimension(), nodes.size());
}

}  // namespace

BoundaryValueSolution solve(const BoundaryValueProblem<double>& problem, const DomainShare& share,
                            const CollocationOptions<double>& options) {
  BoundaryValueSolution solution{{}, Nodes(share)};
  const Nodes& nodes = solution.nodes;
  const detail::RankBackend backend(nodes);
  const detail::RankWeights weights(nodes, collocation_stencils(nodes, options), solution);
  // The rows, the matrix and its preconditioner.
  detail::require_room(nodes, weights.options().neighbours, 3);
  const Matrix<double> table = nodes.from_share(boundary_table(problem, share));
  const auto posed = pose(problem, nodes, table, backend);
  posed.require_well_posed();
  const Vector<double> data = posed.data();

  radialis::detail::Assembly<double> assembly(weights, nodes.own(), true);
  auto plan =
      radialis::detail::SolverPlan::elliptic(nodes.dimension(), options.solver, options.iterative);
  posed.collocate_interior(assembly);
  plan.has_flux_rows = posed.collocate_boundary(assembly);
  if (plan.has_flux_rows && nodes.dimension() >= 3 && rank() == 0) {
    warn(
        "in three dimensions, Neumann and Robin conditions on a flat face can make the RBF-FD "
        "equations unstable: check the solution on a second set of nodes");
  }
  auto solved = detail::petsc_solver(std::move(assembly).rows(), plan)(data, {});
  solution.values = std::move(solved.x);
  solution.iterations = solved.iterations;
  return solution;
}

}  // namespace radialis::distributed
