#include "burgers/report.hpp"

#include "harness/orders.hpp"
#include "harness/published.hpp"
#include "harness/score.hpp"
#include "problems/burgers.hpp"
#include "problems/burgers_differences.hpp"
#include "radialis/io/escape.hpp"

namespace radialis {
namespace {

constexpr int kCells = kComparisonSide - 1;
constexpr double kTarget = 0.005;
constexpr double kTabulatedViscosity = 0.008;

/// Finite differences on the comparison grid.
struct DifferenceSolution {
  Vector<double> on_grid;
  /// Richardson's estimate of its error, from a grid of half as many cells per side.
  double uncertainty = 0;
};

/// At the time of each sample. None if a grid that resolves the front would take many minutes.
std::vector<DifferenceSolution> solve_by_differences(const BurgersRun& run) {
  const double needed = ceil(1.5 / run.viscosity / kCells);
  if (needed > 4 || run.viscosity > 0.25) return {};
  const int ratio = static_cast<int>(needed);
  const auto bump = [](double x, double y) { return burgers_bump(point({x, y})); };
  BurgersDifferences fine(ratio * kCells, run.viscosity, bump);
  BurgersDifferences coarse(ratio * kCells / 2, run.viscosity, bump);
  std::vector<DifferenceSolution> solutions;
  for (const BurgersSample& sample : run.samples) {
    fine.advance_to(sample.t);
    coarse.advance_to(sample.t);
    DifferenceSolution solution{Vector<double>(sample.on_grid.size())};
    for (int k = 0; k < solution.on_grid.size(); ++k) {
      const int i = k / kComparisonSide * ratio;
      const int j = k % kComparisonSide * ratio;
      solution.on_grid[k] = fine(i, j);
      if (i % 2 != 0 || j % 2 != 0) continue;
      solution.uncertainty =
          larger(solution.uncertainty, abs(fine(i, j) - coarse(i / 2, j / 2)) / 15);
    }
    solutions.push_back(std::move(solution));
  }
  return solutions;
}

/// The largest difference from the tabulated values, if there are any for this case.
std::optional<double> tabulated_error(const Vector<double>& on_grid, double viscosity, double t) {
  std::optional<double> error;
  if (viscosity != kTabulatedViscosity) return error;
  for (const Record& row : published("burgers-finite-differences")) {
    const auto number = [&](const char* column) { return parse_real<double>(row.at(column)); };
    if (abs(number("t") - t) > 1e-9) continue;
    const Index k =
        std::lround(number("x") * kCells) * kComparisonSide + std::lround(number("y") * kCells);
    error = larger(error.value_or(0), abs(on_grid[k] - number("u")));
  }
  return error;
}

Cell optional_error(std::optional<double> error) {
  return error ? Cell::scientific(*error, 2) : Cell();
}

Series diagonal(const Vector<double>& on_grid, Series series) {
  for (int i = 0; i <= kCells; ++i) series.add(1.0 * i / kCells, on_grid[i * (kCells + 2)]);
  return series;
}

/// The largest errors of a run over its samples.
struct BurgersErrors {
  std::optional<double> tabulated;
  std::optional<double> computed;
  /// Of the computed reference against the tabulated one.
  std::optional<double> references;
};

/// Adds the rows of a run to `table`, and its profiles to `figure`.
BurgersErrors compare_run(const BurgersRun& run, Table& table, Figure& figure) {
  const std::vector<DifferenceSolution> references = solve_by_differences(run);
  Panel panel{.title = fmt::format("{}, viscosity {:g}", run.scheme, run.viscosity),
              .x = {"x = y"},
              .y = {"u", false, -0.02, 1.02},
              .legend = Panel::Legend::kTopLeft};
  BurgersErrors worst;
  for (int k = 0; k < std::ssize(run.samples); ++k) {
    const BurgersSample& sample = run.samples[k];
    BurgersErrors errors{tabulated_error(sample.on_grid, run.viscosity, sample.t)};
    std::optional<double> uncertainty;
    panel.series.push_back(
        diagonal(sample.on_grid, {fmt::format("step {}", sample.step), Series::Style::kLine, k}));
    if (!references.empty()) {
      const Vector<double>& reference = references[k].on_grid;
      errors.computed = max_norm(sample.on_grid - reference);
      errors.references = tabulated_error(reference, run.viscosity, sample.t);
      uncertainty = references[k].uncertainty;
      const char* label = k + 1 == std::ssize(run.samples) ? "finite differences" : "";
      panel.series.push_back(diagonal(reference, {label, Series::Style::kDashed, -1}));
    }
    table.add({run.scheme, run.viscosity, sample.step, sample.nodes,
               optional_error(errors.tabulated), optional_error(errors.computed),
               optional_error(uncertainty)});
    worst = {larger(worst.tabulated, errors.tabulated), larger(worst.computed, errors.computed),
             larger(worst.references, errors.references)};
  }
  if (!panel.series.empty() && figure.panels.size() < 4) figure.panels.push_back(panel);
  return worst;
}

void score_burgers(const BurgersRun& run, const BurgersErrors& errors, bool standard,
                   Report& report) {
  const RunRecord::Entry all = run.record.overall();
  const std::string name = fmt::format("Burgers, {}, viscosity {:g}", run.scheme, run.viscosity);
  if (!run.record.failure.empty()) {
    print_message(run.record.failure);
    report.text(fmt::format("{}: {}.", name, escape_markdown(run.record.failure)));
    report.score({name + ": runs that stop early", Criterion::exactly(0),
                  shown_as(fmt::format("1, in step {}", all.step + 1), 1)});
  }
  if (!standard) return;
  const auto score = [&](const std::string& what, std::optional<double> error, double most) {
    if (!error) return;
    report.score({name + ": " + what, Criterion::at_most(most), optional_error(error)});
  };
  score("error at the tabulated points", errors.tabulated, kTarget);
  if (run.scheme != "strang") return;
  score("error against finite differences", errors.computed, kTarget);
  score("the two references differ by", errors.references, kTarget / 10);
}

}  // namespace

void report_burgers(const std::vector<BurgersRun>& runs, bool standard, Report& report) {
  report.text(
      "A bump steepens into a front that crosses the unit square, with `u = 0` on the boundary. "
      "Iske gives no viscosity and no errors, so the default of 0.008 and the targets are this "
      "project's. The nodes adapt by the safeguarded rules, with a least spacing in proportion to "
      "the viscosity. `algorithm-2` is his scheme, in as many substeps as are stable. `strang` "
      "splits its diffusion off, to second order.");
  report.text(
      "Each error is the largest difference from an independent finite-difference solution. The "
      "*tabulated* one has 21 by 21 points, for the viscosity 0.008. The *computed* one is of "
      "fourth order, and is compared on 201 by 201 points, which do not miss the front. Its "
      "*uncertainty* is Richardson's estimate. It is left out for viscosities below 0.001875 or "
      "above 0.25, where it would take many minutes.");
  Table table({"scheme", "viscosity", "step", "nodes", "tabulated", "computed", "uncertainty"});
  Table history({"run", "step", "t", "nodes", "least", "greatest"});
  Figure profiles{.panel_height = 380};
  Panel counts{
      .x = {"step"}, .y = {"nodes", false, 0, 4500}, .legend = Panel::Legend::kBottomRight};
  for (const BurgersRun& run : runs) {
    score_burgers(run, compare_run(run, table, profiles), standard, report);
    run.record.add_history(history);
    counts.series.push_back(run.record.node_counts());
  }
  report.table("runs", "Errors on adaptive nodes.", table);
  report.data("history", history);
  report.text(
      "[history.csv](history.csv) has the nodes and the range at every step. The study also writes "
      "a series for ParaView, `vtk/SCHEME-VISCOSITY.pvd`.");
  const int last = runs[0].record.overall().step;
  runs[0].record.show_snapshots(
      report, "figure-8",
      "The solution and its nodes at the steps of Iske's Figure 8, by the scheme " +
          runs[0].scheme + ".",
      last >= kBurgersSteps[0] ? kBurgersSteps : std::vector{last});
  if (!profiles.panels.empty()) {
    report.figure("profiles", "The solution along the diagonal.", profiles);
  }
  report.figure("nodes", "The number of nodes.", {.panels = {counts}});
  for (const BurgersRun& run : runs) {
    run.record.animate(report, "The nodes of the run " + run.record.name + ", coloured by u.");
  }
}

void report_initial_nodes(const PointSet<double>& random, const PointSet<double>& printed,
                          const PointSet<double>& safeguarded, Report& report) {
  report.heading("Initial nodes");
  report.text(fmt::format(
      "From {} random nodes Iske's rules left him 1484. One pass of them here leaves {}; his "
      "random nodes, stencil size and number of passes are not known.",
      random.size(), printed.size()));
  const Box<double> box = Box<double>::cube(2);
  report.figure(
      "figure-5", "Iske's Figure 5, and the nodes that the first run starts from.",
      {.panels = {nodes_panel("random", random, box), nodes_panel("rules as printed", printed, box),
                  nodes_panel("safeguarded", safeguarded, box)},
       .columns = 3,
       .panel_width = 470,
       .panel_height = 430});
}

void report_step_limit(const std::string& failure, bool stable_in_substeps, Report& report) {
  report.heading("Algorithm 2 without substeps");
  report.text(
      "Iske states no limit on the time step, but the diffusion is explicit, and needs "
      "`tau eps` below a fraction of the squared spacing. With his step of 0.004 on the "
      "safeguarded initial nodes, " +
      (failure.empty() ? "110 steps were stable" : escape_markdown(failure)) + ".");
  report.score(
      {"Iske, Algorithm 2 with his step of 0.004: runs that blow up", Criterion::exactly(0),
       failure.empty() ? 0 : 1,
       Miss::explained("its explicit diffusion needs shorter steps, and is stable in substeps",
                       stable_in_substeps)});
}

void report_wave_orders(const std::vector<WaveOrder>& orders, Report& report) {
  report.heading("Orders on the travelling wave");
  report.text(
      "`u = 1 / (1 + exp((x + y - t) / (2 eps)))` with `eps = 0.1` is carried from `t = 0.9` to "
      "1.1 on fixed, jittered nodes, with its own boundary values. The kernel is `r^5` with "
      "quartics, so the Laplacian is at least of third order in the spacing `h`.");
  Table errors({"case", "parameter", "size", "error"});
  Table summary({"case", "predicted", "measured"});
  Figure figure{.columns = 3, .panel_width = 450, .panel_height = 400};
  for (const WaveOrder& order : orders) {
    for (std::size_t k = 0; k < order.sizes.size(); ++k) {
      errors.add({order.name, order.parameter, order.sizes[k], order.errors[k]});
    }
    const std::string name = order.name + ": order in " + order.parameter;
    const double measured = fitted_order(order.sizes, order.errors);
    summary.add({name, order.predicted, Cell::fixed(measured)});
    report.score(
        {"Travelling wave, " + name, Criterion::order(order.predicted), Cell::fixed(measured)});
    figure.panels.push_back(
        {.title = order.name,
         .x = {order.parameter, true},
         .y = {"largest error", true},
         .series = {{.x = order.sizes, .y = order.errors}},
         .slopes = {{1.0 * order.predicted, fmt::format("order {}", order.predicted)}},
         .legend = Panel::Legend::kBottomRight});
  }
  report.data("wave", errors);
  report.table("orders", "Fitted orders; wave.csv has the errors.", summary);
  report.figure("orders", "Errors on the travelling wave.", figure);
}

}  // namespace radialis
