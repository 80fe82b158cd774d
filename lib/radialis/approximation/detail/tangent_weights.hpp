#pragma once

#include "radialis/approximation/detail/weight_source.hpp"
#include "radialis/geometry/detail/metric.hpp"

namespace radialis::detail {

/// Finds the weights of operators that are written in the tangent frames of some targets.
template <Real T>
using FrameSolver = std::function<std::vector<StencilMatrix<T>>(const OperatorList<T>&)>;

/// The weights of `operators` that are written in the coordinates of the `targets`. Where the
/// `metric` has fewer dimensions than those, as on the sphere, each derivative is along the
/// tangential part of its axis, and those of second order are covariant.
template <Real T>
std::vector<StencilMatrix<T>> tangent_weights(const Metric<T>& metric, const PointSet<T>& targets,
                                              const OperatorList<T>& operators,
                                              const FrameSolver<T>& solve);

}  // namespace radialis::detail
