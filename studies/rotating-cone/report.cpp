#include "rotating-cone/report.hpp"

#include "harness/command_line.hpp"
#include "harness/curves.hpp"
#include "harness/orders.hpp"
#include "problems/rotating_cone.hpp"
#include "radialis/io/files.hpp"

namespace radialis {
namespace {

using Runs = std::vector<const ConeRun*>;

std::string stencil_name(const ConeCase& c) {
  return c.neighbours ? std::to_string(*c.neighbours) : "global";
}

/// The runs of each printed table, and of each other pair of `k` and `dt`, by stencil and side.
std::map<std::string, Runs> group_by_table(const std::vector<ConeRun>& runs) {
  std::map<std::string, Runs> groups;
  for (const ConeRun& run : runs) {
    const std::string other = fmt::format("k{}-dt{}", run.c.k, parse_real<double>(run.c.dt));
    groups[run.printed ? run.printed->at("table") : other].push_back(&run);
  }
  for (auto& group : groups) {
    std::ranges::stable_sort(group.second, {}, [](const ConeRun* run) {
      return std::tuple(!run->c.neighbours, run->c.neighbours, run->c.side);
    });
  }
  return groups;
}

double order_between(const ConeRun& coarse, const ConeRun& fine) {
  return fitted_order<double>({1.0 / coarse.c.side, 1.0 / fine.c.side},
                              {coarse.error_value, fine.error_value});
}

bool has_other_heading(const ConeRun& run) {
  return run.printed && run.printed->at("heading") != stencil_name(run.c);
}

/// Whether the error in exact arithmetic has an enclosure whose ends both round to the printed one.
bool is_proved(const ConeRun& run) {
  static const std::vector<Record> enclosures = [] {
    const std::map<std::string, std::string_view> files{
#include "cone_enclosures.inc"
    };
    return files.empty() ? std::vector<Record>() : parse_records(files.begin()->second);
  }();
  return std::ranges::any_of(enclosures, [&](const Record& cell) {
    const auto agrees = [&](const char* end) {
      return is_decimal(cell.at(end)) &&
             rounds_to(parse_real<double>(cell.at(end)), run.printed->at("error"));
    };
    return printed_case(cell) == run.c && cell.at("verdict") == "proved" && agrees("lower") &&
           agrees("upper");
  });
}

/// Takes the headings at their word, wherever a run has the stencil size that one of them names.
void score_headings(const std::string& name, const Runs& runs, bool doubled_agree, Report& report) {
  int compared = 0;
  int matching = 0;
  for (const ConeRun* cell : runs) {
    if (!cell->printed || !has_other_heading(*cell)) continue;
    for (const ConeRun* run : runs) {
      if (run->c.side != cell->c.side || stencil_name(run->c) != cell->printed->at("heading"))
        continue;
      ++compared;
      matching += rounds_to(run->error_value, cell->printed->at("error")) ? 1 : 0;
    }
  }
  if (compared == 0) return;
  report.score({fmt::format("Hunt, Table {}: errors that agree on the stencils as printed", name),
                Criterion::exactly(compared), matching,
                Miss::explained("the headings are half the stencil size", doubled_agree)});
}

/// The thesis observes order 2. Its two finest grids have 120 and 240 nodes a side.
void score_finest_order(const std::string& name, const Runs& runs, Report& report) {
  std::optional<double> least;
  for (std::size_t i = 1; i < runs.size(); ++i) {
    const ConeRun& coarse = *runs[i - 1];
    const ConeRun& fine = *runs[i];
    if (coarse.c.side != 120 || fine.c.side != 240 || coarse.c.neighbours != fine.c.neighbours)
      continue;
    least = smaller(least.value_or(infinity<double>()), order_between(coarse, fine));
  }
  if (!least) return;
  report.score({fmt::format("Hunt, Table {}: least order between the two finest grids", name),
                Criterion::order(2), Cell::fixed(*least)});
}

void report_table(const std::string& name, const Runs& runs, Report& report) {
  Table table({"Neighbours", "Printed heading", "Nodes", "Error", "Printed error", "Agrees",
               "Order", "Printed order", "Proved"});
  int matching = 0;
  const ConeRun* previous = nullptr;
  for (const ConeRun* run : runs) {
    const auto printed = [&](const char* key) { return run->printed ? run->printed->at(key) : ""; };
    Cell order;
    if (previous != nullptr && previous->c.neighbours == run->c.neighbours &&
        previous->c.side < run->c.side) {
      order = Cell::fixed(order_between(*previous, *run));
    }
    const char* agrees = run->matches ? "yes" : "NO";
    table.add({stencil_name(run->c), printed("heading"), run->c.nodes(), run->error,
               printed("error"), run->printed ? agrees : "", order, printed("order"),
               run->printed ? (is_proved(*run) ? "yes" : "no") : ""});
    matching += run->matches ? 1 : 0;
    previous = run;
  }
  const ConeRun& first = *runs.front();
  const std::string setting = fmt::format("k = {}, dt = {}", first.c.k, first.c.dt);
  report.heading(first.printed ? "Table " + name : "Other cases: " + setting);
  report.table("table-" + name, "Largest nodal error at T = 0.5, with " + setting + ".", table);
  if (!first.printed) return;
  report.score(
      {fmt::format("Hunt, Table {} ({}): errors that agree to all printed digits{}", name, setting,
                   has_other_heading(first) ? ", on twice the printed stencils" : ""),
       Criterion::exactly(static_cast<double>(runs.size())), matching});
  score_headings(name, runs, matching == std::ssize(runs), report);
  score_finest_order(name, runs, report);
}

Panel convergence_panel(const Runs& runs) {
  Panel panel{.title = fmt::format("k = {}, Δt = {}", runs[0]->c.k, runs[0]->c.dt),
              .x = {"spacing h", true},
              .y = {"largest nodal error", true},
              .slopes = {{2, "h²"}},
              .legend = Panel::Legend::kBottomRight};
  for (const ConeRun* run : runs) {
    // The global scheme would hide the largest stencils if it had a line.
    Series& curve = run->c.neighbours ? curve_of(panel, stencil_name(run->c) + " neighbours")
                                      : curve_of(panel, "all nodes", Series::Style::kPoints);
    curve.add(1.0 / run->c.side, run->error_value);
  }
  return panel;
}

std::string profile_title(const ConeRun& run) {
  return fmt::format("{} nodes, {} neighbours", run.c.nodes(), stencil_name(run.c));
}

Panel surface_panel(const ConeRun& run) {
  const PointSet<double> nodes = thesis_grid<double>(run.c.side);
  Field field{.style = Field::Style::kSurface, .colour = {"u"}, .line_length = run.c.side};
  for (Index i = 0; i < nodes.size(); ++i) field.add(nodes[i][0], nodes[i][1], run.u[i]);
  return {.title = profile_title(run), .x = {"x"}, .y = {"y"}, .field = field};
}

/// The cut along `axis` through the tip of the cone, which is a node if 4 divides the side.
Panel cut_panel(const ConeRun& run, int axis) {
  const int side = run.c.side;
  Series computed{"computed", Series::Style::kPoints, 1};
  for (int i = 0; i < side; ++i) {
    computed.add(1.0 * i / side, run.u[axis == 0 ? i * side + side / 2 : side / 4 * side + i]);
  }
  Series exact{"exact", Series::Style::kLine, 0};
  Point<double> x = point({0.25, 0.5});
  for (int i = 0; i <= 400; ++i) {
    x[axis] = i / 400.0;
    exact.add(x[axis], RotatingCone<double>::initial(x));
  }
  return {.title = profile_title(run) + (axis == 0 ? ", y = 0.5" : ", x = 0.25"),
          .x = {axis == 0 ? "x" : "y", false, axis == 0 ? 0 : 0.25, axis == 0 ? 0.5 : 0.75},
          .y = {.label = "u", .min = -0.1, .max = 1.1},
          .series = {computed, exact}};
}

void report_figures(const std::vector<ConeRun>& runs, const std::map<std::string, Runs>& groups,
                    Report& report) {
  std::map<std::string, Figure> convergence;
  for (const auto& [name, group] : groups) {
    const char* figure = !group[0]->printed ? "other" : group[0]->c.k == 2 ? "4.1" : "4.2";
    convergence[figure].shared_legend = true;
    convergence[figure].panels.push_back(convergence_panel(group));
  }
  Figure surfaces;
  Figure cuts{.panel_height = 340, .shared_legend = true};
  for (const auto& [side, neighbours] : {std::pair(60, 20), {60, 80}, {120, 10}}) {
    const auto run = std::ranges::find(runs, ConeCase{side, 2, "0.01", neighbours}, &ConeRun::c);
    if (run == runs.end()) continue;
    if (neighbours != 80) surfaces.panels.push_back(surface_panel(*run));
    for (const int axis : {1, 0}) cuts.panels.push_back(cut_panel(*run, axis));
  }
  if (report.wants_figures()) report.heading("Figures");
  for (const auto& [name, figure] : convergence) {
    const std::string number = name == "other" ? "" : "Figure " + name + ". ";
    report.figure("figure-" + name,
                  number +
                      "The error after one turn is drawn against the spacing, for each size of "
                      "stencil. Where curves cover each other, the tables tell them apart.",
                  figure);
  }
  if (!surfaces.panels.empty()) {
    report.figure("figure-4.3",
                  "Figure 4.3. The cone has made one turn, in steps of 0.01 and with k = 2.",
                  surfaces);
  }
  if (!cuts.panels.empty()) {
    report.figure("figure-4.4",
                  "Figure 4.4. The cone is cut through its tip after one turn, in steps of 0.01 "
                  "and with k = 2. Each panel shows the half of the cut around the cone.",
                  cuts);
  }
}

}  // namespace

std::vector<Record> read_printed_cells(const std::string& path) {
  std::vector<Record> cells = parse_records(read_file(path));
  require(!cells.empty(), "{} has no rows", path);
  const Record model = published("hunt-chapter-4").front();
  for (const auto& column : model) {
    require(cells[0].contains(column.first), "{} has no column '{}'", path, column.first);
  }
  for (const Record& cell : cells) {
    require(is_decimal(cell.at("table")) && is_decimal(cell.at("error")),
            "in {}, the table '{}' and the error '{}' must be decimal numbers", path,
            cell.at("table"), cell.at("error"));
  }
  return cells;
}

Table cone_runs_table(const std::vector<ConeRun>& runs) {
  Table table(
      {"nodes", "k", "dt", "neighbours", "error", "table", "printed_heading", "printed_error"});
  for (const ConeRun& run : runs) {
    const auto printed = [&](const char* key) { return run.printed ? run.printed->at(key) : ""; };
    table.add({run.c.nodes(), run.c.k, run.dt, stencil_name(run.c), run.error, printed("table"),
               printed("heading"), printed("error")});
  }
  return table;
}

void report_cone(const std::vector<ConeRun>& runs, Report& report) {
  report.text(
      "The semi-Lagrangian scheme (3.1.10) turns a cone once about the middle of the unit square. "
      "It interpolates with `r^(2k-2) log r` and polynomials of degree `k-1`, on the nodes nearest "
      "to each exact departure point. Theorem 3.2.2 predicts order 1 in `h`, and the thesis "
      "observes about 2. [runs.csv](runs.csv) has every run with all its digits. A cell is "
      "*proved* if the scheme's error in exact arithmetic [is enclosed](../cone-proofs/README.md), "
      "and rounds to the printed digits.");
  report.text(
      "The printed numbers depend on three conventions that the text leaves out:\n\n"
      "- The nodes are `(i/n, j/n)` for `i, j = 0 .. n-1`, and `h = 1/n`.\n"
      "- A departure point outside the nodes' bounding box takes the inflow value 0.\n"
      "- **The headings of Tables 4.3 and 4.4 are half the stencil size behind them.** The columns "
      "headed 10, 20, 40 and 80 are compared with runs on 20, 40, 80 and 160 neighbours, "
      "and the tables below give both numbers. The scores also try the sizes as printed, from 20 "
      "on.");
  const std::map<std::string, Runs> groups = group_by_table(runs);
  for (const auto& [name, group] : groups) report_table(name, group, report);
  report_figures(runs, groups, report);
}

}  // namespace radialis
