#pragma once

#include "radialis/certify/dense.hpp"
#include "radialis/certify/simplices.hpp"

namespace radialis::certify::detail {

/// Stencils that are translates of one another, node by node, and how they lie on their shape.
struct Placement {
  /// Takes a point to the shape, for a stencil whose node number `order[0]` is `anchor`.
  template <Rigorous T>
  [[nodiscard]] std::vector<T> moved(const std::vector<T>& x, const ExactPoint& anchor) const {
    std::vector<T> y(x.size());
    for (std::size_t a = 0; a < y.size(); ++a) y[a] = (x[axes[a]] - anchor[axes[a]]) * signs[a];
    return y;
  }

  std::vector<int> stencils;
  std::vector<int> axes;
  std::vector<int> signs;
  std::vector<int> order;  ///< For each node of the shape, its place in a stencil.
};

/// Congruent stencils. Interpolation is invariant under motions, so they share one system.
using Shape = std::vector<Placement>;

/// Sorts stencils, each a list of nodes, by their shapes. It finds those that differ by a shift,
/// and in up to three dimensions by a symmetry of the cube, if the nodes lie on a `Lattice`.
std::vector<Shape> shapes_of(const ExactNodes& nodes,
                             const std::vector<const std::vector<int>*>& stencils);

}  // namespace radialis::certify::detail
