#include "harness/curves.hpp"
#include "large-data/parts.hpp"

namespace radialis {
namespace {

Table methods_table(const std::vector<LargeRun>& runs) {
  Table table({"Layout", "Nodes", "Method", "Seconds to fit", "Seconds to evaluate", "Peak MB",
               "Iterations", "RMS error", "Largest error"});
  for (const LargeRun& run : runs) {
    if (run.failed()) {
      table.add({run.c.layout, run.c.nodes, run.c.method, {}, {}, {}, {}, "fails", {}});
      continue;
    }
    table.add({run.c.layout, run.c.nodes, run.c.method, Cell::fixed(run.fit_seconds, 3),
               Cell::fixed(run.evaluation_seconds, 3), Cell::fixed(run.megabytes, 0),
               run.solve ? Cell(run.solve->iterations) : Cell(), Cell::scientific(run.rms_error, 1),
               Cell::scientific(run.largest_error, 1)});
  }
  return table;
}

/// A row of panels for each layout.
Figure methods_figure(const std::vector<LargeRun>& runs) {
  Figure figure{.columns = 3, .panel_width = 420, .panel_height = 320, .shared_legend = true};
  for (const LargeRun& run : runs) {
    for (const auto& [what, unit, value] : {std::tuple("Time", "seconds", run.seconds()),
                                            {"Memory", "MB", run.megabytes},
                                            {"Error", "root mean square", run.rms_error}}) {
      const Panel blank{fmt::format("{}: {}", what, run.c.layout), {"nodes", true}, {unit, true}};
      curve_of(panel_of(figure, blank), run.c.method).add(run.c.nodes, value);
    }
  }
  return figure;
}

void score_methods(const std::vector<LargeRun>& runs, Report& report) {
  int unsolved = 0;
  for (const LargeRun& run : runs) {
    const bool done = run.c.method == "fast" ? run.solve.has_value() : !run.failed();
    unsolved += done || run.c.method == "dense" ? 0 : 1;
    if (run.c.method != "partition" || run.c.nodes < 1'000'000) continue;
    for (const LargeRun& local : runs) {
      if (local.c.method != "local" || local.c.nodes != run.c.nodes ||
          local.c.layout != run.c.layout || local.c.dimension != run.c.dimension) {
        continue;
      }
      report.score({fmt::format("{} {} nodes and points in {}D: time of the partition of unity "
                                "over that of local stencils",
                                run.c.nodes, run.c.layout, run.c.dimension),
                    Criterion::at_most(3), Cell::fixed(run.seconds() / local.seconds()),
                    Miss::falls_short()});
    }
  }
  report.score({"Fast, partition and local fits that fail, or fall back to the dense solver",
                Criterion::exactly(0), unsolved});
}

}  // namespace

void report_methods(const std::vector<LargeRun>& runs, Report& report) {
  const LargeCase& first = runs.front().c;
  report.text(fmt::format(
      "Each method fits Franke's function with the kernel `{}` and otherwise its defaults; the "
      "fast solver has a tolerance of {:.0e}. The fit is evaluated at as many random points of the "
      "unit square or cube as there are nodes. Times are processor time, over all threads, and "
      "depend on the machine. The memory is that of the whole process.\n\n"
      "- `uniform` nodes are random.\n"
      "- `clustered` nodes lie around 20 centres, at distances from 1e-5 to 0.1. Most points lie "
      "between the clusters, so more nodes hardly lower the error.\n"
      "- `lines` are about 50 times as far apart as the nodes along them.",
      first.kernel, first.tolerance));
  std::string remarks;
  for (const int dimension : {1, 2, 3}) {
    std::vector<LargeRun> some;
    for (const LargeRun& run : runs) {
      if (run.c.dimension != dimension) continue;
      some.push_back(run);
      remarks += run.remarks;
    }
    if (some.empty()) continue;
    constexpr std::array kPlaces{"On the line", "In the plane", "In space"};
    const std::string name = fmt::format("methods-{}d", dimension);
    report.heading(kPlaces[dimension - 1]);
    report.figure(name, "Fit and evaluation together.", methods_figure(some));
    report.table(name, "Each run.", methods_table(some));
  }
  if (!remarks.empty()) {
    report.heading("Warnings and failures");
    report.text(remarks);
  }
  score_methods(runs, report);
}

}  // namespace radialis
