#pragma once

#include <vector>

#include "radialis/geometry/point_set.hpp"

// The searches of Hunt (2005), Appendix A, for nodes and targets in the periodic unit square. Each
// includes its preparation. They are here to be compared with the library's k-d tree.

namespace radialis {

struct FoundNeighbours {
  /// The nodes found for each target, in ascending order of index.
  std::vector<std::vector<int>> sets;
  /// How many distances were computed; 0 where that is not counted.
  Index distances = 0;
};

/// Computes the distance to every node, and takes the `count` least.
FoundNeighbours brute_force_neighbours(const PointSet<double>& nodes,
                                       const PointSet<double>& targets, int count);

/// Algorithm 1: tabulates the distances between nodes, and passes over each node that the triangle
/// inequality puts beyond the farthest candidate so far.
FoundNeighbours mielikainen_neighbours(const PointSet<double>& nodes,
                                       const PointSet<double>& targets, int count);

/// The corners of the Delaunay triangle that holds the target, and the nodes joined to them
/// (Behrens and Iske 2002). Their number varies, so `count` is not used.
FoundNeighbours triangulation_neighbours(const PointSet<double>& nodes,
                                         const PointSet<double>& targets, int count);

/// `NeighbourSearch`, on the nodes and their periodic images.
FoundNeighbours tree_neighbours(const PointSet<double>& nodes, const PointSet<double>& targets,
                                int count);

}  // namespace radialis
