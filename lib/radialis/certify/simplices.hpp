#pragma once

#include <vector>

#include "radialis/kernels/rational_polynomial.hpp"

namespace radialis::certify {

using ExactPoint = std::vector<Rational>;
using ExactNodes = std::vector<ExactPoint>;
/// The convex hull of these vertices.
using Simplex = std::vector<ExactPoint>;

Rational squared_distance(const ExactPoint& x, const ExactPoint& y);

/// The dimension that the points share. Throws `InvalidInput` if there is none, or no point.
int dimension_of(const ExactNodes& points);

struct ExactBox {
  /// The smallest box that holds the points.
  static ExactBox around(const ExactNodes& points);

  [[nodiscard]] ExactPoint centre() const;
  [[nodiscard]] Rational longest_side() const;
  /// The least and the largest squared distance from `x` to a point of the box.
  [[nodiscard]] Rational nearest_square(const ExactPoint& x) const;
  [[nodiscard]] Rational farthest_square(const ExactPoint& x) const;

  ExactPoint lower;
  ExactPoint upper;
};

/// Simplices whose union is the box (Kuhn's triangulation). The box may be flat.
std::vector<Simplex> triangulate(const ExactBox& box);

/// Simplices whose union is exactly the convex hull: cones over the facets that the beneath-beyond
/// method finds. Throws `InvalidInput` if the hull has no volume.
std::vector<Simplex> triangulate_hull(const ExactNodes& nodes);

}  // namespace radialis::certify
