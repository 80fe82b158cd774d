#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/pde/detail/estimate.hpp"
#include "radialis/pde/detail/transport_run.hpp"
#include "radialis/pde/detail/transport_stepper.hpp"

namespace radialis::detail {

template <Real T>
void require_nodes_of(const Domain<T>& domain, const OwnNodes<T>& nodes) {
  // Nodes from a file may have only a few digits.
  const Box<T>& box = domain.bounding_box();
  const T margin = std::max<T>(domain.resolution(), max_norm(box.upper - box.lower) / 100'000);
  Point<T> x;
  for (Index i = 0; i < nodes.size(); ++i) {
    x = nodes.points[i];
    const bool inside = domain.contains(x, margin);
    if (inside && (nodes.is_inner(i) || domain.near_boundary(x, margin))) continue;
    throw InvalidInput(fmt::format("node {}, at {}, {}: take the nodes from the domain",
                                   nodes.backend->place_of(i), describe_point(x),
                                   inside ? "is not on the boundary" : "lies outside the domain"));
  }
}

template <Real T>
void check_transport(const TransportProblem<T>& problem, const OwnNodes<T>& nodes,
                     const Point<T>& periods, const TransportOptions<T>& options) {
  const int d = problem.domain.dimension();
  require(nodes.dimension() == d, "the nodes have {} coordinates, the domain {}", nodes.dimension(),
          d);
  require(periods == problem.domain.periods(),
          "the nodes and the domain differ in their periodic axes: take the nodes from the domain");
  const bool diffuses = !problem.diffusivity.is_zero();
  const int least = diffuses ? 2 : 1;
  require(*options.degree >= least, "transport {} diffusion needs a degree of at least {}, not {}",
          diffuses ? "with" : "without", least, *options.degree);
  require_labels(nodes, problem.boundary, diffuses);
  const Index n = nodes.size();
  const int size = transport_space(options, d, nodes.total).neighbours;
  nodes.backend->together([&] {
    require_nodes_of(problem.domain, nodes);
    // P, the damping while it is built, and with diffusion its rows, a system and a preconditioner.
    require_memory((diffuses ? 10 : 5) * (array_bytes<T>(n, size) + array_bytes<float>(n, size)),
                   fmt::format("transport with {} neighbours on {} nodes", size, n),
                   "use fewer neighbours or fewer nodes");
  });
  if (diffuses) warn_if_rough(problem, nodes, *options.degree);
}

template <Real T>
TransportRun<T> run_transport(Stepper<T>& stepper, NodalField<T> initial, const T& dt,
                              const T& end_time, const TransportOptions<T>& options,
                              const Backend& backend) {
  RunResult<T> result = run_steps<T>(
      stepper, std::move(initial),
      {dt, end_time, options.start_time, options.observer, options.checkpoints}, backend);
  ValueRange<T> range = ValueRange<T>::of(result.u.values);
  if (end_time > options.start_time) {
    range = {ValueRange<T>::of(result.history[kLeast]).least,
             ValueRange<T>::of(result.history[kGreatest]).greatest};
  }
  return {std::move(result.u), range.over(backend),
          backend.largest(max_norm(result.history[kGrowth])),
          backend.largest(max_norm(result.history[kLost])), result.resumed_steps};
}

/// The steps of the second solve. Twice as long ones cost least, and make an error in time four
/// times as large. Where they would be too long to show it, it takes shorter ones.
template <Real T>
int second_step_count(const TransportProblem<T>& problem, const OwnNodes<T>& nodes, int steps,
                      const T& start, const T& end, const T& growth_per_step) {
  constexpr int kFewSteps = 8;
  const int count = steps <= kFewSteps || 4 * growth_per_step > 1 ? 2 * steps : (steps + 1) / 2;
  if (!has_flow(problem.flow) || (problem.diffusivity.is_zero() && problem.source.is_zero())) {
    return count;
  }
  // What enters the domain within a step takes one shortened step, however long the whole one is.
  constexpr int kStepsPerCrossing = 4;
  const Box<T>& box = problem.domain.bounding_box();
  T crossings = 0;
  nodes.backend->together([&] {
    for (int quarter = 1; quarter <= 4; ++quarter) {
      const Matrix<T> a = velocities(problem.flow, nodes.points,
                                     start + (end - start) * quarter / 4, T((end - start) / steps));
      for (int axis = 0; axis < nodes.dimension(); ++axis) {
        if (problem.domain.periods()[axis] > 0) continue;
        const T width = box.upper[axis] - box.lower[axis];
        crossings = std::max<T>(crossings, (end - start) * max_norm(a.row(axis)) / width);
      }
    }
  });
  // Beyond this many times the steps of the run, the second solve would cost too much.
  constexpr int kMostRefinement = 64;
  const T needed = std::min<T>(kStepsPerCrossing * nodes.backend->largest(crossings),
                               kMostRefinement * T(steps));
  return needed <= count ? count : std::max(2 * steps, static_cast<int>(needed));
}

template <Real T>
T estimate_transport(const TransportProblem<T>& problem, const OwnNodes<T>& nodes,
                     const TransportRun<T>& first, const T& dt, const T& end_time,
                     const TransportOptions<T>& options, const SecondSolve<T>& solve_again) {
  const T& start = options.start_time;
  const int steps = steps_between(start, end_time, dt);
  if (steps == 0) return 0;
  TransportOptions<T> second{
      // A higher power would be worse conditioned where two nodes are close.
      .kernel = LocalSpace<T>{StencilUse::kTransport, {}, options.degree}.kernel_or_default(),
      .degree = other_degree(nodes.dimension(), *options.degree, nodes.total, 1),
      .adaptation = options.adaptation,
      .growth_limit = infinity<T>(),
      .start_time = start,
      .observer = options.estimate_observer,
      .checkpoints = second_checkpoints(options.checkpoints, steps)};
  const int count = coprime_steps(
      second_step_count(problem, nodes, steps, start, end_time, first.growth_per_step), steps);
  const Backend& backend = *nodes.backend;
  T estimate = estimate_or_infinity<T>(
      [&]() -> T {
        Vector<T> other;
        try {
          other = solve_again(second, (end_time - start) / count);
        } catch (const NotUnisolvent&) {  // As on a strip that is a few nodes wide.
          second.degree = *options.degree - 1;
          other = solve_again(second, (end_time - start) / count);
        }
        return std::max<T>(kEstimateMargin * backend.largest(max_norm(other - first.u.values)),
                           first.lost);
      },
      backend);
  if (!backend.leads()) return estimate;
  warn_if_doubtful(
      estimate, first.range.least, first.range.greatest,
      fmt::format("the solution has a jump, or is not resolved. Use more nodes{}",
                  problem.diffusivity.is_zero() && problem.source.is_zero()
                      ? "; without diffusion or a source, longer steps are also more accurate"
                      : " or shorter steps"));
  return estimate;
}

RADIALIS_INSTANTIATE_FUNCTION(check_transport)
RADIALIS_INSTANTIATE_FUNCTION(run_transport)
RADIALIS_INSTANTIATE_FUNCTION(estimate_transport)

}  // namespace radialis::detail
