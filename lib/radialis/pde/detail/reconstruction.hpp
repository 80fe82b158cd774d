#pragma once

#include "radialis/approximation/stencils.hpp"
#include "radialis/pde/limiter.hpp"

namespace radialis::detail {

/// Local interpolation of the nodal values `u` at the points, after the limiter. For `widening`,
/// see `AdaptiveAdvectionOptions`.
template <Real T>
Vector<T> reconstruct(const Stencils<T>& stencils, const Vector<T>& u, const PointSet<T>& points,
                      Limiter limiter, const std::type_identity_t<std::optional<T>>& widening = {});

}  // namespace radialis::detail
