#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "radialis/geometry/domain.hpp"

// A share is the part of a set of nodes that one rank makes or reads. It may lie anywhere, and may
// be empty. Nothing here is collective.

namespace radialis::distributed {

/// The indices from `begin` up to, but not including, `end`.
struct Range {
  Index begin;
  Index end;

  [[nodiscard]] Index size() const { return end - begin; }
};

/// A share of `DomainNodes`. The whole lists the interior nodes, rank by rank, and then those of
/// the boundary.
struct DomainShare {
  PointSet<double> interior;
  PointSet<double> boundary;
  /// An outward normal of any length, and a label, for each boundary node.
  Matrix<double> normals;
  std::vector<std::string> labels;
  /// Empty, or the period of each axis that wraps and 0 for the others. The same on every rank.
  Point<double> periods;
  /// Whether the nodes are unit vectors of `Domain::sphere`, all inside. The same on every rank.
  bool on_sphere = false;
};

/// This rank's part, if `count` items are dealt out in equal runs.
Range share_of(Index count);

/// That part of nodes which are few enough for every rank to hold.
PointSet<double> share_of(const PointSet<double>& whole);
DomainShare share_of(const DomainNodes<double>& whole);

/// That part of `grid_nodes(box, sides)`, made without the rest.
PointSet<double> grid_share(const Box<double>& box, const std::vector<int>& sides);

/// This rank's part of exactly `count` scattered nodes, in a box of any dimension: a grid with
/// each coordinate off the faces moved by up to a quarter of the spacing, less a few interior
/// nodes. The whole depends on `seed`, but not on the number of ranks.
///
/// Takes one label for all faces, or one each: lower and upper along the first axis, then along the
/// second, and so on. A node on several faces belongs to the first.
DomainShare box_share(const Box<double>& box, Index count,
                      const std::vector<std::string>& labels = {"boundary"},
                      std::uint64_t seed = 1);

}  // namespace radialis::distributed
