#pragma once

#include "radialis/pde/semi_lagrangian.hpp"

namespace radialis {

/// Hunt (2005), section 4.3, with Doswell's vortex in place of the printed field, which is
/// singular. Each circle about `(1/2, 1/2)` turns rigidly, so the solution is known.
template <Real T>
struct Vortex {
  /// `(160/7) sinh r / (r cosh^3 r)`, where `r` is 8 times the distance from the centre.
  static T angular_speed(const T& x, const T& y) {
    const T r = 8 * sqrt(x * x + y * y);
    return T(160) / 7 * (r == 0 ? T(1) : T(tanh(r) / (r * square<T>(cosh(r)))));
  }

  static T exact(const Point<T>& p, const T& t) {
    const T x = p[0] - T(1) / 2;
    const T y = p[1] - T(1) / 2;
    const T angle = angular_speed(x, y) * t;
    return 10 * exp(-128 * (square<T>(x * cos(angle) + y * sin(angle) - T(1) / 4) +
                            square<T>(y * cos(angle) - x * sin(angle) - T(1) / 4)));
  }

  /// The flow is given by its velocity alone, so that schemes trace it by Runge-Kutta steps.
  static Advection<T> equation() {
    const auto velocity = [](const Point<T>& p, const T& /*t*/) {
      const T x = p[0] - T(1) / 2;
      const T y = p[1] - T(1) / 2;
      const T omega = angular_speed(x, y);
      return point<T>({-omega * y, omega * x});
    };
    return {.flow = {.velocity = velocity, .steady = true}, .inflow = exact};
  }
};

}  // namespace radialis
