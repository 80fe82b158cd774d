#pragma once

#include "radialis/pde/detail/own_nodes.hpp"
#include "radialis/pde/detail/velocities.hpp"

namespace radialis::detail {

/// Where the particle at a node came into the domain.
template <Real T>
struct Entry {
  int node;
  BoundaryPoint<T> boundary;
  /// The time since then: 0 for a node of the boundary at which the flow enters. Next to an
  /// edge it may exceed the step.
  T elapsed;
};

/// The ways by which the nodes are reached in one step.
template <Real T>
struct Trajectories {
  /// For each node, where it was at the start of the step, or where it entered.
  PointSet<T> starts;
  /// The nodes that depart from inside the domain, ascending.
  std::vector<int> inner;
  /// The others.
  std::vector<Entry<T>> entries;
  /// For each node, the length of its way over the whole step.
  Vector<T> distances;
  /// `a . n`, for each node of the boundary.
  Vector<T> outflows;
  /// The `starts`, before any way was continued.
  Matrix<T> departures;
};

/// Traces the nodes back from `t` to `t - dt`, by the flow's exact map or else by the classical
/// Runge-Kutta rule, in substeps whose error lies below that of polynomials of this `degree`.
/// With `continues`, a way that starts next to an edge is followed on to where it entered. On the
/// sphere it takes `sphere_departures`.
template <Real T>
Trajectories<T> trace_back(const Domain<T>& domain, const Flow<T>& flow, const OwnNodes<T>& nodes,
                           const T& t, const T& dt, int degree, bool continues);

}  // namespace radialis::detail
