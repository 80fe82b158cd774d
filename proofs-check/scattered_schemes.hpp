#pragma once

#include "radialis/certify/semi_lagrangian.hpp"

// Steps on 100 scattered nodes that are the same on every platform.
namespace radialis::certify::proofs {

struct ScatteredCase {
  std::string id;
  std::string words;
  bool has_boundary_nodes;
  SteadyScheme scheme;
};

/// Random nodes of the unit square, and a uniform flow. Stencils extrapolate at the edges of their
/// box.
ScatteredCase stream_in_loose_nodes(int seed);

/// The same with some of the nodes on the sides of the square, as the solvers require.
ScatteredCase stream_in_square(int seed);

/// So many nodes lie exactly on the unit circle, and come last.
inline constexpr int kCircleNodes = 28;
inline constexpr int kStepsPerTurn = 200;

/// Random nodes of the unit disc, and a rotation.
ScatteredCase rotation_in_disc(int seed);

/// With the kernel, the degree and the stencil size that `solve` takes for a `TransportProblem`.
SteadyScheme with_stable_stencils(SteadyScheme scheme);

}  // namespace radialis::certify::proofs
