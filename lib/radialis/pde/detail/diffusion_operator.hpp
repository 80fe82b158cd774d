#pragma once

#include "radialis/pde/detail/hermite_space.hpp"

namespace radialis::detail {

/// The condition at the point `x` of the `boundary`, where the flow `enters` or does not.
template <Real T>
NodeCondition<T> condition_at(const TransportProblem<T>& problem, const Point<T>& x,
                              const BoundaryPoint<T>& boundary, bool enters);

/// Warns if the diffusivity is far from a polynomial of that `degree` on some stencil. Its slope is
/// then wrong, in the second solve too.
template <Real T>
void warn_if_rough(const TransportProblem<T>& problem, const OwnNodes<T>& nodes, int degree);

/// The rows of `div(K grad u)` in that `space`. Those of the boundary are empty. `plain`
/// interpolates nodal values.
template <Real T>
SparseRows<T> diffusion_rows(const Diffusivity<T>& diffusivity, const OwnNodes<T>& nodes,
                             const HermiteSpace<T>& space, const WeightSource<T>& plain);

}  // namespace radialis::detail
