#pragma once

#include "radialis/pde/transport_solver.hpp"

namespace radialis {

/// `u_t = F(x, t, L_0 u, L_1 u, ...)`, or the same for `u_tt`, with operators of up to second
/// order. The wave equation is
///
///     .order = 2,
///     .operators = {Op::laplacian(2)},
///     .rate = [](const Point<T>& x, const T& t, const Vector<T>& d) { return d[0]; }
///
/// The callables are called from one thread.
template <Real T>
struct EvolutionProblem {
  /// In time: 1 or 2.
  int order = 1;
  std::vector<DifferentialOperator<T>> operators;
  /// `F`. For the second order, its last argument has one entry more: `u_t`.
  std::function<T(const Point<T>&, const T&, const Vector<T>&)> rate;
  Function<T> initial;
  /// `u_t` at the start, for the second order. By default 0.
  Function<T> initial_rate;
  /// Each is `dirichlet`, `neumann` or `robin`. An equation with only first derivatives takes
  /// values where its characteristics enter, and nothing where they leave.
  std::map<std::string, TransportCondition<T>> boundary;
  /// The gradient of `F` in its last argument. Optional, as for a `NonlinearProblem`.
  VectorCallable<T, Point<T>, T, Vector<T>> slopes;
};

template <Real T>
struct EvolutionOptions {
  /// By default `r^5`.
  std::optional<Kernel<T>> kernel;
  int degree = 4;
  /// The size of a stencil. By default as in `TransportOptions`.
  std::optional<int> neighbours;
  /// Whether to solve a second time, with another degree and about half the step.
  bool estimate = true;
  T start_time = 0;
  FieldObserver<T> observer;
  /// The second solve keeps its own file, with `.estimate-STEPS` added to the name.
  Checkpoints checkpoints;
  /// Sees the steps of the second solve.
  FieldObserver<T> estimate_observer;
};

namespace detail {

template <Real T>
TransportSolution<T> solve_by_lines(const EvolutionProblem<T>& problem, const DomainNodes<T>& nodes,
                                    const T& dt, const T& end_time,
                                    const EvolutionOptions<T>& options);

}  // namespace detail

/// By the method of lines, up to `end_time`, in steps of `dt`, which must divide the span.
///
/// The space is that of Hermite RBF-FD, with the damping of a `TransportProblem`. Time goes by the
/// classical Runge-Kutta rule, in as many substeps as are stable. Where diffusion would need many,
/// an L-stable implicit rule of the same order takes the whole step.
template <Real T>
TransportSolution<T> solve(const EvolutionProblem<T>& problem, const DomainNodes<T>& nodes,
                           const std::type_identity_t<T>& dt,
                           const std::type_identity_t<T>& end_time,
                           const EvolutionOptions<T>& options = {}) {
  return detail::solve_by_lines(problem, nodes, dt, end_time, options);
}

}  // namespace radialis
