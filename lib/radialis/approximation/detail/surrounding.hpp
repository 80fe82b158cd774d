#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/geometry/neighbours.hpp"

// The choice of stencils that surround their target. Like the nearest nodes, they are chosen in
// `double`, so that every precision takes the same.

namespace radialis::detail {

/// The sum of the moduli of a stencil's weights, in units of its radius, beyond which its shape is
/// looked at. Few well-spread stencils reach it, so they keep their speed.
double heavy_weights(int dimension, int degree, int order);

/// Whether nodes at these offsets are unisolvent for the polynomials.
bool determines(const PolynomialBasis& polynomials, Matrix<double> offsets);

/// A target, and how to see the nodes from it.
struct StencilSite {
  const NeighbourSearch& search;
  Point<double> embedded;  ///< The target, as the search has it.
  int omitted;             ///< A node that the stencil leaves out, or -1.
  /// Of the given nodes from the target, a column each, in any unit of length.
  std::function<Matrix<double>(const std::vector<int>&)> offsets;
  /// As many nodes as a stencil has, nearest to this one.
  std::function<std::vector<int>(int)> around;
};

/// Nodes to take the place of the `nearest`, if those are too lopsided for the `polynomials` and
/// others are not. They are as many, or up to four times as many where that is too few. If their
/// weights are `very_heavy`, less lopsided ones are replaced too.
std::optional<std::vector<int>> surrounding_stencil(const StencilSite& site,
                                                    const std::vector<int>& nearest,
                                                    const PolynomialBasis& polynomials,
                                                    bool very_heavy);

}  // namespace radialis::detail
