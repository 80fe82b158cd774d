#pragma once

#include "radialis/pde/backward_characteristics.hpp"

namespace radialis {

/// Burgers' equation `u_t + u (u_x + u_y) = eps Laplacian u`, with `u = 0` on the boundary.
template <Real T>
ViscousConservationLaw<T> burgers_equation(const T& viscosity) {
  return {.flux_derivative = [](const T& u) { return point<T>({u, u}); }, .viscosity = viscosity};
}

/// The initial data of Iske (2003), section 5.2: `exp(r^2 / (r^2 - 1/16))` at a distance `r < 1/4`
/// from `(0.3, 0.3)`; otherwise 0.
template <Real T>
T burgers_bump(const Point<T>& x) {
  const T r2 = square<T>(x[0] - T(3) / 10) + square<T>(x[1] - T(3) / 10);
  return 16 * r2 < 1 ? exp(16 * r2 / (16 * r2 - 1)) : T(0);
}

/// The exact solution `1 / (1 + exp((x + y - t) / (2 eps)))`.
template <Real T>
ScalarField<T> burgers_wave(const T& viscosity) {
  return [viscosity](const Point<T>& x, const T& t) -> T {
    return 1 / (1 + exp((x[0] + x[1] - t) / (2 * viscosity)));
  };
}

}  // namespace radialis
