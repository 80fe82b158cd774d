#pragma once

#include <fmt/format.h>

#include <string>
#include <vector>

namespace radialis::detail {

/// The default labels of a box: the lower and the upper face of each axis.
inline std::vector<std::string> face_labels(int dimension) {
  std::vector<std::string> labels{"left", "right", "bottom", "top", "back", "front"};
  for (int axis = 4; axis <= dimension; ++axis) {
    labels.insert(labels.end(), {fmt::format("lower{}", axis), fmt::format("upper{}", axis)});
  }
  labels.resize(2 * dimension);
  return labels;
}

}  // namespace radialis::detail
