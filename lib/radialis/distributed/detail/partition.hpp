#pragma once

#include "radialis/distributed/detail/box_tree.hpp"
#include "radialis/distributed/detail/links.hpp"
#include "radialis/distributed/nodes.hpp"

namespace radialis::distributed::detail {

/// What a rank knows of the nodes: its own, and roughly where those of the others lie.
struct Partition {
  static constexpr Index kLeafSize = 16;

  PointSet<double> own;
  std::vector<std::int64_t> indices;
  /// Where the own nodes were in the shares.
  std::vector<Address> origins;
  Index share_size;
  /// In PETSc's matrices, the nodes of rank `r` are the rows and columns from `offsets[r]` on.
  std::vector<std::int64_t> offsets;
  Box<double> box;
  /// Around each `kLeafSize` own nodes.
  BoxTree own_boxes;
  /// Around the nodes of the other ranks, `boxes_per_rank` for each.
  BoxTree foreign_boxes;
  Index boxes_per_rank;
};

/// Throws `InvalidInput`, on all ranks, unless each has `count` values for its nodes.
void require_nodal_values(Index count, Index nodes);

}  // namespace radialis::distributed::detail
