#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "radialis/geometry/detail/region.hpp"

namespace radialis::detail {

struct BoundaryPlace {
  Place x;
  Place normal;
  int face;
};

struct Filling {
  std::vector<Place> interior;
  std::vector<BoundaryPlace> boundary;
  std::vector<bool> bounds;  ///< Whether each face bounds the region somewhere.
};

/// Nodes at about `spacing(x)` from each other, by an advancing front (Slak and Kosec 2019). With
/// a `count`, the spacing is scaled to give exactly that many.
Filling fill_region(const Region& region, const std::function<double(const Place&)>& spacing,
                    std::optional<Index> count, std::uint64_t seed);

}  // namespace radialis::detail
