#pragma once

#include "radialis/pde/semi_lagrangian.hpp"

namespace radialis {

/// Zalesak's slotted disc as Iske (2003, section 5.1) turns it: about the origin, at unit angular
/// speed, in the square `[-1/2, 1/2]^2`.
template <Real T>
struct SlottedCylinder {
  /// 1 within 0.15 of `(-1/4, 0)`, but for the slot `|y| <= 0.03, x >= -0.32`; otherwise 0.
  static T initial(const Point<T>& x) {
    const bool in_disc = square<T>(20 * x[0] + 5) + square<T>(20 * x[1]) <= 9;
    const bool in_slot = 100 * abs(x[1]) <= 3 && 100 * x[0] >= -32;
    return in_disc && !in_slot ? 1 : 0;
  }

  [[nodiscard]] Vector<T> exact(const PointSet<T>& points, const T& t) const {
    return sample(initial, departure_points(equation.flow, points, t, t));
  }

  Box<T> domain = Box<T>::cube(2, T(-1) / 2, T(1) / 2);
  Advection<T> equation{.flow = rotation<T>(point<T>({0, 0}), 1)};
};

}  // namespace radialis
