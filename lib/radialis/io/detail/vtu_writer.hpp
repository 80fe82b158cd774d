#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "radialis/geometry/delaunay.hpp"

namespace radialis::detail {

/// An array of a `.vtu` file, read entry by entry from wherever it is kept.
struct VtuArray {
  std::string name;
  Index points;
  Index components;
  std::function<double(Index point, Index component)> entry;
};

/// The part of `write_vtu` that does not depend on the scalar type.
void write_vtu_arrays(const std::filesystem::path& path, const VtuArray& coordinates,
                      const std::vector<VtuArray>& fields, const SimplexTable& simplices);

}  // namespace radialis::detail
