#include "shear-flow/report.hpp"

#include "harness/command_line.hpp"
#include "harness/nodal_plots.hpp"
#include "harness/orders.hpp"
#include "problems/shear_flow.hpp"
#include "radialis/io/escape.hpp"
#include "radialis/kernels/kernel_spec.hpp"

namespace radialis {
namespace {

using ShearRuns = std::vector<ShearRun>;

const ShearRun* find_run(const ShearRuns& runs, const ShearCase& c) {
  const auto found = std::ranges::find(runs, c, &ShearRun::c);
  return found == runs.end() ? nullptr : &*found;
}

/// The order against the next coarser grid. Like the thesis, it takes `h = 1 / (side - 1)`.
Cell order_of(const ShearRun& run, const ShearRuns& runs) {
  const ShearRun* coarser = nullptr;
  for (const ShearRun& other : runs) {
    if (!other.c.same_method(run.c) || other.c.size >= run.c.size) continue;
    if (coarser == nullptr || other.c.size > coarser->c.size) coarser = &other;
  }
  if (coarser == nullptr) return {};
  return Cell::fixed(fitted_order<double>({1.0 / (coarser->c.size - 1), 1.0 / (run.c.size - 1)},
                                          {coarser->error_value, run.error_value}));
}

void report_printed_table(const std::string& number, const ShearRuns& runs, Report& report) {
  Table table({"Nodes", "dt", "Error", "Printed error", "Agrees", "Order", "Printed order"});
  std::string kernel;
  std::size_t matching = 0;
  for (const ShearRun& run : runs) {
    if (!run.printed || run.printed->at("table") != number) continue;
    table.add({run.nodes.size(), run.c.dt, run.error, run.printed->at("error"),
               run.matches ? "yes" : "NO", order_of(run, runs), run.printed->at("order")});
    kernel = run.printed->at("kernel");
    matching += run.matches ? 1 : 0;
  }
  if (table.rows().empty()) return;
  report.heading("Table " + number);
  report.table("table-" + number, "Largest nodal error at T = 9600, with the " + kernel + ".",
               table);
  report.score({fmt::format("Hunt, Table {} ({})", number, kernel),
                fmt::format("{} printed errors", table.rows().size()),
                fmt::format("{} agree to all printed digits", matching),
                Score::holds_if(matching == table.rows().size())});
}

void report_conditions(const std::vector<ShearConditions>& conditions, Report& report) {
  if (conditions.empty()) return;
  Table table({"Nodes", "Multiquadric", "Printed multiquadric", "Inverse multiquadric",
               "Printed inverse multiquadric", "Matern 5/2", "Matern 9/2", "Printed Matern"});
  int matching = 0;
  for (const Record& printed : published("hunt-conditions")) {
    const auto row = std::ranges::find(conditions, parse_integer(printed.at("nodes"), "nodes"),
                                       &ShearConditions::nodes);
    if (row == conditions.end()) continue;
    const std::array columns{printed.at("multiquadric"), printed.at("inverse-multiquadric"),
                             printed.at("matern")};
    table.add({row->nodes, row->numbers[0], columns[0], row->numbers[1], columns[1],
               row->numbers[2], row->numbers[3], columns[2]});
    for (std::size_t k = 0; k < row->numbers.size(); ++k) {
      const std::string& cell = columns[std::min(k, columns.size() - 1)];
      matching += rounds_to(parse_real<double>(row->numbers[k].exact), cell) ? 1 : 0;
    }
  }
  const auto cells = 3 * std::ssize(table.rows());
  report.heading("Table 5.3");
  report.text(
      "The printed condition numbers do not reproduce. Their two quadric columns are almost equal, "
      "which those of these two kernels are not. The Matern column is headed with the formula for "
      "`nu = 5/2`, while the text uses `nu = 9/2`, whose numbers are of the printed size.");
  report.table("table-5.3", "2-norm condition numbers of the kernel block, with dt = 15.", table);
  report.score({"Hunt, Table 5.3", fmt::format("{} printed condition numbers", cells),
                fmt::format("{} agree", matching),
                matching == cells ? Score::Verdict::kHolds : Score::Verdict::kDiffers});
}

/// The order of the difference is scored only in the `standard` set, whose steps are small.
void report_splitting(const ShearRuns& runs, bool standard, Report& report) {
  Table table({"Kernel", "Nodes", "dt", "Stated error", "Thesis error", "Largest difference"});
  const ShearRun* first = nullptr;
  Series differences;
  for (const ShearRun& run : runs) {
    if (run.c.scheme != "stated") continue;
    ShearCase twin = run.c;
    twin.scheme = "thesis";
    const ShearRun* other = find_run(runs, twin);
    const double difference = other != nullptr ? max_norm(run.u - other->u) : 0;
    table.add({run.c.kernel, run.nodes.size(), run.c.dt, run.error,
               other != nullptr ? other->error : Cell(),
               other != nullptr ? Cell::scientific(difference) : Cell()});
    if (first == nullptr) first = &run;
    twin.dt = first->c.dt;
    twin.scheme = "stated";
    if (other != nullptr && twin == first->c) {
      differences.add(parse_real<double>(run.c.dt), difference);
    }
  }
  if (table.rows().empty()) return;
  report.heading("The order of operations");
  report.table("stated", "Advecting first, as equation 5.2.1 states, beside diffusing first.",
               table);
  if (differences.x.size() < 2) return;
  const double order = fitted_order(differences.x, differences.y);
  report.text(fmt::format("On {} nodes the difference is of order {:.2f} in `dt`.",
                          first->nodes.size(), order));
  if (!standard) return;
  report.score({"The two orders of operations differ by O(dt)", 1, Cell::fixed(order),
                Score::holds_if(order >= 0.75)});
}

void report_other_kernels(const ShearRuns& runs, Report& report) {
  Table table({"Kernel", "Degree", "Nodes", "dt", "Error", "Order"});
  ShearRuns others;
  std::ranges::copy_if(runs, std::back_inserter(others), [](const ShearRun& run) {
    return run.c.scheme == "thesis" && !run.printed;
  });
  for (const ShearRun& run : others) {
    table.add(
        {run.c.kernel, run.degree, run.nodes.size(), run.c.dt, run.error, order_of(run, runs)});
  }
  if (others.empty()) return;
  report.heading("Other kernels");
  report.text(
      "The thesis leaves polyharmonic splines untried, fearing their conditioning (Remark 5.5.4), "
      "and does not consider Wendland's functions. Any `C^4` kernel will do, from `r^5` on, and "
      "the splines are accurate; but the fear is justified, as the warnings below show. On finer "
      "grids they need `--precision quad`. The Matern kernel is unstable on some grids, which "
      "bears out the thesis's remark on its sensitivity. Unless a scale is given, a compact kernel "
      "reaches over 8 spacings in `x`.");
  report.table("kernels", "The scheme of the tables, in cases that they lack.", table);
}

void report_local(const ShearRuns& runs, Report& report) {
  double best_printed = infinity<double>();
  for (const Record& cell : published("hunt-chapter-5")) {
    best_printed = std::min(best_printed, parse_real<double>(cell.at("error")));
  }
  Table table({"Kernel", "Degree", "Neighbours", "Nodes", "dt", "Error", "Gain"});
  for (const ShearRun& run : runs) {
    if (!run.c.local()) continue;
    const double gain = best_printed / run.error_value;
    table.add({run.c.kernel, run.degree, *run.neighbours, run.nodes.size(), run.c.dt, run.error,
               Cell::fixed(gain, 1)});
    if (run.c != ShearCase{"local", 30000, "polyharmonic:power=7", "40", run.c.degree} ||
        run.degree != 6) {
      continue;
    }
    report.score({"The local scheme on 30,000 nodes, dt = 40: 100 times the thesis's best accuracy",
                  "error at most " + Cell::scientific(best_printed / 100).shown, run.error,
                  Score::holds_if(gain >= 100)});
  }
  if (table.rows().empty()) return;
  report.heading("The local scheme");
  report.text(
      "Section 6.3.2 hopes for a local scheme. This one takes BDF2 along characteristics, with "
      "local interpolation and an RBF-FD Laplacian, on jittered nodes spaced alike in `x` and "
      "`y`.");
  report.table("local", "The gain is the best printed error divided by this one.", table);
}

void report_convergence(const ShearRuns& runs, Report& report) {
  Figure figure{.panel_height = 520};
  for (const ShearRun& run : runs) {
    if (run.c.scheme == "stated") continue;
    const std::string title = run.printed
                                  ? "Table " + run.printed->at("table") + ": " + run.c.kernel
                              : run.c.local() ? "The local scheme"
                                              : "Other kernels";
    const std::string label = run.printed ? "Δt = " + run.c.dt
                              : run.c.local()
                                  ? fmt::format("{}, degree {}", run.c.kernel, run.degree)
                                  : run.c.kernel + ", Δt = " + run.c.dt;
    auto panel = std::ranges::find(figure.panels, title, &Panel::title);
    if (panel == figure.panels.end()) {
      panel = figure.panels.insert(panel, {.title = title,
                                           .x = {"nodes", true},
                                           .y = {"largest nodal error", true},
                                           .legend = Panel::Legend::kBottomLeft});
    }
    auto curve = std::ranges::find(panel->series, label, &Series::label);
    if (curve == panel->series.end()) curve = panel->series.insert(curve, {label});
    curve->add(run.nodes.size(), run.error_value);
  }
  if (!figure.panels.empty()) report.figure("convergence", "The errors at T = 9600.", figure);
}

std::string run_title(const ShearRun& run) {
  return fmt::format("{}, {} nodes, Δt = {}", run.c.kernel, run.nodes.size(), run.c.dt);
}

void report_remarks(const std::vector<std::string>& remarks, Report& report) {
  if (remarks.empty()) return;
  std::string list;
  for (const std::string& remark : remarks) list += "- " + escape_markdown(remark) + "\n";
  report.heading("Warnings and stopped runs");
  report.text(list);
}

/// Lengths are shown in thousands, which keeps the labels of the axes apart.
Panel shear_panel(const std::string& title, const PointSet<double>& nodes, const Vector<double>& u,
                  Field::Style style, const Axis& colour) {
  Panel panel = nodal_panel(title, PointSet<double>(nodes.coordinates() / 1000), u, style, colour);
  panel.x = {"x / 1000", false, 0, 24};
  panel.y = {"y / 1000", false, -3.4, 3.4};
  return panel;
}

void report_fields(const ShearRuns& runs, Report& report) {
  using Problem = ShearFlow<double>;
  const PointSet<double> fine = Problem::grid(161);
  for (const int t : {Problem::kStart, Problem::kEnd}) {
    const Vector<double> u =
        sample([&](const Point<double>& x) { return Problem::exact(x, t); }, fine);
    const std::string number = t == Problem::kStart ? "5.1" : "5.2";
    report.figure("figure-" + number,
                  fmt::format("Figure {}. The exact solution at t = {}.", number, t),
                  {.panels = {shear_panel("", fine, u, Field::Style::kSurface, {"u"}),
                              shear_panel("u", fine, u, Field::Style::kImage, {})}});
  }
  Figure maps{.panel_width = 740, .panel_height = 250};
  for (const auto& [number, kernel, dt] : {std::tuple("5.3", "inverse-multiquadric", "15"),
                                           {"5.4", "multiquadric", "15"},
                                           {"5.5", "matern:nu=9/2", "120"}}) {
    Figure surfaces;
    for (const int side : {41, 81}) {
      const ShearRun* run = find_run(runs, {"thesis", side, kernel, dt});
      if (run == nullptr) continue;
      surfaces.panels.push_back(
          shear_panel(run_title(*run), run->nodes, run->u, Field::Style::kSurface, {"u"}));
      maps.panels.push_back(shear_panel(run_title(*run), run->nodes, run->u, Field::Style::kImage,
                                        {"|u|", true, 1e-7, 1}));
    }
    if (surfaces.panels.empty()) continue;
    report.figure(fmt::format("figure-{}", number),
                  fmt::format("Figure {}. The computed solution at T = 9600.", number), surfaces);
  }
  if (maps.panels.empty()) return;
  report.figure("figure-5.6",
                "Figure 5.6. The same from above. A logarithmic scale takes the place of the "
                "thesis's contours, and shows the size of the ripples.",
                maps);
}

}  // namespace

bool ShearCase::same_method(const ShearCase& other) const {
  return scheme == other.scheme && degree == other.degree && neighbours == other.neighbours &&
         parse_real<double>(dt) == parse_real<double>(other.dt) &&
         KernelSpec::parse(kernel) == KernelSpec::parse(other.kernel);
}

ShearCase printed_shear_case(const Record& cell) {
  const auto side = static_cast<int>(std::lround(sqrt(parse_integer(cell.at("nodes"), "nodes"))));
  return {"thesis", side, cell.at("kernel"), cell.at("dt")};
}

Table shear_runs_table(const std::vector<ShearRun>& runs) {
  Table table({"scheme", "nodes", "kernel", "dt", "error", "degree", "neighbours", "table",
               "printed_error"});
  for (const ShearRun& run : runs) {
    const auto printed = [&](const char* key) { return run.printed ? run.printed->at(key) : ""; };
    table.add({run.c.scheme, run.nodes.size(), run.c.kernel, run.dt, run.error, run.degree,
               run.neighbours ? Cell(*run.neighbours) : Cell("global"), printed("table"),
               printed("error")});
  }
  return table;
}

void report_shear(const std::vector<ShearRun>& runs, const std::vector<ShearConditions>& conditions,
                  const std::vector<std::string>& remarks, Report& report) {
  report.text(
      "A point source spreads in a shear flow, with `eps = 10`, from `t = 2400` to 9600. "
      "[runs.csv](runs.csv) has every run with all its digits. The printed numbers depend on "
      "conventions that the text leaves out, or states otherwise:\n\n"
      "- **The tables come from diffusing first and advecting second** (`--scheme thesis`). "
      "Equation "
      "5.2.1 states the other order (`--scheme stated`).\n"
      "- The nodes are a closed square grid, and the kernel's scale is the spacing in `x`.\n"
      "- The boundary values are 0, and the interpolant is extrapolated to departure points "
      "outside.");
  report_printed_table("5.1", runs, report);
  report_printed_table("5.2", runs, report);
  report_conditions(conditions, report);
  report_splitting(runs, !conditions.empty(), report);
  report_other_kernels(runs, report);
  report_local(runs, report);
  report_remarks(remarks, report);
  if (!report.wants_figures()) return;
  report.heading("Figures");
  report_convergence(runs, report);
  report_fields(runs, report);
}

}  // namespace radialis
