#pragma once

#include "radialis/geometry/nodes.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/pde/semi_lagrangian.hpp"

namespace radialis {

/// The nodes `(i / side, j / side)` for `i, j = 0 .. side - 1`, on which Hunt (2005) computed
/// chapter 4. `j` runs fastest.
template <Real T>
PointSet<T> thesis_grid(int side) {
  require(side >= 2, "the side of the grid must be at least 2, not {}", side);
  Matrix<T> x = grid_nodes(Box<T>::cube(2, 0, side - 1), {side, side}).coordinates();
  for (T& coordinate : x.reshaped()) coordinate = round(coordinate) / side;
  return PointSet<T>(std::move(x));
}

/// Hunt (2005), section 4.1: a cone turns once about the middle of the unit square, so that the
/// exact solution at the end time is the initial one.
template <Real T>
struct RotatingCone {
  /// `cos^2(2 pi r)` for `r <= 1/4`, where `r^2 = (2x - 1/2)^2 + (2y - 1)^2`; otherwise 0.
  static T initial(const Point<T>& x) {
    const T r = sqrt(square<T>(2 * x[0] - T(1) / 2) + square<T>(2 * x[1] - 1));
    return 4 * r <= 1 ? square<T>(cos(2 * pi<T>() * r)) : T(0);
  }

  Advection<T> equation{.flow = rotation<T>(point<T>({T(1) / 2, T(1) / 2}), 4 * pi<T>())};
  T end_time = T(1) / 2;
};

}  // namespace radialis
