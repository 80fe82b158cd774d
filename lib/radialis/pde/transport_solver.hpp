#pragma once

#include "radialis/approximation/stencils.hpp"
#include "radialis/pde/blow_up.hpp"
#include "radialis/pde/checkpoints.hpp"
#include "radialis/pde/estimate.hpp"
#include "radialis/pde/limiter.hpp"
#include "radialis/pde/nodal_field.hpp"
#include "radialis/pde/transport_problem.hpp"

namespace radialis {

/// Nodes that follow the solution. Those given to `solve` set the widest spacing.
template <Real T>
struct NodeAdaptation {
  /// For the error of predicting a node from its neighbours, over the range of the values.
  T tolerance = T(1) / 10'000;
  /// The widest spacing over the least.
  T refinement = 8;
  /// The nodes are checked after so many steps, and placed for as many to come.
  int every = 4;
};

template <Real T>
struct TransportOptions {
  /// By default the polyharmonic spline of the highest odd power up to `degree + 1`, and for
  /// diffusion `r^5`.
  std::optional<Kernel<T>> kernel;
  /// Of the polynomials: at least 1, and with diffusion at least 2. By default `transport_degree`,
  /// or 4 if the nodes cannot carry that.
  std::optional<int> degree;
  /// The size of a stencil. By default two nodes per polynomial, and ten per dimension.
  std::optional<int> neighbours;
  /// Keeps the values within the range that the data allow.
  Limiter limiter = Limiter::kNone;
  /// Keeps the sum of `u` with `quadrature_weights`, but for what the source adds. That is right if
  /// the flow has no divergence and nothing crosses the boundary.
  bool conserve = false;
  std::optional<NodeAdaptation<T>> adaptation;
  /// Whether to solve a second time, for `TransportSolution::estimate`.
  bool estimate = true;
  /// See `BlowUpCheck`.
  T growth_limit = kGrowthLimit;
  T start_time = 0;
  FieldObserver<T> observer;
  /// The second solve keeps its own file, with `.estimate-STEPS` added to the name.
  Checkpoints checkpoints;
  /// Sees the steps of the second solve.
  FieldObserver<T> estimate_observer;
};

/// The default degree. Without diffusion the errors of all interpolations add up, so a long run
/// needs 5. In space that would cost three times as much as 4.
constexpr int transport_degree(int dimension, bool diffuses) {
  return !diffuses && dimension <= 2 ? 5 : 4;
}

template <Real T>
class TransportSolution {
 public:
  /// `(L u)(x)` at any points of the domain, by local interpolation.
  [[nodiscard]] Vector<T> evaluate(
      const PointSet<T>& points,
      const DifferentialOperator<T>& op = DifferentialOperator<T>::identity()) const;

  [[nodiscard]] const PointSet<T>& nodes() const { return stencils.data().points(); }

  /// On the last nodes, with the kernel, degree and size in use.
  Stencils<T> stencils;
  /// `u` at the nodes, at the end.
  Vector<T> values;
  /// Over all nodes and steps.
  T minimum;
  T maximum;
  /// Of the largest error in `values`: twice the distance to a second solution with another degree
  /// and step, and with no limiter or conservation, or what the damping took if that is more.
  /// Infinite if that solve failed.
  std::optional<T> estimate;
};

namespace detail {

/// All in `detail` but `solve_transport` takes options whose degree is set.
template <Real T>
TransportOptions<T> with_degree(TransportOptions<T> options, const TransportProblem<T>& problem) {
  if (!options.degree)
    options.degree =
        transport_degree(problem.domain.intrinsic_dimension(), !problem.diffusivity.is_zero());
  return options;
}

template <Real T>
std::vector<TransportSolution<T>> solve_transport(const TransportProblem<T>& problem,
                                                  std::span<const Function<T>> initial,
                                                  const DomainNodes<T>& nodes, const T& dt,
                                                  const T& end_time,
                                                  const TransportOptions<T>& options);

}  // namespace detail

/// Solves the problem on these nodes up to `end_time`, in steps of `dt`, which must divide the
/// span.
///
/// The scheme is semi-Lagrangian, with a damping of the roughest modes that keeps it stable for
/// short steps too. Diffusion and the source are implicit, by BDF2 along characteristics. With
/// polynomials of degree `p` the error is `O(h^p)`, and with those terms `O(dt^2 + K h^(p-1))`
/// more. On the sphere only the tangential parts of the velocity and of the flux count. Throws
/// `BlowUp`.
template <Real T>
TransportSolution<T> solve(const TransportProblem<T>& problem, const DomainNodes<T>& nodes,
                           const std::type_identity_t<T>& dt,
                           const std::type_identity_t<T>& end_time,
                           const TransportOptions<T>& options = {}) {
  return std::move(
      detail::solve_transport<T>(problem, {&problem.initial, 1}, nodes, dt, end_time, options)
          .front());
}

/// The same from each `initial` function in the place of the problem's own. The tracers share each
/// step's trajectories and weights, which are nearly all the cost of a flow that changes. The
/// observer sees each tracer in turn. The nodes cannot adapt.
template <Real T>
std::vector<TransportSolution<T>> solve_tracers(
    const TransportProblem<T>& problem,
    const std::type_identity_t<std::vector<Function<T>>>& initial, const DomainNodes<T>& nodes,
    const std::type_identity_t<T>& dt, const std::type_identity_t<T>& end_time,
    const TransportOptions<T>& options = {}) {
  require(!options.adaptation, "nodes can adapt to one tracer only: call `solve` for each");
  return detail::solve_transport<T>(problem, initial, nodes, dt, end_time, options);
}

}  // namespace radialis
