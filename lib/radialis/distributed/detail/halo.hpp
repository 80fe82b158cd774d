#pragma once

#include "radialis/distributed/detail/partition.hpp"

namespace radialis::distributed::detail {

/// The nodes that a rank holds while it finds stencils, by ascending index in the whole: a search
/// among them then breaks ties as one among all nodes does.
struct HeldNodes {
  PointSet<double> points;
  /// Their columns in PETSc's matrices.
  std::vector<PetscInt> columns;
  /// How many belong to other ranks.
  Index halo;
  /// A column for each.
  Matrix<double> cargo;
};

/// Fetches every node that lies in one of this rank's `balls`, each a column with a centre and then
/// a radius. With `all_own`, the rank's own nodes are held wherever they lie. Each brings its
/// column of `cargo`, which may have no rows.
HeldNodes hold_nodes(const Partition& partition, const Matrix<double>& balls, bool all_own,
                     const Matrix<double>& cargo);

/// False only if no other rank has a node within `radius` of `x`. Not collective.
bool near_other_ranks(const Partition& partition, const double* x, double radius);

/// For each own node, a generous guess at the radius of a stencil near it. Not collective.
Vector<double> guess_radii(const Partition& partition, int neighbours);

}  // namespace radialis::distributed::detail
