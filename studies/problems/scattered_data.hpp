#pragma once

#include <string>

#include "radialis/geometry/neighbours.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/numeric/error.hpp"

// Nodes and functions for the studies of interpolation.

namespace radialis {

/// `side^d` nodes in the box, in the layout `grid`, `jittered`, `halton` or `random`.
template <Real T>
PointSet<T> layout_nodes(const std::string& layout, const Box<T>& box, int side) {
  const std::vector<int> sides(box.dimension(), side);
  if (layout == "grid") return grid_nodes(box, sides);
  if (layout == "jittered") return jittered_nodes(box, sides);
  Index count = 1;
  for (const int each : sides) count *= each;
  if (layout == "halton") return halton_nodes(box, count);
  require(layout == "random", "a layout is grid, jittered, halton or random, not '{}'", layout);
  return random_nodes(box, count);
}

/// The middles of `cells^d` equal cells of the unit cube.
template <Real T>
PointSet<T> unit_cell_centres(int dimension, int cells) {
  const T half = T(1) / (2 * cells);
  return grid_nodes(Box<T>::cube(dimension, half, 1 - half), std::vector<int>(dimension, cells));
}

/// The `count` nodes nearest to `centre`, with the origin moved there.
template <Real T>
PointSet<T> stencil_about(const PointSet<T>& nodes, const Point<T>& centre, int count) {
  const NeighbourTable near = NeighbourSearch(nodes).nearest(PointSet<T>::single(centre), count);
  return PointSet<T>(nodes.subset(std::span(near.data(), count)).coordinates().colwise() - centre);
}

/// `h x` for each point `x`.
template <Real T>
PointSet<T> dilated(const PointSet<T>& points, const T& h) {
  return PointSet<T>(points.coordinates() * h);
}

/// `sin(1 + 2 x_1 + 3/2 x_2 + 4/3 x_3 + ...)`: entire, and without symmetry on the unit cube.
template <Real T>
T oblique_wave(const Point<T>& x) {
  T phase = 1;
  for (int axis = 0; axis < x.size(); ++axis) phase += x[axis] * (axis + 2) / (axis + 1);
  return sin(phase);
}

/// Franke's (1979) function on the unit square: two hills, a ridge and a dip.
template <Real T>
T franke_hills(const Point<T>& point) {
  const T x = 9 * point[0];
  const T y = 9 * point[1];
  return 3 * exp(-(square<T>(x - 2) + square<T>(y - 2)) / 4) / 4 +
         3 * exp(-square<T>(x + 1) / 49 - (y + 1) / 10) / 4 +
         exp(-(square<T>(x - 7) + square<T>(y - 3)) / 4) / 2 -
         exp(-square<T>(x - 4) - square<T>(y - 7)) / 5;
}

/// The same in one to three dimensions: along the diagonal, or shifted by the third coordinate.
template <Real T>
T shifting_hills(const Point<T>& x) {
  const T shift = x.size() > 2 ? T(sin(3 * x[2]) / 4) : T(0);
  return franke_hills(point<T>({x[0] + shift, x[x.size() > 1 ? 1 : 0]}));
}

}  // namespace radialis
