#include "elasticity/report.hpp"

#include <algorithm>

#include "harness/orders.hpp"
#include "harness/score.hpp"

namespace radialis {
namespace {

using ElasticRuns = std::vector<ElasticRun>;

std::vector<CollocationRun> plain_runs(const ElasticRuns& runs) {
  std::vector<CollocationRun> plain(runs.size());
  std::ranges::transform(runs, plain.begin(), &ElasticRun::run);
  return plain;
}

Table elastic_table(const ElasticRuns& runs) {
  return collocation_table(plain_runs(runs), {"oversampling", "stress_error", "concentration"});
}

/// A stress at the nodes. In space, those of the faces `z = 0`, `x = 0` and `y = 0` are seen
/// from behind the origin.
Panel stress_panel(const ElasticRun& run, int component) {
  constexpr std::array kNames{"σxx", "σxy", "von Mises stress"};
  const bool plane = run.points.rows() == 2;
  Field field{.style = Field::Style::kScatter, .colour = {kNames[component]}};
  for (Index i = 0; i < run.points.cols(); ++i) {
    const auto x = run.points.col(i);
    const double value = run.stresses[i][component];
    if (plane) {
      field.add(x[0], x[1], value);
    } else if (x.minCoeff() < 1e-9 || x.norm() < 1 + 1e-9) {
      field.add((x[0] - x[1]) / sqrt(2.0), (2 * x[2] - x[0] - x[1]) / sqrt(6.0), value);
    }
  }
  return {.title = fmt::format("{}, {} nodes", run.run.c.problem, run.run.c.nodes),
          .x = {plane ? "x" : "(x − y) / √2"},
          .y = {plane ? "y" : "(2z − x − y) / √6"},
          .field = std::move(field)};
}

void report_exactness(const ElasticResults& results, Report& report) {
  Table table(
      {"problem", "method", "degree", "precision", "error", "error / epsilon", "condition"});
  for (const auto& [runs, precision] :
       {std::pair(&results.exact, results.precision),
        std::pair(&results.exact_at_50_digits, std::string("50"))}) {
    double worst = 0;
    for (const ElasticRun& each : *runs) {
      const CollocationRun& run = each.run;
      table.add({run.c.problem, method_name(run.c.method), run.c.degree, precision, run.error,
                 Cell::scientific(each.epsilons, 2), Cell::scientific(run.condition, 2)});
      worst = larger(worst, each.epsilons / run.condition);
    }
    if (runs->empty()) continue;
    report.score(
        {"Patch test and cantilever, precision " + precision + ": error / (condition epsilon)",
         Criterion::below(10), worst});
  }
  report.heading("Exact cases");
  report.text(
      "The patch test has a linear displacement and Timoshenko's cantilever a cubic one. Methods "
      "that reproduce these leave only rounding: about the condition number times epsilon.");
  report.table("exact", "The largest error of the displacement, over its largest value.", table);
}

/// A curve per method and, against the neighbours, per oversampling.
Panel sweep_panel(const ElasticRuns& runs, bool by_neighbours) {
  Panel panel{.x = {by_neighbours ? "neighbours" : "collocation points per node"},
              .y = {"relative error", true},
              .legend = Panel::Legend::kBelow};
  for (const ElasticRun& each : runs) {
    const CollocationCase& c = each.run.c;
    const Series curve = by_neighbours ? case_series(c) : method_series(c.method);
    if (panel.series.empty() || panel.series.back().label != curve.label) {
      panel.series.push_back(curve);
    }
    panel.series.back().add(by_neighbours ? *c.neighbours : c.oversampling, each.run.error_value);
  }
  return panel;
}

/// Of each method that collocates at the cavity's nodes alone.
void score_cavity(const ElasticRuns& runs, Report& report) {
  for (const Method method : {Method::kRbfFd, Method::kGfdm}) {
    std::vector<double> spacings;
    std::vector<double> errors;
    for (const ElasticRun& each : runs) {
      const CollocationCase& c = each.run.c;
      if (c.problem != "cavity" || c.method != method || c.oversampling != 1) continue;
      spacings.push_back(1 / std::cbrt(c.nodes));
      errors.push_back(each.stress_error);
    }
    if (errors.empty()) continue;
    const double order = fitted_order(spacings, errors);
    report.score({fmt::format("The cavity by {}: order of the stress", method_name(method)),
                  Criterion::at_least(1), Cell::fixed(order)});
  }
}

void report_finest(const ElasticResults& results, Report& report) {
  const ElasticRun& beam = results.finest.front();
  const ElasticRun& plate = results.finest.back();
  report.heading("Stresses");
  report.table("finest", "The runs that are drawn.", elastic_table(results.finest));
  report.figure("cantilever", "Bending and shear stress in the cantilever.",
                {{stress_panel(beam, 0), stress_panel(beam, 1)}, 1, 900, 290});
  Series computed{"computed", Series::Style::kPoints};
  Series exact{"Kirsch", Series::Style::kLine};
  for (Index i = 0; i < plate.points.cols(); ++i) {
    if (plate.points(0, i) == 0) computed.add(plate.points(1, i), plate.stresses[i][0]);
  }
  for (int k = 0; k <= 150; ++k) {
    const double y = 1 + k / 50.0;
    exact.add(y, 1 + 0.5 / pow(y, 2) + 1.5 / pow(y, 4));
  }
  report.figure(
      "kirsch", "The stress along the load in Kirsch's plate, and on the cut x = 0.",
      {{stress_panel(plate, 0), {.x = {"y"}, .y = {"σxx"}, .series = {computed, exact}}}});
  report.figure("cavity",
                "The cavity's wall and the three planes of symmetry, seen along (1, 1, 1).",
                {{stress_panel(results.convergence.back(), 2)}, 1, 620, 520});
  report.score(
      {fmt::format("Kirsch's plate on {} nodes: error of the displacement", plate.run.c.nodes),
       Criterion::below(1e-5), plate.run.error});
  report.score({"Kirsch's stress concentration", Criterion::near(3, 0.003),
                Cell::fixed(plate.concentration, 6)});
}

}  // namespace

void report_elasticity(const ElasticResults& results, Report& report) {
  ElasticRuns all;
  for (const ElasticRuns* runs : {&results.exact, &results.convergence, &results.oversampling,
                                  &results.supports, &results.finest}) {
    all.insert(all.end(), runs->begin(), runs->end());
  }
  report.data("runs", elastic_table(all));
  report_exactness(results, report);
  report.heading("Convergence");
  report.text(
      "`kirsch` is a quarter of a plate with a free hole of radius 1, under unit tension: two "
      "edges are planes of symmetry, and the two at distance 4 bear the exact traction. `cavity` "
      "is an octant about a sphere under pressure, held on its outer faces. There RBF-FD also "
      "runs with twice as many collocation points. In both problems the "
      "spacing grows like the distance from the centre. Every run is in [runs.csv](runs.csv).");
  report_refinements(refinements_of(plain_runs(results.convergence)), report);
  score_orders(refinements_of(plain_runs(results.convergence)), report);
  score_cavity(results.convergence, report);
  report.heading("Oversampling and the size of the supports");
  report.text(
      "With more collocation points than nodes, the equations are solved in the least-squares "
      "sense by sparse QR.");
  report.table("oversampling", "Kirsch's plate with more and more collocation points.",
               elastic_table(results.oversampling));
  Figure sweeps{{sweep_panel(results.oversampling, false)}, 2, 600, 500};
  if (!results.supports.empty()) sweeps.panels.push_back(sweep_panel(results.supports, true));
  report.figure("oversampling", "The error of the displacement on those nodes.", sweeps);
  if (!results.finest.empty()) report_finest(results, report);
}

void report_chosen_elastic_runs(const ElasticRuns& runs, Report& report) {
  report.table("runs", "The chosen cases.", elastic_table(runs));
  report_refinements(refinements_of(plain_runs(runs)), report);
  report.figure("stress", "The last case.", {{stress_panel(runs.back(), 2)}});
}

}  // namespace radialis
