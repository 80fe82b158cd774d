#pragma once

#include <string>
#include <vector>

#include "radialis/geometry/delaunay.hpp"

namespace radialis::cli {

/// The sides in `200x100`. One number serves for every axis.
std::vector<int> parse_grid(const std::string& text, int dimension);

/// Kuhn's triangulation of `grid_nodes` with these sides; nothing if the grid is a single point.
SimplexTable grid_simplices(const std::vector<int>& sides);

}  // namespace radialis::cli
