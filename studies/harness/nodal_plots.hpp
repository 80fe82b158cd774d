#pragma once

#include "radialis/geometry/point_set.hpp"
#include "radialis/io/figure.hpp"

namespace radialis {

/// A panel of values at nodes of the plane. Unless it is a scatter plot, they form a square grid.
inline Panel nodal_panel(const std::string& title, const PointSet<double>& nodes,
                         const Vector<double>& values, Field::Style style, const Axis& colour) {
  Field field{.style = style,
              .colour = colour,
              .line_length = static_cast<int>(std::lround(sqrt(nodes.size())))};
  for (Index i = 0; i < nodes.size(); ++i) {
    // A logarithmic scale shows moduli, and everything below its range as its lower end.
    const double value = colour.log ? std::max(abs(values[i]), colour.min.value_or(0)) : values[i];
    field.add(nodes[i][0], nodes[i][1], value);
  }
  return {.title = title, .x = {"x"}, .y = {"y"}, .field = field};
}

}  // namespace radialis
