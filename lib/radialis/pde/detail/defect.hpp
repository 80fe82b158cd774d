#pragma once

#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/pde/detail/estimate.hpp"

// A steady solution's error is estimated by defect correction (Stetter 1978). Stencils of a higher
// degree measure how far its nodal values miss the equations, and the system, which is already
// factored, turns that defect into an error.

namespace radialis::detail {

/// What `use` makes of the stencils that measure the defect of a solution of this `degree`. They
/// have two degrees more, since for a second derivative one gains little, or as many as the nodes
/// determine. In space they have one more, which does as well at a third of the cost.
template <Real T, std::invocable<const StencilOptions<T>&> Use>
auto with_defect_stencils(int dimension, int degree, Index nodes, const Use& use) {
  for (int other = std::max(other_degree(dimension, degree, nodes, dimension <= 2 ? 2 : 1), 2);;
       --other) {
    StencilOptions<T> space =
        LocalSpace<T>{StencilUse::kCollocation, {}, other}.stencils(dimension, nodes);
    // So that it is another discretisation even with the same degree.
    if (other <= degree) space.kernel = polyharmonic<T>(3);
    space.warn_of_growth = false;
    try {
      return use(space);
    } catch (const NotUnisolvent&) {
      if (other <= std::max(degree, 2)) throw;
    }
  }
}

/// Ends the warning of a steady solution whose estimate is large.
inline constexpr std::string_view kUnresolvedAdvice =
    "a layer, a wave or a singularity is not resolved. Use more nodes, or nodes that are graded "
    "towards it";

}  // namespace radialis::detail
