#include "radialis/geometry/detail/gaps.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/adaptive_transport.hpp"
#include "radialis/pde/detail/transport_run.hpp"
#include "radialis/pde/transport_solver.hpp"

namespace radialis {
namespace detail {

/// In one process. Nodes that adapt take the problem's own initial function.
template <Real T>
std::vector<TransportRun<T>> run_alone(const TransportProblem<T>& problem,
                                       std::span<const Function<T>> initial,
                                       const DomainNodes<T>& given, const T& dt, const T& end_time,
                                       const TransportOptions<T>& options) {
  if (!options.adaptation) {
    const auto stepper = lone_transport_stepper(problem, given, options);
    return run_tracers(*stepper, stepper->nodes(), initial, dt, end_time, options);
  }
  AdaptiveTransport<T> stepper(problem, given, options);
  const PointSet<T> nodes = stepper.nodes().points();
  return {run_transport<T>(stepper, {nodes, sample_initial(problem.initial, nodes)}, dt, end_time,
                           options, Backend())};
}

template <Real T>
std::vector<TransportSolution<T>> solve_with_degree(const TransportProblem<T>& problem,
                                                    std::span<const Function<T>> initial,
                                                    const DomainNodes<T>& nodes, const T& dt,
                                                    const T& end_time,
                                                    const TransportOptions<T>& options) {
  const auto own = OwnNodes<T>::all(nodes);
  const int d = nodes.intrinsic_dimension();
  check_transport(problem, own, nodes.periods(), options);
  warn_of_bridged_gap(nodes, transport_space(options, d, nodes.size()).neighbours);
  const auto stencils_of = [&](const TransportRun<T>& run, const TransportOptions<T>& settings) {
    return Stencils<T>(run.u.nodes, transport_space(settings, d, run.u.nodes.size()),
                       nodes.metric());
  };
  const std::vector<TransportRun<T>> runs =
      run_alone(problem, initial, nodes, dt, end_time, options);
  const Stencils<T> stencils = stencils_of(runs.front(), options);
  std::vector<TransportSolution<T>> solutions;
  solutions.reserve(runs.size());
  for (const TransportRun<T>& run : runs) {
    solutions.push_back({stencils, run.u.values, run.range.least, run.range.greatest});
  }
  if (!options.estimate) return solutions;
  const std::vector<T> estimates = estimate_transport<T>(
      problem, own, runs, dt, end_time, options,
      [&](const TransportOptions<T>& second, const T& step) {
        std::vector<TransportRun<T>> other =
            run_alone(problem, initial, nodes, step, end_time, second);
        if (!second.adaptation) return other;
        const PointSet<T>& first = runs.front().u.nodes;
        other[0].u = {first, stencils_of(other[0], second).weights(first) * other[0].u.values};
        return other;
      });
  for (std::size_t k = 0; k < runs.size(); ++k) solutions[k].estimate = estimates[k];
  return solutions;
}

template <Real T>
std::vector<TransportSolution<T>> solve_transport(const TransportProblem<T>& problem,
                                                  std::span<const Function<T>> initial,
                                                  const DomainNodes<T>& nodes, const T& dt,
                                                  const T& end_time,
                                                  const TransportOptions<T>& options) {
  TransportOptions<T> settled = with_degree(options, problem);
  try {
    return solve_with_degree(problem, initial, nodes, dt, end_time, settled);
  } catch (const NotUnisolvent&) {  // As on a strip that is five nodes wide.
    const int usual = transport_degree(nodes.intrinsic_dimension(), true);
    if (options.degree || settled.degree == usual) throw;
    settled.degree = usual;
  }
  return solve_with_degree(problem, initial, nodes, dt, end_time, settled);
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
