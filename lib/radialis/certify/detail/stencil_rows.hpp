#pragma once

#include "radialis/certify/ball_kernel.hpp"
#include "radialis/certify/semi_lagrangian.hpp"

namespace radialis::certify::detail {

/// A node whose new value needs the interpolant, and where.
struct Target {
  int node;
  std::vector<Ball> point;
};

/// A scheme with its defaults filled in, and its departure points at the working precision.
struct TracedScheme {
  /// Throws `InvalidInput` for a scheme that makes no sense, and `Undecided`.
  explicit TracedScheme(const SteadyScheme& scheme);

  const ExactNodes& nodes;
  BallKernel kernel;
  int degree;
  int neighbours;
  std::vector<Target> targets;
  /// All but the targets' weights: the sources, and the rows of nodes that depart from a node.
  SteadyStep step;
};

/// Fills in the weights of the scheme's targets, and returns its step.
SteadyStep with_stencils(TracedScheme scheme, const ProgressObserver& progress = {});

/// Bytes that so many balls take at the working precision.
double ball_bytes(double count);

}  // namespace radialis::certify::detail
