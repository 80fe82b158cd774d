#pragma once

#include "radialis/geometry/point_set.hpp"

namespace radialis::detail {

/// Whether `x` or a point `margin` away from it passes the test `inside`. It probes along the axes,
/// and up to three dimensions along the diagonals too, which lead into a corner.
template <Real T, std::predicate<const Point<T>&> Inside>
bool nearly_inside(const Inside& inside, const Point<T>& x, const T& margin) {
  if (inside(x)) return true;
  const Index d = x.size();
  Point<T> y = x;
  for (Index k = 0; k < 2 * d; ++k) {
    y[k / 2] += k % 2 == 0 ? margin : T(-margin);
    if (inside(y)) return true;
    y[k / 2] = x[k / 2];
  }
  for (int signs = 0; (d == 2 || d == 3) && signs < 1 << d; ++signs) {
    for (Index axis = 0; axis < d; ++axis) {
      y[axis] = x[axis] + ((signs >> axis & 1) == 0 ? margin : T(-margin));
    }
    if (inside(y)) return true;
  }
  return false;
}

}  // namespace radialis::detail
