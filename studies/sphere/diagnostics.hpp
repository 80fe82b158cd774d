#pragma once

#include "radialis/numeric/matrix.hpp"

// The measures of Williamson et al. (1992) and Lauritzen et al. (2012). The `areas` are quadrature
// weights.

namespace radialis {

/// Each is that of the `error`, over that of the `exact` values.
struct ErrorNorms {
  ErrorNorms(const Vector<double>& error, const Vector<double>& exact, const Vector<double>& areas);

  double l1;
  double l2;
  double largest;
};

/// The area where `u` reaches the `threshold`, in percent of that at the `start`. It is 100 for the
/// exact solution, and by convention 0 if there was no such area.
double filament_percent(const Vector<double>& u, const Vector<double>& start,
                        const Vector<double>& areas, double threshold);

/// The mean distance of two tracers from the curve `0.9 - 0.8 x^2` on which they started, in units
/// of their ranges. It is split by where a pair of values lies.
struct Mixing {
  Mixing(const Vector<double>& first, const Vector<double>& second, const Vector<double>& areas);

  /// Between the curve and its chord, where diffusion could take it.
  double real = 0;
  /// Elsewhere within both ranges.
  double unmixing = 0;
  double overshooting = 0;
};

}  // namespace radialis
