#include "cli/plots.hpp"

#include "radialis/geometry/nodes.hpp"

namespace radialis::cli {

Panel function_panel(const Probe& f, const Box<double>& box, const std::vector<std::string>& axes,
                     const std::string& label, bool fine) {
  const bool line = box.dimension() == 1;
  // Smooth to the eye in `double`; coarser in the slow precisions.
  const int side = (fine ? 200 : 60) * (line ? 5 : 1);
  std::vector<int> sides(box.dimension(), 1);
  std::fill_n(sides.begin(), line ? 1 : 2, side);
  // Irrational margins keep the samples off the nodes, where a derivative may not exist.
  Box<double> frame = box;
  const double longest = (box.upper - box.lower).maxCoeff();
  for (int axis = 0; axis < (line ? 1 : 2); ++axis) {
    const double length = box.upper[axis] - box.lower[axis];
    const double margin = length > 0    ? length / (pi<double>() * side)
                          : longest > 0 ? longest / 4
                                        : 1;
    frame.lower[axis] -= margin;
    frame.upper[axis] += margin * sqrt(2.0);
  }
  const PointSet<double> samples = grid_nodes(frame, sides);
  const Vector<double> values = f(samples);

  Panel panel{.x = {axes[0]}, .y = {line ? label : axes[1]}};
  if (line) {
    Series& curve = panel.series.emplace_back(Series{"", Series::Style::kLine});
    for (Index i = 0; i < samples.size(); ++i) curve.add(samples[i][0], values[i]);
    return panel;
  }
  Field& field = panel.field.emplace(Field{.colour = {label}, .line_length = side});
  for (Index i = 0; i < samples.size(); ++i) field.add(samples[i][0], samples[i][1], values[i]);
  constexpr int kMostNamedAxes = 5;  // More would not fit the title.
  for (int axis = 2; axis < std::min(box.dimension(), kMostNamedAxes); ++axis) {
    panel.title +=
        fmt::format("{}{} = {:.4g}", axis == 2 ? "at " : ", ", axes[axis], samples[0][axis]);
  }
  if (box.dimension() > kMostNamedAxes) panel.title += ", ...";
  return panel;
}

std::optional<Series> node_marks(Index count) {
  constexpr Index kMostDots = 5000, kMostPoints = 60;  // More marks would hide the function.
  if (count > kMostDots) return std::nullopt;
  return Series{"", count > kMostPoints ? Series::Style::kDots : Series::Style::kPoints, -8};
}

void mark_nodes(Panel& panel, const PointSet<double>& nodes, const Vector<double>& heights) {
  const std::optional<Series> empty = node_marks(nodes.size());
  if (!empty || nodes.dimension() > 2) return;
  Series& marks = panel.series.emplace_back(*empty);
  for (Index i = 0; i < nodes.size(); ++i) {
    marks.add(nodes[i][0], nodes.dimension() == 1 ? heights[i] : nodes[i][1]);
  }
}

void clip_colours(Field& field, const Vector<double>& data) {
  const double range = data.maxCoeff() - data.minCoeff();
  const Eigen::Map<const Vector<double>> shown(field.value.data(), std::ssize(field.value));
  const double spread =
      shown.maxCoeff<Eigen::PropagateNumbers>() - shown.minCoeff<Eigen::PropagateNumbers>();
  if (range == 0 || spread < 2 * range) return;
  field.colour = {field.colour.label + " (clipped)", false, data.minCoeff() - range / 10,
                  data.maxCoeff() + range / 10};
}

Figure single_figure(Panel panel) {
  if (panel.bare) return {.panels = {std::move(panel)}, .panel_width = 1000, .panel_height = 500};
  return {.panels = {std::move(panel)}, .panel_width = 800, .panel_height = 600};
}

}  // namespace radialis::cli
