#include "radialis/geometry/detail/gaps.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/adaptive_transport.hpp"
#include "radialis/pde/detail/transport_run.hpp"
#include "radialis/pde/transport_solver.hpp"

namespace radialis {
namespace detail {

/// A run in one process, and the stencils on its last nodes.
template <Real T>
std::pair<TransportRun<T>, Stencils<T>> run_alone(const TransportProblem<T>& problem,
                                                  const DomainNodes<T>& given, const T& dt,
                                                  const T& end_time,
                                                  const TransportOptions<T>& options) {
  std::unique_ptr<Stepper<T>> stepper;
  PointSet<T> nodes = given.points();
  if (options.adaptation) {
    auto adaptive = std::make_unique<AdaptiveTransport<T>>(problem, given, options);
    nodes = adaptive->nodes().points();
    stepper = std::move(adaptive);
  } else {
    stepper = lone_transport_stepper(problem, given, options);
  }
  Vector<T> initial = sample_initial(problem.initial, nodes);
  TransportRun<T> run = run_transport<T>(*stepper, {std::move(nodes), std::move(initial)}, dt,
                                         end_time, options, Backend());
  Stencils<T> stencils(run.u.nodes, transport_space(options, given.dimension(), run.u.nodes.size()),
                       given.metric());
  return {std::move(run), std::move(stencils)};
}

template <Real T>
TransportSolution<T> solve_with_degree(const TransportProblem<T>& problem,
                                       const DomainNodes<T>& nodes, const T& dt, const T& end_time,
                                       const TransportOptions<T>& options) {
  const auto own = OwnNodes<T>::all(nodes);
  check_transport(problem, own, nodes.periods(), options);
  warn_of_bridged_gap(nodes, transport_space(options, nodes.dimension(), nodes.size()).neighbours);
  const auto first = run_alone(problem, nodes, dt, end_time, options);
  const TransportRun<T>& run = first.first;
  TransportSolution<T> solution{first.second, run.u.values, run.range.least, run.range.greatest};
  if (!options.estimate) return solution;
  solution.estimate = estimate_transport<T>(
      problem, own, run, dt, end_time, options,
      [&](const TransportOptions<T>& second, const T& step) -> Vector<T> {
        const auto [other, stencils] = run_alone(problem, nodes, step, end_time, second);
        return second.adaptation ? stencils.weights(run.u.nodes) * other.u.values : other.u.values;
      });
  return solution;
}

template <Real T>
TransportSolution<T> solve_transport(const TransportProblem<T>& problem,
                                     const DomainNodes<T>& nodes, const T& dt, const T& end_time,
                                     const TransportOptions<T>& options) {
  TransportOptions<T> settled = with_degree(options, problem);
  try {
    return solve_with_degree(problem, nodes, dt, end_time, settled);
  } catch (const NotUnisolvent&) {  // As on a strip that is five nodes wide.
    const int usual = transport_degree(nodes.dimension(), true);
    if (options.degree || settled.degree == usual) throw;
    settled.degree = usual;
  }
  return solve_with_degree(problem, nodes, dt, end_time, settled);
}

RADIALIS_INSTANTIATE_FUNCTION(solve_transport)

}  // namespace detail

template <Real T>
Vector<T> TransportSolution<T>::evaluate(const PointSet<T>& points,
                                         const DifferentialOperator<T>& op) const {
  return detail::LocalWeights<T>(stencils).evaluate(values, points, {op}).front();
}

RADIALIS_INSTANTIATE_CLASS(TransportSolution)

}  // namespace radialis
