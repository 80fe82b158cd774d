#include "cli/solve/pictures.hpp"

#include "cli/solve/canvas.hpp"
#include "radialis/geometry/sphere_spacing.hpp"
#include "radialis/io/animation.hpp"
#include "radialis/io/vtk.hpp"

namespace radialis::cli {
namespace {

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
  Canvas canvas(c, frames.front().u, 160);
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
    if (domain.is_sphere()) return sphere_triangles(nodes);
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
  Canvas canvas(c, last.u, 240);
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
