#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/pde/detail/estimate.hpp"
#include "radialis/pde/detail/tracers_stepper.hpp"
#include "radialis/pde/detail/transport_run.hpp"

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
  require_same_surface(problem.domain, nodes.on_sphere);
  require(problem.flow.velocity || !problem.flow.velocities,
          "a flow that has `velocities` needs its `velocity` too");
  const bool diffuses = !problem.diffusivity.is_zero();
  const int least = diffuses ? 2 : 1;
  require(*options.degree >= least, "transport {} diffusion needs a degree of at least {}, not {}",
          diffuses ? "with" : "without", least, *options.degree);
  require_labels(nodes, problem.boundary, diffuses);
  const Index n = nodes.size();
  const int size = transport_space(options, nodes.intrinsic_dimension(), nodes.total).neighbours;
  nodes.backend->together([&] {
    require_nodes_of(problem.domain, nodes);
    // P, the damping while it is built, and with diffusion its rows, a system and a preconditioner.
    require_memory((diffuses ? 10 : 5) * (array_bytes<T>(n, size) + array_bytes<float>(n, size)),
                   fmt::format("transport with {} neighbours on {} nodes", size, n),
                   "use fewer neighbours or fewer nodes");
  });
  if (diffuses) warn_if_rough(problem, nodes, *options.degree);
}

/// `history` is that of one tracer, and means nothing unless the run `stepped`.
template <Real T>
TransportRun<T> finished_run(NodalField<T> u, std::span<const Vector<T>> history, bool stepped,
                             int resumed_steps, const Backend& backend) {
  ValueRange<T> range = ValueRange<T>::of(u.values);
  if (stepped) {
    range = {ValueRange<T>::of(history[kLeast]).least,
             ValueRange<T>::of(history[kGreatest]).greatest};
  }
  return {std::move(u), range.over(backend), backend.largest(max_norm(history[kGrowth])),
          backend.largest(max_norm(history[kLost])), resumed_steps};
}

template <Real T>
TransportRun<T> run_transport(Stepper<T>& stepper, NodalField<T> initial, const T& dt,
                              const T& end_time, const TransportOptions<T>& options,
                              const Backend& backend) {
  RunResult<T> result = run_steps<T>(
      stepper, std::move(initial),
      {dt, end_time, options.start_time, options.observer, options.checkpoints}, backend);
  return finished_run<T>(std::move(result.u), result.history, end_time > options.start_time,
                         result.resumed_steps, backend);
}

template <Real T>
std::vector<TransportRun<T>> run_tracers(TransportStepper<T>& stepper, const OwnNodes<T>& nodes,
                                         std::span<const Function<T>> initial, const T& dt,
                                         const T& end_time, const TransportOptions<T>& options) {
  require(!initial.empty(), "there is no tracer: give an initial function for each");
  const Backend& backend = *nodes.backend;
  if (initial.size() == 1) {
    stepper.start_from(initial[0]);
    return {run_transport<T>(stepper,
                             {nodes.points, sample_initial(initial[0], nodes.points, backend)}, dt,
                             end_time, options, backend)};
  }
  TracersStepper<T> all(stepper, nodes, initial, options.observer);
  const FieldObserver<T> none;
  const RunResult<T> result =
      run_steps<T>(all, {nodes.points, all.start(0)},
                   {dt, end_time, options.start_time, none, options.checkpoints}, backend);
  const bool stepped = end_time > options.start_time;
  std::vector<TransportRun<T>> runs;
  for (std::size_t k = 0; k < initial.size(); ++k) {
    const std::size_t first = k * TracersStepper<T>::kVectors;
    const Vector<T>& u = k == 0    ? result.u.values
                         : stepped ? result.history[first - 1]
                                   : all.start(k);
    runs.push_back(finished_run<T>({nodes.points, u}, std::span(result.history).subspan(first),
                                   stepped, result.resumed_steps, backend));
  }
  return runs;
}

/// The steps of the second solve. Twice as long ones cost least, and make an error in time four
/// times as large. Where they would be too long to show it, it takes shorter ones.
template <Real T>
int second_step_count(const TransportProblem<T>& problem, const OwnNodes<T>& nodes, int steps,
                      const T& start, const T& end, const T& growth_per_step) {
  constexpr int kFewSteps = 8;
  const int count = steps <= kFewSteps || 4 * growth_per_step > 1 ? 2 * steps : (steps + 1) / 2;
  if (!has_flow(problem.flow) || nodes.on_sphere ||
      (problem.diffusivity.is_zero() && problem.source.is_zero())) {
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
std::vector<T> estimate_transport(const TransportProblem<T>& problem, const OwnNodes<T>& nodes,
                                  const std::vector<TransportRun<T>>& first, const T& dt,
                                  const T& end_time, const TransportOptions<T>& options,
                                  const SecondSolve<T>& solve_again) {
  const T& start = options.start_time;
  const int steps = steps_between(start, end_time, dt);
  if (steps == 0) return std::vector<T>(first.size(), T(0));
  TransportOptions<T> second{
      // A higher power would be worse conditioned where two nodes are close.
      .kernel = LocalSpace<T>{StencilUse::kTransport, {}, options.degree}.kernel_or_default(),
      .degree = other_degree(nodes.intrinsic_dimension(), *options.degree, nodes.total, 1),
      .adaptation = options.adaptation,
      .growth_limit = infinity<T>(),
      .start_time = start,
      .observer = options.estimate_observer,
      .checkpoints = second_checkpoints(options.checkpoints, steps)};
  const T& growth =
      std::ranges::max_element(first, {}, &TransportRun<T>::growth_per_step)->growth_per_step;
  const int count =
      coprime_steps(second_step_count(problem, nodes, steps, start, end_time, growth), steps);
  const Backend& backend = *nodes.backend;
  std::vector<TransportRun<T>> other;
  const T unknown = estimate_or_infinity<T>(
      [&]() -> T {
        try {
          other = solve_again(second, (end_time - start) / count);
        } catch (const NotUnisolvent&) {  // As on a strip that is a few nodes wide.
          second.degree = *options.degree - 1;
          other = solve_again(second, (end_time - start) / count);
        }
        return 0;
      },
      backend);
  std::vector<T> estimates(first.size(), unknown);
  for (std::size_t k = 0; k < other.size(); ++k) {
    const T gap = backend.largest(max_norm(other[k].u.values - first[k].u.values));
    estimates[k] = std::max<T>(kEstimateMargin * gap, first[k].lost);
    if (!backend.leads()) continue;
    warn_if_doubtful(
        estimates[k], first[k].range.least, first[k].range.greatest,
        fmt::format("{} has a jump, or is not resolved. Use more nodes{}",
                    first.size() > 1 ? fmt::format("tracer {}", k) : "the solution",
                    problem.diffusivity.is_zero() && problem.source.is_zero()
                        ? "; without diffusion or a source, longer steps are also more accurate"
                        : " or shorter steps"));
  }
  return estimates;
}

RADIALIS_INSTANTIATE_FUNCTION(check_transport)
RADIALIS_INSTANTIATE_FUNCTION(run_transport)
RADIALIS_INSTANTIATE_FUNCTION(run_tracers)
RADIALIS_INSTANTIATE_FUNCTION(estimate_transport)

}  // namespace radialis::detail
