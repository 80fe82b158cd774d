#pragma once

#include "radialis/geometry/point_set.hpp"

namespace radialis {

/// A value at each node.
template <Real T>
struct NodalField {
  PointSet<T> nodes;
  Vector<T> values;
};

/// Called after each step, counted from 1, with the new time, nodes and values.
template <Real T>
using FieldObserver = std::function<void(int step, const T& t, const NodalField<T>& u)>;

}  // namespace radialis
