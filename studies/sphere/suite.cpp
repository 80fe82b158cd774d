// The suite of Lauritzen et al. (2012).

#include "harness/orders.hpp"
#include "harness/progress.hpp"
#include "radialis/io/sphere_map.hpp"
#include "sphere/diagnostics.hpp"
#include "sphere/parts.hpp"

namespace radialis {
namespace {

using Suite = Deformation<double>;

constexpr std::array kTracerNames{"Gaussian hills", "cosine bells", "slotted cylinders"};

double courant_number(const SphereGrid& grid, int steps) {
  const Matrix<double> a = Suite::velocities(fibonacci_nodes<double>(20'000), 0);
  return a.colwise().norm().maxCoeff() * Suite::kPeriod / steps / grid.spacing();
}

/// The errors of the tracers on ever more nodes of one layout.
struct Refinement {
  void add(const SphereGrid& grid, int steps, const SphereRun& run, Table& table) {
    spacings.push_back(grid.spacing());
    for (const SuiteTracer k : {kHills, kBells, kCylinders}) {
      const TracerRun& u = run.tracers[k];
      const ErrorNorms norms(u.error, u.start, run.areas);
      errors.at(k).push_back(norms.l2);
      const Cell order =
          spacings.size() > 1 ? Cell::fixed(final_order(spacings, errors.at(k), 2)) : "";
      table.add({kTracerNames.at(k), layout_name(grid.layout), grid.size(), steps,
                 Cell::scientific(norms.l2, 3), order, Cell::scientific(norms.largest, 3),
                 Cell::scientific(u.mass_change, 2)});
    }
  }

  std::vector<double> spacings;
  std::array<std::vector<double>, 3> errors;
};

Figure suite_maps(const SphereRun& plain, const SphereRun& limited) {
  const SphereMap map = SphereMap::world(180, 360);
  const SphereMap opposite = SphereMap::world(0, 360);  // Half a period moves the patches there.
  const Stencils<double> stencils =
      sphere_stencils<double>(plain.nodes, {polyharmonic<double>(1), 0, 3});
  const auto panel = [&](const SphereMap& view, const Vector<double>& u, const std::string& title) {
    return view.panel(stencils.weights(view.places()) * u, {"", false, 0, 1.1}, title);
  };
  return {.panels = {panel(map, plain.tracers[kBells].start, "Cosine bells at the start"),
                     panel(opposite, plain.tracers[kBells].halfway, "Cosine bells at half time"),
                     panel(map, plain.tracers[kCylinders].start, "Slotted cylinders at the start"),
                     panel(opposite, limited.tracers[kCylinders].halfway, "Limited, at half time"),
                     panel(map, plain.tracers[kCylinders].end, "Plain, at the end"),
                     panel(map, limited.tracers[kCylinders].end, "Limited, at the end")},
          .panel_width = 640,
          .panel_height = 340};
}

Panel correlation_panel(const SphereRun& run, const std::string& title) {
  Series pairs{"nodes", Series::Style::kDots, 1};
  const Vector<double>& first = run.tracers[kBells].halfway;
  for (Index i = 0; i < first.size(); ++i) pairs.add(first[i], run.tracers[kCorrelated].halfway[i]);
  Series curve{"exact", Series::Style::kLine, -1};
  for (int k = 10; k <= 100; ++k) curve.add(k / 100.0, Suite::correlation(k / 100.0));
  return {.title = title,
          .x = {"cosine bells", false, 0, 1.1},
          .y = {"correlated bells", false, 0, 1},
          .series = {curve, pairs}};
}

void report_filaments(const SphereRun& plain, const SphereRun& limited, Report& report) {
  Table table({"threshold", "plain", "limited"});
  Panel panel{.x = {"threshold"},
              .y = {"area, in percent of the exact one"},
              .series = {{"plain"}, {"limited"}},
              .legend = Panel::Legend::kBottomLeft};
  for (int k = 2; k < 20; ++k) {
    const double threshold = k / 20.0;
    std::vector<Cell> row{Cell::fixed(threshold)};
    for (const SphereRun* run : {&plain, &limited}) {
      const TracerRun& bells = run->tracers[kBells];
      const double percent = filament_percent(bells.halfway, bells.start, run->areas, threshold);
      panel.series[row.size() - 1].add(threshold, percent);
      row.push_back(Cell::fixed(percent, 1));
    }
    table.add(std::move(row));
  }
  report.data("filaments", table);
  report.figure(
      "filaments",
      "The area where the cosine bells reach a threshold at half time, when they are "
      "thinnest ([CSV](filaments.csv)). The lowest threshold is the background, below which "
      "any ripple falls.",
      {.panels = {panel}});
}

}  // namespace

void report_suite_orders(const SpherePlan& plan, Report& report) {
  Table table({"tracer", "layout", "nodes", "steps", "l2", "order", "largest", "mass change"});
  Panel panel{.x = {"spacing", true}, .y = {"l2 error", true}, .legend = Panel::Legend::kBelow};
  const int coarsest = plan.quick ? 6 : 24;
  const auto steps_on = [&](const SphereGrid& grid) {
    return grid.k / coarsest * (plan.quick ? 3 : 10);
  };
  for (const Layout layout : plan.layouts) {
    // The finest run takes seven times as long as all others, so only the first layout has it.
    const int levels = plan.quick ? 2 : layout == plan.layouts.front() ? 4 : 3;
    Progress progress("orders on " + layout_name(layout) + " nodes", levels);
    Refinement refinement;
    for (SphereGrid grid{layout, coarsest};
         grid.k < coarsest << levels && grid.size() <= plan.most_nodes; grid.k *= 2) {
      const int steps = steps_on(grid);
      refinement.add(grid, steps, plan.run.deformation(grid, steps, plan.degree, false), table);
      progress.advance();
    }
    require(refinement.spacings.size() >= 2, "an order needs two sizes: raise --most-nodes");
    for (const SuiteTracer k : {kHills, kBells, kCylinders}) {
      if (k != kHills && layout != plan.layouts.front()) continue;
      panel.series.push_back(
          {.label = fmt::format("{}, {}", kTracerNames.at(k), layout_name(layout)),
           .x = refinement.spacings,
           .y = refinement.errors.at(k)});
    }
    if (plan.quick) continue;
    const double order = fitted_order(refinement.spacings, refinement.errors[kHills]);
    report.score({fmt::format("The order of the hills with degree {}, on {} nodes", plan.degree,
                              layout_name(layout)),
                  Criterion::at_least(plan.degree - 1), Cell::fixed(order),
                  Miss::falls_short(!is_lattice(layout))});
  }
  panel.slopes = {{2, "order 2"},
                  {static_cast<double>(plan.degree), fmt::format("order {}", plan.degree)}};
  const SphereGrid first{Layout::kFibonacci, coarsest};
  report.heading("Orders in a deforming flow");
  report.table(
      "orders",
      fmt::format("The suite of Lauritzen et al. (2012) after one period, with degree {}. Every "
                  "run has the Courant number {:.0f}, and each order is from the size before.",
                  plan.degree, courant_number(first, steps_on(first))),
      table);
  report.figure("orders", "The same errors.",
                {.panels = {panel}, .panel_width = 720, .panel_height = 600});
}

void report_suite_shapes(const SpherePlan& plan, Report& report) {
  const SphereGrid grid{plan.layouts.front(), plan.quick ? 10 : 54};
  const int steps = plan.quick ? 6 : 120;
  const Activity activity("shapes");
  const SphereRun plain = plan.run.deformation(grid, steps, plan.degree, false);
  const SphereRun limited = plan.run.deformation(grid, steps, plan.degree, true);
  Table shapes({"tracer", "scheme", "l1", "l2", "largest", "minimum", "maximum", "mass change"});
  Table mixing({"scheme", "real mixing", "unmixing", "overshooting"});
  for (const auto& [name, run] : {std::pair{"plain", &plain}, {"limited", &limited}}) {
    for (const SuiteTracer k : {kHills, kBells, kCylinders}) {
      const TracerRun& u = run->tracers[k];
      const ErrorNorms norms(u.error, u.start, run->areas);
      shapes.add({kTracerNames.at(k), name, norms.l1, norms.l2, norms.largest, u.minimum, u.maximum,
                  Cell::scientific(u.mass_change, 2)});
    }
    const Mixing mix(run->tracers[kBells].halfway, run->tracers[kCorrelated].halfway, run->areas);
    mixing.add({name, Cell::scientific(mix.real, 3), Cell::scientific(mix.unmixing, 3),
                Cell::scientific(mix.overshooting, 3)});
    if (run != &limited) continue;
    report.score({"With the limiter and conservation, the overshooting of two correlated tracers",
                  Criterion::exactly(0), mix.overshooting});
  }
  const TracerRun& cylinders = limited.tracers[kCylinders];
  report.score(
      {"With the limiter and conservation, how far the slotted cylinders leave their range",
       Criterion::at_most(0), cylinders.excess});
  report.score({"With the limiter and conservation, the change of the slotted cylinders' mass",
                Criterion::at_most(1e-12), Cell::scientific(abs(cylinders.mass_change), 2)});

  report.heading("Shapes, filaments and mixing");
  report.table(
      "shapes",
      fmt::format("One period on {} {} nodes, {:.2f} degrees apart, with degree {} and {} steps: "
                  "a Courant number of {:.1f}. The limited scheme has the limiter and "
                  "conservation. The extremes are over all steps.",
                  grid.size(), layout_name(grid.layout), grid.spacing() * 180 / pi<double>(),
                  plan.degree, steps, courant_number(grid, steps)),
      shapes);
  if (report.wants_figures()) {
    report.figure("maps", "Those runs, in Hammer's equal-area projection.",
                  suite_maps(plain, limited));
  }
  report_filaments(plain, limited, report);
  report.table("mixing",
               "How far two tracers have left the curve that relates them, at half time. Diffusion "
               "could cause only real mixing. Unmixing stays within their ranges.",
               mixing);
  report.figure(
      "mixing", "The two tracers at each node, at half time.",
      {.panels = {correlation_panel(plain, "Plain"), correlation_panel(limited, "Limited")}});
}

}  // namespace radialis
