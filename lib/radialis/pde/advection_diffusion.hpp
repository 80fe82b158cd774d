#pragma once

#include "radialis/pde/departures.hpp"

namespace radialis {

/// The problem `u_t + a . grad u - eps Laplacian u = f` in a domain, with `u = g` on its boundary
/// (Hunt 2005, equation 5.0.1).
template <Real T>
struct AdvectionDiffusion {
  Flow<T> flow;
  /// `eps`.
  T diffusivity = 0;
  /// `f`; zero if left out.
  ScalarField<T> forcing;
  /// `g`; zero if left out.
  ScalarField<T> boundary;
  /// `u` at departure points outside the domain; by default `g` is asked there. A scheme keeps its
  /// order next to an inflow boundary only if these values continue `u` smoothly.
  ScalarField<T> inflow;
  /// Whether a point lies in the domain; by default, in the nodes' bounding box.
  PointPredicate<T> inside;
  /// Whether a node lies on the boundary; by default, on a face of that box.
  PointPredicate<T> on_boundary;
};

}  // namespace radialis
