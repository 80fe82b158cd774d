#pragma once

#include <cstdint>
#include <vector>

#include "radialis/geometry/point_set.hpp"

namespace radialis::distributed::detail {

/// The place of each point along a Hilbert curve through the least cube at `box.lower` that holds
/// `box`, below `2^63` (Skilling 2004). Not collective.
std::vector<std::uint64_t> hilbert_keys(const PointSet<double>& points, const Box<double>& box);

/// Cuts the keys of all ranks into runs of equal length, one per rank, and returns the first key of
/// each run but the first. Equal keys stay together.
std::vector<std::uint64_t> curve_cuts(std::vector<std::uint64_t> keys);

}  // namespace radialis::distributed::detail
