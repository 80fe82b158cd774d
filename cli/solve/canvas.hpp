#pragma once

#include <numeric>

#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/approximation/sphere_interpolation.hpp"
#include "radialis/cases/case_geometry.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/io/sphere_map.hpp"
#include "radialis/pde/nodal_field.hpp"

namespace radialis::cli {

/// Shows nodal values in a domain.
class Canvas {
 public:
  /// A map of the sphere has the features of `u` in its middle.
  Canvas(const Case& c, const NodalField<double>& u, int pixels)
      : domain_(case_domain<double>(c)), axes_(c.coordinates()), box_(domain_.bounding_box()) {
    if (axes_.size() == 1) return;
    if (domain_.is_sphere()) {
      const Vector<double> relief = (u.values.array() - u.values.mean()).square();
      const bool behind = u.nodes.coordinates().row(0).dot(relief) < -relief.sum() / 4;
      map_ = SphereMap::world(behind ? 180 : 0, 3 * pixels / 2);
      aspect_ = 2;
      return;
    }
    const Point<double> sides = box_.upper - box_.lower;
    aspect_ = sides[0] / sides[1];
    std::vector<int> counts(axes_.size(), 1);
    Box<double> centres = box_;
    for (const int axis : {0, 1}) {
      counts[axis] =
          std::max(pixels / 4, static_cast<int>(pixels * sides[axis] / sides.head(2).maxCoeff()));
      centres.lower[axis] += sides[axis] / (2 * counts[axis]);
      centres.upper[axis] -= sides[axis] / (2 * counts[axis]);
    }
    line_length_ = counts[1];
    pixels_ = grid_nodes(centres, counts);
    for (int i = 0; i < pixels_->size(); ++i) {
      if (domain_.contains((*pixels_)[i])) inside_.push_back(i);
    }
  }

  /// Whether its cut meets the domain.
  [[nodiscard]] bool shows_anything() const {
    return axes_.size() == 1 || map_ || !inside_.empty();
  }

  /// The `values` have both limits.
  Panel panel(NodalField<double> u, Axis values, std::string title = "") {
    // Long numbers would not fit beside the colours.
    if (const double decade = floor(log10(std::max(-*values.min, *values.max)));
        decade < -2 || decade > 3) {
      const double unit = pow(10.0, decade);
      u.values /= unit;
      values = {fmt::format("{} / 1e{}", values.label, decade), false, *values.min / unit,
                *values.max / unit};
    }
    if (axes_.size() == 1) {
      const double margin = (*values.max - *values.min) / 20;
      values = {values.label, false, *values.min - margin, *values.max + margin};
      std::vector<int> order(u.values.size());
      std::iota(order.begin(), order.end(), 0);
      std::ranges::sort(order, {}, [&](int i) { return u.nodes[i][0]; });
      Series curve{"", Series::Style::kLine};
      for (const int i : order) curve.add(u.nodes[i][0], u.values[i]);
      return {.title = std::move(title), .x = along(0), .y = std::move(values), .series = {curve}};
    }
    // So that no colour stands for a value that no node has.
    const Vector<double> clipped =
        (weights(u.nodes) * u.values).cwiseMax(u.values.minCoeff()).cwiseMin(u.values.maxCoeff());
    if (map_) return map_->panel(clipped, std::move(values), std::move(title));
    Vector<double> shown = Vector<double>::Constant(pixels_->size(), std::nan(""));
    shown(inside_) = clipped;
    Field field{.colour = std::move(values), .line_length = line_length_};
    for (Index i = 0; i < shown.size(); ++i)
      field.add((*pixels_)[i][0], (*pixels_)[i][1], shown[i]);
    return {.title = std::move(title), .x = along(0), .y = along(1), .field = field};
  }

  /// Those within about half a spacing of the cut.
  [[nodiscard]] Panel nodes_panel(const PointSet<double>& nodes) const {
    if (map_) {
      Panel panel = map_->blank();
      panel.series.front() = map_->marked(nodes, {"", Series::Style::kDots, 0});
      panel.x.label = "";
      return panel;
    }
    const int d = nodes.dimension();
    const Point<double> middle = (box_.lower + box_.upper) / 2;
    const double reach = 0.6 * pow((box_.upper - box_.lower).prod() / nodes.size(), 1.0 / d);
    std::vector<double> sorted(nodes.coordinates().row(0).begin(),
                               nodes.coordinates().row(0).end());
    std::ranges::sort(sorted);
    Series inner{"inside", Series::Style::kDots, 0};
    Series outer{"boundary", Series::Style::kDots, 1};
    for (Index i = 0; i < nodes.size(); ++i) {
      const Point<double> x = nodes[i];
      if (d > 2 && max_norm((x - middle).tail(d - 2)) > reach) continue;
      const double height = d > 1 ? x[1] : std::ranges::upper_bound(sorted, x[0]) - sorted.begin();
      (domain_.near_boundary(x, domain_.resolution()) ? outer : inner).add(x[0], height);
    }
    constexpr std::size_t kFewNodes = 500;
    if (inner.x.size() < kFewNodes) inner.style = outer.style = Series::Style::kPoints;
    return {.x = {axes_[0]},
            .y = {d > 1 ? axes_[1] : "nodes up to there"},
            .series = {inner, outer},
            .true_aspect = d > 1 && has_true_aspect(),
            .legend = Panel::Legend::kBelow};
  }

  /// `scale` is the height of a square picture, in pixels.
  [[nodiscard]] Figure figure(std::vector<Panel> panels, int scale) const {
    const double aspect = std::clamp(aspect_, 0.5, 3.5);
    const double height = scale / sqrt(std::max(aspect, 1.0));
    constexpr int kLabels = 120;  // With the colours, they take twice as much of the width.
    for (Panel& one : panels) one.stretched = !has_true_aspect();
    return {.panels = std::move(panels),
            .panel_width = static_cast<int>(height * aspect) + 2 * kLabels,
            .panel_height = static_cast<int>(height) + kLabels};
  }

  /// For a caption.
  [[nodiscard]] std::string cut() const {
    if (map_) return ", in Hammer's equal-area projection";
    std::string text;
    for (std::size_t axis = 2; axis < axes_.size(); ++axis) {
      text += fmt::format("{} {} = {:.4g}", axis == 2 ? ", at" : ",", axes_[axis],
                          (box_.lower[axis] + box_.upper[axis]) / 2);
    }
    return text;
  }

 private:
  [[nodiscard]] bool has_true_aspect() const { return aspect_ > 0.2 && aspect_ < 8; }
  [[nodiscard]] Axis along(int axis) const {
    return {axes_[axis], false, box_.lower[axis], box_.upper[axis]};
  }

  const StencilMatrix<double>& weights(const PointSet<double>& nodes) {
    if (weights_ && nodes.size() == nodes_.cols() && nodes.coordinates() == nodes_)
      return *weights_;
    const int d = domain_.intrinsic_dimension();
    const auto size = static_cast<int>(std::min(3 * polynomial_count(d, 1) + 3, nodes.size()));
    HeldWarnings of_a_picture;  // They say nothing about the solution.
    const StencilOptions<double> space{.kernel = polyharmonic<double>(3), .neighbours = size};
    weights_ = map_ ? sphere_stencils(nodes, space).weights(map_->places())
                    : Stencils<double>(nodes, space).weights(pixels_->subset(inside_));
    of_a_picture.discard();
    nodes_ = nodes.coordinates();
    return *weights_;
  }

  Domain<double> domain_;
  std::vector<std::string> axes_;
  Box<double> box_;
  double aspect_ = 1.5;
  /// On the sphere, in the place of the pixels.
  std::optional<SphereMap> map_;
  std::optional<PointSet<double>> pixels_;
  int line_length_ = 0;
  std::vector<int> inside_;
  /// From those nodes to the pixels inside.
  Matrix<double> nodes_;
  std::optional<StencilMatrix<double>> weights_;
};

}  // namespace radialis::cli
