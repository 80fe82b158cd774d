#pragma once

#include <cstdint>
#include <vector>

#include "radialis/geometry/point_set.hpp"

namespace radialis {

/// The grid with `sides[a]` equally spaced points along axis `a`, both ends of the box included
/// (one point: its middle). The last axis runs fastest.
template <Real T>
PointSet<T> grid_nodes(const Box<T>& box, const std::vector<int>& sides);

/// That grid with each coordinate moved at random by up to `jitter` spacings, which must be below
/// 1/2. A coordinate on a face of the box stays there. The same for a seed on every platform.
template <Real T>
PointSet<T> jittered_nodes(const Box<T>& box, const std::vector<int>& sides, std::uint64_t seed = 1,
                           const std::type_identity_t<T>& jitter = T(1) / 4);

/// Points 1 to `count` of Halton's (1960) sequence, whose bases are the first primes.
template <Real T>
PointSet<T> halton_nodes(const Box<T>& box, Index count);

/// Independent uniform points, the same for a seed on every platform.
template <Real T>
PointSet<T> random_nodes(const Box<T>& box, Index count, std::uint64_t seed = 1);

}  // namespace radialis
