#pragma once

#include <optional>
#include <vector>

#include "radialis/pde/blow_up.hpp"
#include "radialis/pde/flow.hpp"

namespace radialis {

/// Whether a point belongs to a set.
template <Real T>
using PointPredicate = std::function<bool(const Point<T>&)>;

/// Called after each step, counted from 1, with the new time and nodal values.
template <Real T>
using StepObserver = std::function<void(int step, const T& t, const Vector<T>& u)>;

}  // namespace radialis
