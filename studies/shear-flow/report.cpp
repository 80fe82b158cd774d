#include "shear-flow/report.hpp"

#include "harness/command_line.hpp"
#include "harness/orders.hpp"
#include "harness/score.hpp"
#include "problems/shear_flow.hpp"
#include "radialis/io/escape.hpp"

namespace radialis {
namespace {

void report_printed_table(const std::string& number, const ShearRuns& runs, Report& report) {
  Table table({"Nodes", "dt", "Error", "Printed error", "Agrees", "Order", "Printed order"});
  std::string kernel;
  std::size_t matching = 0;
  for (const ShearRun& run : runs) {
    if (!run.printed || run.printed->at("table") != number) continue;
    table.add({run.nodes.size(), run.c.dt, run.error, run.printed->at("error"),
               run.matches ? "yes" : "NO", grid_order(run, runs), run.printed->at("order")});
    kernel = run.printed->at("kernel");
    matching += run.matches ? 1 : 0;
  }
  if (table.rows().empty()) return;
  report.heading("Table " + number);
  report.table("table-" + number, "Largest nodal error at T = 9600, with the " + kernel + ".",
               table);
  report.score(
      {fmt::format("Hunt, Table {} ({}): errors that agree to all printed digits", number, kernel),
       Criterion::exactly(static_cast<double>(table.rows().size())), matching});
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
      "We know of no cause for the difference. The Matern column is headed with the formula for "
      "`nu = 5/2`, while "
      "the text uses `nu = 9/2`, so both are shown.");
  report.table("table-5.3", "2-norm condition numbers of the kernel block, with dt = 15.", table);
  report.score({"Hunt, Table 5.3: condition numbers that agree to all printed digits",
                Criterion::exactly(static_cast<double>(cells)), matching, Miss::falls_short()});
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
  report.score({"The difference between the two orders of operations: order in dt",
                Criterion::order(1), Cell::fixed(order)});
}

void report_other_kernels(const ShearRuns& runs, const std::vector<ShearCase>& stopped,
                          Report& report) {
  Table table({"Kernel", "Degree", "Nodes", "dt", "Error", "Order"});
  for (const ShearRun& run : runs) {
    if (run.c.scheme == "stated" || run.c.local() || run.printed) continue;
    const bool after_gap = follows_a_stop(run.c, runs, stopped);
    table.add({run.c.kernel, run.degree, run.nodes.size(), run.c.dt, run.error,
               after_gap ? Cell() : grid_order(run, runs)});
  }
  for (const ShearCase& c : stopped)
    table.add({c.kernel, {}, c.size * c.size, c.dt, "blows up", {}});
  if (table.rows().empty()) return;
  report.heading("Other kernels");
  const double peak = max_norm(sample(ShearFlow<double>::final, ShearFlow<double>::grid(401)));
  report.text(fmt::format(
      "The thesis leaves polyharmonic splines untried, fearing their conditioning (Remark 5.5.4), "
      "and proposes Wendland's functions for later work (section 6.3.2). The scheme needs a kernel "
      "in `C^4`. Read the errors against the solution's peak of {:.3f}, and beside the warnings "
      "below. Unless a scale is given, a compact "
      "kernel reaches over 8 spacings in `x`.",
      peak));
  report.table("kernels", "The scheme of the tables, in cases that they lack.", table);
}

void report_local(const ShearRuns& runs, Report& report) {
  double best_printed = infinity<double>();
  for (const Record& cell : published("hunt-chapter-5")) {
    best_printed = smaller(best_printed, parse_real<double>(cell.at("error")));
  }
  Table table({"Kernel", "Degree", "Neighbours", "Nodes", "dt", "Error", "Gain", "Damped"});
  for (const ShearRun& run : runs) {
    if (!run.c.local()) continue;
    const double gain = best_printed / run.error_value;
    table.add({run.c.kernel, run.degree, *run.neighbours, run.nodes.size(), run.c.dt, run.error,
               Cell::fixed(gain, 1), run.c.neighbours ? "no" : "yes"});
    const auto is = [&](int size, const char* dt) {
      return run.degree == 6 &&
             run.c == ShearCase{"local", size, "polyharmonic:power=7", dt, run.c.degree};
    };
    const bool equal_nodes = is(6561, "15") || is(6561, "120");
    if (!equal_nodes && !is(30000, "40")) continue;
    report.score(
        {fmt::format(
             "The local scheme of degree {} on {} nodes, dt = {}: the thesis's best error, on "
             "6561 nodes, over ours",
             run.degree, run.c.size, run.c.dt),
         Criterion::at_least(100), Cell::fixed(gain, 1), Miss::falls_short(equal_nodes)});
  }
  if (table.rows().empty()) return;
  report.heading("The local scheme");
  report.text(
      "Section 6.3.2 hopes for a local scheme. This one takes BDF2 along characteristics, with "
      "local interpolation and an RBF-FD Laplacian, on jittered nodes spaced alike in `x` and "
      "`y`. By default it damps the roughest modes, which keeps short steps stable but also takes "
      "from a solution that the nodes hardly resolve. Giving `--neighbours` turns that off.");
  report.table("local", "The gain is the best printed error divided by this one.", table);
}

void report_remarks(const std::vector<std::string>& remarks, Report& report) {
  if (remarks.empty()) return;
  std::string list;
  for (const std::string& remark : remarks) list += "- " + escape_markdown(remark) + "\n";
  report.heading("Warnings and stopped runs");
  report.text(list);
}

}  // namespace

Cell grid_order(const ShearRun& run, const ShearRuns& runs) {
  const ShearRun* coarser = nullptr;
  for (const ShearRun& other : runs) {
    if (!other.c.same_method(run.c) || other.c.size >= run.c.size) continue;
    if (coarser == nullptr || other.c.size > coarser->c.size) coarser = &other;
  }
  if (coarser == nullptr) return {};
  return Cell::fixed(fitted_order<double>({1.0 / (coarser->c.size - 1), 1.0 / (run.c.size - 1)},
                                          {coarser->error_value, run.error_value}));
}

bool follows_a_stop(const ShearCase& c, const ShearRuns& runs,
                    const std::vector<ShearCase>& stopped) {
  return std::ranges::any_of(stopped, [&](const ShearCase& stop) {
    const auto between = [&](const ShearRun& run) {
      return run.c.same_method(c) && run.c.size > stop.size && run.c.size < c.size;
    };
    return stop.same_method(c) && stop.size < c.size && std::ranges::none_of(runs, between);
  });
}

Table shear_runs_table(const ShearRuns& runs) {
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

void report_shear(const ShearRuns& runs, const std::vector<ShearConditions>& conditions,
                  const std::vector<ShearCase>& stopped, const std::vector<std::string>& remarks,
                  Report& report) {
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
  report_other_kernels(runs, stopped, report);
  report_local(runs, report);
  report_remarks(remarks, report);
}

}  // namespace radialis
