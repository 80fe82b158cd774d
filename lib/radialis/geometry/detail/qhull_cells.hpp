#pragma once

#include <vector>

#include "radialis/numeric/matrix.hpp"

namespace radialis::detail {

enum class CellKind {
  kHullFacet,
  /// Of the points after a slight, repeatable shake. It may be a sliver, of any direction.
  kJoggledHullFacet,
  kDelaunayCell,     ///< All the nodes of an empty sphere.
  kDelaunaySimplex,  ///< A piece of such a cell, which may be flat.
};

/// The corners of each cell, with corners and cells in ascending order. The columns of `points`
/// must span their space.
std::vector<std::vector<int>> qhull_cells(Matrix<double> points, CellKind kind);

}  // namespace radialis::detail
