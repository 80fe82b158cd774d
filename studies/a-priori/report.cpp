#include "a-priori/report.hpp"

#include "harness/orders.hpp"
#include "harness/score.hpp"
#include "radialis/pde/blow_up.hpp"

namespace radialis {
namespace {

/// A radius above this is no rounding of 1.
constexpr double kUnstableRadius = 1 + 1e-6;

Panel& panel_titled(Figure& figure, const Panel& blank) {
  const auto found = std::ranges::find(figure.panels, blank.title, &Panel::title);
  return found != figure.panels.end() ? *found : figure.panels.emplace_back(blank);
}

/// Extends a logarithmic ordinate downwards, by a line of the legend per series.
void leave_room_for_legend(Panel& panel) {
  double low = infinity<double>();
  double high = 0;
  for (const Series& series : panel.series) {
    low = smaller(low, std::ranges::min(series.y));
    high = larger(high, std::ranges::max(series.y));
  }
  panel.y.min = low * pow(low / high, 0.07 * panel.series.size());
}

void report_unstable_run(const UnstableRun& run, Report& report) {
  const StepRadius& step = run.step;
  report.text(fmt::format(
      "The rotation with the largest radius ({}, power {}, {} neighbours), started from the "
      "rotating cone, ends with:\n\n> {}",
      step.setting, step.power, step.neighbours, run.stopped_at ? run.message : "no message"));
  report.score(
      {"An unstable run stops: its last height over the first", Criterion::at_most(kGrowthLimit),
       Cell::fixed(run.stopped_at && !run.heights.empty() ? run.heights.back() / run.initial_height
                                                          : infinity<double>())});
  if (run.heights.size() < 2) return;
  Series height{"computed", Series::Style::kLine};
  for (std::size_t n = 0; n < run.heights.size(); ++n) height.add(n + 1, run.heights[n]);
  Series rate{fmt::format("growth by {:.4f} per step", step.radius), Series::Style::kDashed, -1};
  const double span = log(30.0) / log(step.radius);
  rate.add(height.x.back() - span, height.y.back() / 30);
  rate.add(height.x.back(), height.y.back());
  report.figure("blow-up", "The height of that run, beside the rate of the spectral radius.",
                {.panels = {{.x = {.label = "step", .min = 0},
                             .y = {"max |u|", true},
                             .series = {height, rate},
                             .legend = Panel::Legend::kTopLeft}}});
}

}  // namespace

void report_orders(const std::vector<MeasuredOrder>& orders, const std::vector<Series>& sweeps,
                   Report& report) {
  Table table({"case", "predicted", "measured"});
  Table points({"case", "variable", "parameter", "value"});
  Figure figure{.columns = 3, .panel_width = 500, .panel_height = 440};
  for (const MeasuredOrder& order : orders) {
    Series curve{order.name};
    for (const auto& [parameter, value] : order.points) {
      points.add({order.name, order.variable, parameter, value});
      curve.add(parse_real<double>(parameter.exact), parse_real<double>(value.exact));
    }
    const double measured = fitted_order(curve.x, curve.y);
    table.add({order.name, order.predicted, Cell::fixed(measured)});
    report.score({fmt::format("{}Order in {}: {}", order.source.empty() ? "" : order.source + ". ",
                              order.variable, order.name),
                  Criterion::order(order.predicted), Cell::fixed(measured)});
    if (order.panel.empty()) continue;
    curve.label += fmt::format(": {:.2f}", measured);
    panel_titled(figure, {.title = order.panel,
                          .x = {order.variable, true},
                          .y = {"largest nodal error", true},
                          .legend = Panel::Legend::kBottomRight})
        .series.push_back(curve);
  }
  for (Panel& panel : figure.panels) leave_room_for_legend(panel);
  report.heading("Orders");
  report.text(
      "Theorem 3.2.2 bounds the error by `C (dt^rho + dt + h^m / dt)`: the departure points of "
      "order `rho`, the rectangle rule for the forcing, and interpolation that reproduces degree "
      "`m - 1`. Each problem here removes all terms but one.\n\n"
      "- Departure points and forcing: the solution is linear in space, so interpolation is exact, "
      "and the scheme is the semi-discrete one of Lemma 3.2.1. The flow is an unsteady spiral.\n"
      "- `h^m`: a plane wave moves at constant speed in two steps, over a grid whose jitter "
      "repeats, so that the stencils keep their shapes.\n"
      "- The same on independent jitter, where the worst stencil worsens as the nodes grow; and "
      "there in a long run, of two spacings a step, whose order is `m - 1`.\n"
      "- `1 / dt`: on one grid of the line, every step ends midway between two nodes.\n"
      "- The best step: likewise, forcing and linear interpolation together give `C (dt + h^2 / "
      "dt)`, which "
      "is least, and of order `h`, for `dt` of order `h`.\n"
      "- Diffusion: a plane wave moves and decays, on nodes so fine that the error in time "
      "dominates. For the order in `h` a forcing keeps it from decaying, which removes that "
      "error.");
  report.table("orders", "Least-squares orders. Each must reach its prediction to within 0.25.",
               table);
  report.data("errors", points);
  report.figure("orders", "The errors behind these orders; errors.csv lists them.", figure);
  report.figure("best-step", "Too small a step does harm: the error against dt, on five grids.",
                {.panels = {{.x = {"Δt", true},
                             .y = {"largest nodal error", true},
                             .series = sweeps,
                             .legend = Panel::Legend::kBottomRight}}});
}

void report_bounds(const std::vector<MeasuredBound>& bounds, Report& report) {
  Table table({"lemma", "problem", "error", "printed_bound", "corrected_bound"});
  for (const MeasuredBound& b : bounds) {
    table.add({b.lemma, b.problem, b.error, b.printed, b.corrected});
    // Two of the bounds are attained, so that rounding decides the comparison.
    constexpr double kRounding = 1e-10;
    report.score({fmt::format("Hunt, Lemma {}: {}. Error", b.lemma, b.problem),
                  Criterion::at_most(b.printed + kRounding), b.error,
                  Miss::explained("the bound lacks a derivative in time",
                                  b.error <= b.corrected + kRounding)});
  }
  report.heading("The constants of Lemmas 3.2.1 and 5.3.1");
  report.text(
      "The orders of both lemmas hold, but their constants lack the derivatives in time. The "
      "rectangle rule errs by the derivative of its integrand along a characteristic, so `C_f` "
      "needs the further term `sup |f_t| / 2`, and `C_u` must bound half the material derivative "
      "of the Laplacian of `u`. Without a flow the printed bounds are 0, and the errors are not.");
  report.table("bounds", "Errors at t = 1 with dt = 0.1, on the line.", table);
}

void report_stability(const std::vector<StepRadius>& radii, const UnstableRun& run,
                      Report& report) {
  Table table({"setting", "power", "neighbours", "radius", "stable"});
  Figure figure{.columns = 3, .panel_width = 500, .panel_height = 420};
  double unstable = 0;
  for (const StepRadius& step : radii) {
    const bool grows = step.radius > kUnstableRadius;
    unstable += isnan(step.radius) ? NAN : grows ? 1 : 0;
    table.add({step.setting, step.power, step.neighbours, Cell::fixed(step.radius, 6),
               grows ? "no" : "yes"});
    Panel& panel = panel_titled(
        figure, {.title = step.setting, .x = {"neighbours", true}, .y = {"spectral radius"}});
    const std::string label = step.power == 2 ? "r² log r" : "r⁴ log r";
    if (panel.series.empty() || panel.series.back().label != label) panel.series.push_back({label});
    panel.series.back().add(step.neighbours, step.radius);
  }
  report.heading("Stability");
  report.text(
      "Iske (2003, section 4.2) calls the scheme unconditionally stable, and Theorem 3.2.2 assumes "
      "that a step amplifies by at most `1 + K dt`. There is indeed no CFL limit, but a step whose "
      "spectral radius exceeds 1 makes some data grow exponentially. On the periodic grid every "
      "point departs from `(0.3, 0.2) h` beyond itself, and the eigenvalues are the values of the "
      "stencil's symbol. For the rotating cone's flow the radius is the limit of `|A^n|^(1/n)`.");
  report.figure("stability", "The spectral radius of a step against the stencil size.", figure);
  report.table("stability", "The same. The kernel is r^power log r.", table);
  report.score({"Iske, section 4.2: steps whose spectral radius exceeds 1 + 1e-6",
                Criterion::exactly(0),
                shown_as(fmt::format("{} of {}", unstable, radii.size()), unstable),
                Miss::explained("no CFL limit is not stability, and such a run blows up",
                                run.stopped_at.has_value())});
  report_unstable_run(run, report);
}

}  // namespace radialis
