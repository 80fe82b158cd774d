#pragma once

#include <string>

#include "radialis/geometry/nodes.hpp"
#include "radialis/numeric/error.hpp"

// Nodes as measurements give them, in or about the unit square or cube.

namespace radialis {

/// Around 20 centres, at distances that spread evenly over four decades, in random order.
inline PointSet<double> clustered_nodes(int dimension, Index count, std::uint64_t seed = 1) {
  const Box<double> box = Box<double>::cube(dimension);
  Matrix<double> x = random_nodes(box, count, seed).coordinates();
  const auto centres = halton_nodes(box, 20);
  for (Index i = 0; i < count; ++i) {
    const double radius = pow(10.0, -1 - 4 * x(0, i));
    const double angle = 2 * pi<double>() * x(1, i);
    const double height = dimension == 3 ? 2 * x(2, i) - 1 : 0;
    const double across = radius * sqrt(1 - height * height);
    x.col(i) = centres[i % 20] +
               point({across * cos(angle), across * sin(angle), radius * height}).head(dimension);
  }
  return PointSet<double>(std::move(x));
}

/// On lines along the first axis, which are about 50 times as far apart as the nodes on them. Each
/// strays from the straight by a twentieth of that distance.
inline PointSet<double> survey_line_nodes(int dimension, Index count, std::uint64_t seed = 1) {
  const Index side = 1 + std::lround(pow(static_cast<double>(count) / 50, 1.0 / dimension));
  const Index lines = dimension == 3 ? side * side : side;
  const double gap = 1 / static_cast<double>(std::max<Index>(side - 1, 1));
  const PointSet<double> phases = random_nodes(Box<double>::cube(dimension), lines, seed);
  const Index each = (count + lines - 1) / lines;
  Matrix<double> x(dimension, count);
  for (Index i = 0; i < count; ++i) {
    const Index line = i % lines;
    const Index place = i / lines;
    x(0, i) = (static_cast<double>(place) + phases[line][0]) / static_cast<double>(each);
    for (Index axis = 1, rest = line; axis < dimension; ++axis, rest /= side) {
      const double stray = sin(x(0, i) / gap + 2 * pi<double>() * phases[line][axis]) / 20;
      x(axis, i) = gap * (static_cast<double>(rest % side) + stray);
    }
  }
  return PointSet<double>(std::move(x));
}

/// `layout` is `uniform`, which is random, `halton`, `clustered` or `lines`.
inline PointSet<double> survey_nodes(const std::string& layout, int dimension, Index count,
                                     std::uint64_t seed = 1) {
  if (layout == "uniform") return random_nodes(Box<double>::cube(dimension), count, seed);
  if (layout == "halton") return halton_nodes(Box<double>::cube(dimension), count);
  require(layout == "clustered" || layout == "lines",
          "a layout is uniform, halton, clustered or lines, not '{}'", layout);
  require(dimension == 2 || dimension == 3, "the layout {} has 2 or 3 dimensions, not {}", layout,
          dimension);
  return layout == "lines" ? survey_line_nodes(dimension, count, seed)
                           : clustered_nodes(dimension, count, seed);
}

}  // namespace radialis
