#pragma once

#include "radialis/approximation/stencils.hpp"

namespace radialis::detail {

/// A polyharmonic stencil looks the same at every spacing, so its polynomials alone make it
/// converge.
template <Real T>
void warn_if_degree_is_too_low(const StencilOptions<T>& options, int order) {
  if (order == 0 || *options.degree >= order) return;
  if (!options.kernel.function().polyharmonic_power()) return;
  warn(fmt::format(
      "the degree {} is below the order {} of the operator, so these stencils do not converge as "
      "the nodes get closer: take a degree of at least {}",
      *options.degree, order, order));
}

}  // namespace radialis::detail
