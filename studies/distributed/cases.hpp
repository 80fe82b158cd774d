#pragma once

#include <array>
#include <string>

#include "radialis/distributed/checkpoints.hpp"
#include "radialis/numeric/scalar.hpp"

namespace radialis {

/// One run of study-distributed, in the unit cube. Plain data, so that it can be broadcast.
struct DistributedCase {
  enum Problem { kTransport, kDiffusion, kPoisson };
  static constexpr std::array kNames{"transport", "diffusion", "poisson"};

  Problem problem;
  Index nodes;
  int dimension;
  int degree;
  int neighbours;
  int steps;
  /// For the Poisson problem: how many faces have a Neumann condition, and not a Dirichlet one.
  int neumann_faces;
};

/// The error and the costs of a case. Each is the largest over the ranks.
struct DistributedOutcome {
  double error;
  Index own_nodes;
  Index halo;
  int halo_growths;
  Index iterations;
  int resumed_steps;
  /// From making the nodes to having the solution.
  double seconds;
  /// The most resident memory that the process has had so far.
  double peak_megabytes;
};

/// Collective. Writes the solution to `vtk`, unless that is empty.
DistributedOutcome run_distributed_case(const DistributedCase& run,
                                        const distributed::Checkpoints& checkpoints,
                                        const std::filesystem::path& vtk);

}  // namespace radialis
