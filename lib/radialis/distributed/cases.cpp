#include "radialis/distributed/cases.hpp"

#include <fmt/ranges.h>

#include "radialis/cases/detail/case_job.hpp"
#include "radialis/cases/detail/case_methods.hpp"
#include "radialis/distributed/boundary_value.hpp"
#include "radialis/distributed/detail/gathering.hpp"
#include "radialis/distributed/transport.hpp"

namespace radialis::distributed {
namespace {

using detail::joined, detail::joined_columns;

NodalField<double> in_order(const DomainNodes<double>& whole, const Nodes& nodes,
                            const Vector<double>& own) {
  Vector<double> values(whole.size());
  values(joined(nodes.indices())) = joined_columns(own.transpose()).transpose();
  return {whole.points(), values};
}

radialis::detail::CaseSolvers<double> solvers_on_ranks() {
  using Solved = CaseSolution<double>;
  return {[](const auto& problem, const DomainNodes<double>& nodes, const auto& options) -> Solved {
            const BoundaryValueSolution u = solve(problem, share_of(nodes), options);
            return {.u = in_order(nodes, u.nodes, u.values), .estimate = u.estimate};
          },
          [](const auto& problem, const DomainNodes<double>& nodes, double dt, double end_time,
             const auto& options) -> Solved {
            const TransportSolution u = solve(problem, share_of(nodes), dt, end_time, options);
            return {.u = in_order(nodes, u.nodes, u.values),
                    .degree = *radialis::detail::with_degree(options, problem).degree,
                    .estimate = u.estimate,
                    .minimum = u.minimum,
                    .maximum = u.maximum};
          },
          [](const NodalField<double>& own) -> NodalField<double> {
            return {PointSet<double>(joined_columns(own.nodes.coordinates())),
                    joined_columns(own.values.transpose()).transpose()};
          }};
}

}  // namespace

void require_supported(const Case& c) {
  const radialis::detail::CaseData& data = c.data();
  const bool steady = data.equation.time_order == 0;
  std::vector<std::string> obstacles;
  std::string_view first_key;
  const auto refuse_if = [&](bool condition, std::string_view key, const std::string& what) {
    if (!condition || std::ranges::count(obstacles, what) > 0) return;
    if (obstacles.empty()) first_key = data.table.find(key) ? key : "equation";
    obstacles.push_back(what);
  };
  refuse_if(data.equation.has_eigenvalue, "equation", "eigenvalue problems");
  refuse_if(steady && !data.is_linear(), "equation", "steady nonlinear problems");
  refuse_if(data.equation.time_order == 2, "equation", "wave equations");
  refuse_if(data.tolerance.has_value(), "tolerance", "tolerance");
  refuse_if(data.adapt, "adapt", "adapt");
  for (const CaseRun& run : c.runs()) {
    refuse_if(
        run.method != (steady ? method_name(Method::kRbfFd) : radialis::detail::kStableScheme),
        "method", "the method " + run.method);
    refuse_if(run.precision != Precision(), "precision", "a precision other than double");
  }
  if (obstacles.empty()) return;
  data.spot_of(first_key).refuse(
      "not supported on the PETSc back end: {}. Run the case in one process",
      fmt::join(obstacles, "; "));
}

CaseSolution<double> solve(const Case& c, const CaseRun& run,
                           const CaseControls<double>& controls) {
  require_supported(c);
  const auto solvers = solvers_on_ranks();
  return radialis::detail::solve_case(c.data(), run, controls, &solvers);
}

}  // namespace radialis::distributed
