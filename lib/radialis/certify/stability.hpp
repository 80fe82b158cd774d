#pragma once

#include <optional>

#include "radialis/certify/semi_lagrangian.hpp"

namespace radialis::certify {

/// What follows works on dense matrices of balls, in a time that grows as the cube of this.
inline constexpr int kMaxStabilityUnknowns = 500;

/// Values that so many steps amplify: `|S^steps start|_2 = factor |start|_2`.
struct Growth {
  std::vector<Rational> start;
  int steps = 0;
  Ball factor;
};

struct Stability {
  /// `|S|_2`, so that `|S^k|_2 <= norm^k`.
  Ball norm;
  /// From `|trace S^m| / n <= rho^m <= |S^m|`. Above 1, some values grow without bound.
  Ball spectral_radius;
  /// A bound on `|S^k|_2` for every `k`, if some power is shown to be a contraction.
  std::optional<Ball> power_bound;
  /// If some power is shown to amplify: the largest growth among `m` = 1, 2, 4, ..., or the first
  /// beyond a thousandfold.
  std::optional<Growth> growth;
};

/// Bounds the linear part of a step and its powers up to `2^30`, by repeated squaring.
Stability certify_stability(const SteadyStep& step);

/// The step of the stable scheme of `TransportProblem`, without diffusion or limiter: the damping
/// `u - B^T C B u`, and then the step of `scheme`. A node travels the straight distance from its
/// departure point. The degree must be at least 1. Throws as `semi_lagrangian_step` does.
SteadyStep stable_step(const SteadyScheme& scheme);

}  // namespace radialis::certify
