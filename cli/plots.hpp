#pragma once

#include "radialis/geometry/point_set.hpp"
#include "radialis/io/figure.hpp"

namespace radialis::cli {

/// A function to draw. NaN leaves a gap.
using Probe = std::function<Vector<double>(const PointSet<double>&)>;

/// `f` over the box: a curve on the line, a map in the plane, and in more dimensions a map of the
/// plane of the first two axes through the middle. `fine` is for an `f` that is cheap.
Panel function_panel(const Probe& f, const Box<double>& box, const std::vector<std::string>& axes,
                     const std::string& label, bool fine);

/// An empty series for so many nodes, unless they would hide the picture.
std::optional<Series> node_marks(Index count);
/// One for the first or the second point of interest: a square, or a triangle.
inline Series feature_marks(std::size_t k) {
  return {"", Series::Style::kPoints, k == 0 ? 1 : -2};
}

/// Marks the nodes, unless they would hide the picture. On the line they stand at `heights`.
void mark_nodes(Panel& panel, const PointSet<double>& nodes, const Vector<double>& heights);

/// Ends the colour scale near the range of the data, if extrapolation would swamp it.
void clip_colours(Field& field, const Vector<double>& data);

Figure single_figure(Panel panel);

/// `f` with the points and the values converted from and to `double`.
template <Real T>
Probe probe_of(std::function<Vector<T>(const PointSet<T>&)> f) {
  return [f](const PointSet<double>& points) -> Vector<double> {
    return f(PointSet<T>(points.coordinates().template cast<T>())).template cast<double>();
  };
}

}  // namespace radialis::cli
