#pragma once

#include "radialis/pde/detail/own_nodes.hpp"
#include "radialis/pde/detail/time_loop.hpp"
#include "radialis/pde/detail/transport_stepper.hpp"

namespace radialis::detail {

/// Throws `InvalidInput` unless the problem, the nodes and the options fit each other and the
/// memory. The nodes have these `periods`. It warns of a rough diffusivity.
template <Real T>
void check_transport(const TransportProblem<T>& problem, const OwnNodes<T>& nodes,
                     const Point<T>& periods, const TransportOptions<T>& options);

/// A finished run, on either back end.
template <Real T>
struct TransportRun {
  NodalField<T> u;
  /// Over all nodes and steps.
  ValueRange<T> range;
  /// The largest `dt df/du` of any step.
  T growth_per_step;
  /// To the damping.
  T lost;
  int resumed_steps;
};

/// Takes the `initial` values to the end, with a `TransportStepper` or a stepper around one.
template <Real T>
TransportRun<T> run_transport(Stepper<T>& stepper, NodalField<T> initial, const T& dt,
                              const T& end_time, const TransportOptions<T>& options,
                              const Backend& backend);

/// The same for a tracer per `initial` function, on the `nodes` of the `stepper`.
template <Real T>
std::vector<TransportRun<T>> run_tracers(TransportStepper<T>& stepper, const OwnNodes<T>& nodes,
                                         std::span<const Function<T>> initial, const T& dt,
                                         const T& end_time, const TransportOptions<T>& options);

/// Solves with other options and another step, and gives each tracer at the first run's nodes.
template <Real T>
using SecondSolve =
    std::function<std::vector<TransportRun<T>>(const TransportOptions<T>&, const T& dt)>;

/// The estimate of the error of each tracer of the `first` run. It warns of those that are large.
template <Real T>
std::vector<T> estimate_transport(const TransportProblem<T>& problem, const OwnNodes<T>& nodes,
                                  const std::vector<TransportRun<T>>& first, const T& dt,
                                  const T& end_time, const TransportOptions<T>& options,
                                  const SecondSolve<T>& solve_again);

}  // namespace radialis::detail
