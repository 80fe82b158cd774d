#pragma once

#include "radialis/pde/semi_lagrangian.hpp"

namespace radialis::detail {

/// Options for stencils of `neighbours` nodes, or by default of `per_polynomial` for each
/// polynomial. Throws `InvalidInput` if those are too few.
template <Real T>
StencilOptions<T> sized_stencils(const Kernel<T>& kernel, int degree, std::optional<int> neighbours,
                                 int per_polynomial, int dimension);

/// Local interpolation of the nodal values `u` at the points, after the limiter. For `widening`,
/// see `AdaptiveAdvectionOptions`.
template <Real T>
Vector<T> reconstruct(const Stencils<T>& stencils, const Vector<T>& u, const PointSet<T>& points,
                      Limiter limiter, const std::type_identity_t<std::optional<T>>& widening = {});

}  // namespace radialis::detail
