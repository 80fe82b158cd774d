#pragma once

#include "radialis/distributed/nodes.hpp"
#include "radialis/pde/transport_solver.hpp"

namespace radialis::distributed {

/// The values belong to `nodes.own()`, and the other numbers to all ranks. It counts no
/// `iterations`.
struct TransportSolution : Solution {
  Nodes nodes;
  /// As in the serial `TransportSolution`.
  double minimum = 0;
  double maximum = 0;
  std::optional<double> estimate;
};

/// `radialis::solve` on many ranks, with the same stencils. The option `adaptation` is refused.
/// With `conserve`, each rank holds all nodes while it finds their quadrature weights. The observer
/// sees the own nodes; the problem's callables must do nothing collective.
TransportSolution solve(const TransportProblem<double>& problem, const DomainShare& share,
                        double dt, double end_time, const TransportOptions<double>& given = {});

/// `radialis::solve_tracers`, on the same terms.
std::vector<TransportSolution> solve_tracers(const TransportProblem<double>& problem,
                                             const std::vector<Function<double>>& initial,
                                             const DomainShare& share, double dt, double end_time,
                                             const TransportOptions<double>& given = {});

}  // namespace radialis::distributed
