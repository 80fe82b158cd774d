#pragma once

#include "radialis/distributed/detail/stencil_rows.hpp"
#include "radialis/pde/detail/upstream.hpp"

namespace radialis::distributed::detail {

/// `stencil_interpolator` on the ranks, with the same bits: a rank fetches the values of its halo,
/// and applies its own rows. It refers to `weights`.
radialis::detail::Interpolator<double> rank_interpolator(const RankWeights& weights,
                                                         Limiter limiter);

}  // namespace radialis::distributed::detail
