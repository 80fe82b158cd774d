#pragma once

#include "radialis/geometry/point_set.hpp"

namespace radialis::detail {

/// The longest side of the bounding box.
template <Real T>
T extent_of(const PointSet<T>& points) {
  const Box<T> box = points.bounding_box();
  return (box.upper - box.lower).maxCoeff();
}

}  // namespace radialis::detail
