#pragma once

#include "radialis/pde/flow.hpp"

namespace radialis::detail {

/// Passes on what the flow gave at `x`, if it is sound.
template <Real T>
Point<T> checked_flow(Point<T> result, const Point<T>& x, const T& t) {
  require(result.size() == x.size(), "the flow returns {} components for a point with {}",
          result.size(), x.size());
  if (isfinite(result.sum())) return result;
  throw NumericalFailure(fmt::format(
      "the flow is infinite or NaN at {} at t = {:g}. It is also asked for just outside the domain",
      describe_point(x), to_double(t)));
}

template <Real T>
bool has_flow(const Flow<T>& flow) {
  return flow.velocity || flow.departure;
}

/// `a(x, t)`, a column per point. A flow that has only its map is differenced within the step `dt`.
template <Real T>
Matrix<T> velocities(const Flow<T>& flow, const PointSet<T>& points, const T& t, const T& dt);

}  // namespace radialis::detail
