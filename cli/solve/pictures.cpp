#include "cli/solve/pictures.hpp"

#include <numeric>

#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/approximation/stencils.hpp"
#include "radialis/cases/case_geometry.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/io/animation.hpp"
#include "radialis/io/vtk.hpp"

namespace radialis::cli {
namespace {

/// Shows nodal values in a domain.
class Canvas {
 public:
  Canvas(const Case& c, int pixels)
      : domain_(case_domain<double>(c)), axes_(c.coordinates()), box_(domain_.bounding_box()) {
    if (axes_.size() == 1) return;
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
  [[nodiscard]] bool shows_anything() const { return axes_.size() == 1 || !inside_.empty(); }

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
    Vector<double> shown = Vector<double>::Constant(pixels_->size(), std::nan(""));
    // So that no colour stands for a value that no node has.
    shown(inside_) =
        (weights(u.nodes) * u.values).cwiseMax(u.values.minCoeff()).cwiseMin(u.values.maxCoeff());
    Field field{.colour = std::move(values), .line_length = line_length_};
    for (Index i = 0; i < shown.size(); ++i)
      field.add((*pixels_)[i][0], (*pixels_)[i][1], shown[i]);
    return {.title = std::move(title), .x = along(0), .y = along(1), .field = field};
  }

  /// Those within about half a spacing of the cut.
  [[nodiscard]] Panel nodes_panel(const PointSet<double>& nodes) const {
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
    const int d = nodes.dimension();
    const auto size = static_cast<int>(std::min(3 * polynomial_count(d, 1) + 3, nodes.size()));
    HeldWarnings of_a_picture;  // They say nothing about the solution.
    weights_ = Stencils<double>(nodes, {.kernel = polyharmonic<double>(3), .neighbours = size})
                   .weights(pixels_->subset(inside_));
    of_a_picture.discard();
    nodes_ = nodes.coordinates();
    return *weights_;
  }

  Domain<double> domain_;
  std::vector<std::string> axes_;
  Box<double> box_;
  double aspect_ = 1.5;
  std::optional<PointSet<double>> pixels_;
  int line_length_ = 0;
  std::vector<int> inside_;
  /// From those nodes to the pixels inside.
  Matrix<double> nodes_;
  std::optional<StencilMatrix<double>> weights_;
};

/// From the least to the greatest, and wide enough to draw.
Axis range_axis(const std::string& label, double least, double greatest) {
  const double size = std::max(std::abs(least), std::abs(greatest));
  const double pad = greatest - least > 1e-7 * size ? 0 : size > 0 ? 1e-3 * size : 1;
  return {label, false, least - pad, greatest + pad};
}

Axis range_axis(const std::string& label, const Vector<double>& values) {
  return range_axis(label, values.minCoeff(), values.maxCoeff());
}

void report_animation(const Case& c, const std::vector<Frame>& frames, Report& report) {
  double least = infinity<double>();
  double greatest = -least;
  for (const Frame& frame : frames) {
    least = std::min(least, frame.u.values.minCoeff());
    greatest = std::max(greatest, frame.u.values.maxCoeff());
  }
  const Vector<double>& end = frames.back().u.values;
  // On one scale, a solution that decays would soon be invisible.
  const bool fades = 5 * (end.maxCoeff() - end.minCoeff()) < greatest - least;
  Canvas canvas(c, 160);
  report.picture(
      "solution.gif",
      "The solution in time" + canvas.cut() + (fades ? ", each frame on its own scale." : "."),
      [&](const auto& path) {
        std::vector<Figure> figures;
        figures.reserve(frames.size());
        for (const auto& [time, u] : frames) {
          figures.push_back(canvas.figure(
              {canvas.panel(u, fades ? range_axis("u", u.values) : range_axis("u", least, greatest),
                            fmt::format("t = {:.4g}", time))},
              300));
        }
        save_animation(figures, path);
      });
}

/// The simplices of the nodes' triangulation that lie in the domain.
SimplexTable cells_of(const Domain<double>& domain, const PointSet<double>& nodes) {
  constexpr Index kMostCoordinates = 400'000;  // Qhull would take longer than the solve.
  if (nodes.coordinates().size() > kMostCoordinates || !spans_space(nodes)) return {};
  SimplexTable all;
  try {
    all = delaunay_simplices(nodes);
  } catch (const NumericalFailure&) {  // The nodes alone are still worth a file.
    return {};
  }
  std::vector<int> kept;
  for (int k = 0; k < all.cols(); ++k) {
    const Point<double> centre = nodes.coordinates()(Eigen::all, all.col(k)).rowwise().mean();
    if (domain.contains(centre)) kept.push_back(k);
  }
  return all(Eigen::all, kept);
}

}  // namespace

void report_pictures(const Case& c, const LastRun& last, Report& report) {
  if (!report.wants_figures()) return;
  constexpr int kScale = 420;
  Canvas canvas(c, 240);
  if (!canvas.shows_anything()) {
    return report.text(
        "There are no pictures, since the cut through the middle misses the domain.");
  }
  const std::string when = last.frames.empty() ? "" : " at the end";
  const auto show = [&](const std::string& name, const std::string& caption, const auto& panels) {
    report.figure(name, caption + canvas.cut() + ".", canvas.figure(panels, kScale));
  };
  std::vector<Panel> panels;
  constexpr Index kMostModes = 6;
  for (Index k = 0; k < std::min(last.modes.cols(), kMostModes); ++k) {
    panels.push_back(canvas.panel({last.u.nodes, last.modes.col(k)}, {"u", false, -1, 1},
                                  "λ = " + last.eigenvalues->rows()[k][1].shown));
  }
  if (panels.empty()) panels = {canvas.panel(last.u, range_axis("u", last.u.values))};
  show("solution", last.modes.size() > 0 ? "The modes" : "The solution" + when, panels);
  if (last.errors) {
    const Vector<double>& errors = *last.errors;
    show("error", "The error" + when + ", interpolated from the nodes",
         std::vector{canvas.panel({last.u.nodes, errors}, range_axis("error", errors))});
  }
  show("nodes", "The nodes", std::vector{canvas.nodes_panel(last.u.nodes)});
  if (last.frames.size() > 1) report_animation(c, last.frames, report);
}

void report_vtk(const Case& c, const LastRun& last, Report& report) {
  if (c.coordinates().size() > 3) return report.text("VTK files cannot hold this many dimensions.");
  const Domain<double> domain = case_domain<double>(c);
  const SimplexTable cells = cells_of(domain, last.u.nodes);
  VtkFields<double> fields{{"u", last.u.values}};
  if (last.errors) fields.push_back({"error", *last.errors});
  for (Index k = 0; k < last.modes.cols(); ++k) {
    fields.push_back({fmt::format("mode{}", k + 1), last.modes.col(k)});
  }
  write_vtu(report.folder() / "solution.vtu", last.u.nodes, fields, cells);
  if (last.frames.empty()) return report.text("For ParaView: [solution.vtu](solution.vtu).");
  VtkSeries series(report.folder() / "series" / "solution.pvd");
  for (const auto& [time, u] : last.frames) {
    const bool same = u.nodes.size() == last.u.nodes.size() &&
                      u.nodes.coordinates() == last.u.nodes.coordinates();
    series.add(time, u.nodes, {{"u", u.values}}, same ? cells : cells_of(domain, u.nodes));
  }
  report.text("For ParaView: [solution.vtu](solution.vtu), and [the series](series/solution.pvd).");
}

}  // namespace radialis::cli
