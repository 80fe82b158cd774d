#pragma once

#include "radialis/distributed/detail/stencil_rows.hpp"
#include "radialis/pde/detail/upstream.hpp"

namespace radialis::distributed::detail {

/// `RankWeights::interpolation`.
radialis::detail::NodalRows<double> interpolation_rows(const RankWeights& weights,
                                                       const PointSet<double>& points,
                                                       const std::vector<int>& chosen);

/// `stencil_interpolator` on the ranks. It refers to `weights`.
radialis::detail::Interpolator<double> rank_interpolator(const RankWeights& weights,
                                                         Limiter limiter);

}  // namespace radialis::distributed::detail
