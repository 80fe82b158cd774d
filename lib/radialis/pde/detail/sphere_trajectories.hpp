#pragma once

#include "radialis/pde/flow.hpp"

namespace radialis::detail {

/// `a(x, t)` at points of the unit sphere, without its normal part.
template <Real T>
Matrix<T> tangential_velocities(const Flow<T>& flow, const PointSet<T>& points, const T& t,
                                const T& dt);

/// Where the particles at the `points` of the unit sphere were at `t - dt`. They stay on it to the
/// working precision.
///
/// Without the flow's exact map it extrapolates Gragg's midpoint rule (Bulirsch and Stoer 1966),
/// until the estimated error is at most `tolerance` times a particle's way plus the `least_way`. No
/// boundary interrupts a way, so all particles move together and the flow is asked for many at
/// once. None depends on the others.
template <Real T>
Matrix<T> sphere_departures(const Flow<T>& flow, const PointSet<T>& points, const T& t, const T& dt,
                            const T& tolerance, const T& least_way);

}  // namespace radialis::detail
