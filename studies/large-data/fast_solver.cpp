#include "harness/kernel_title.hpp"
#include "harness/progress.hpp"
#include "large-data/parts.hpp"

namespace radialis {

void report_fast_scaling(bool quick, Report& report) {
  Table table({"Nodes", "Microseconds per node", "Peak MB", "Iterations", "Residual"});
  std::vector<LargeRun> runs;
  for (const Index nodes : {100'000, 1'000'000}) {
    const LargeRun& run = runs.emplace_back(run_large_case(
        {.method = "fast", .nodes = quick ? nodes / 100 : nodes, .tolerance = 1e-6}));
    require<NumericalFailure>(run.solve.has_value(), "{}", run.remarks);
    table.add({run.c.nodes,
               Cell::fixed(1e6 * run.fit_seconds / static_cast<double>(run.c.nodes), 1),
               Cell::fixed(run.megabytes, 0), run.solve->iterations,
               Cell::scientific(run.solve->residual, 1)});
  }
  report.heading("Ten times the nodes");
  report.table(
      "scaling",
      "The fit of a thin-plate spline to random nodes in the plane, to a tolerance of 1e-6.",
      table);
  const std::string claim =
      fmt::format("The fast solver on {} nodes over that on {}", runs[1].c.nodes, runs[0].c.nodes);
  report.score({claim + ": iterations", Criterion::at_most(2),
                Cell::fixed(1.0 * runs[1].solve->iterations / runs[0].solve->iterations)});
  if (quick) return;
  report.score({claim + ": time per node", Criterion::at_most(2),
                Cell::fixed(runs[1].fit_seconds / runs[0].fit_seconds / 10), Miss::falls_short()});
  report.score({"The fast solver on a million nodes: peak memory in MB", Criterion::below(4000),
                Cell::fixed(runs[1].megabytes, 0)});
}

void report_fast_noise(bool quick, Report& report) {
  Table table({"Nodes", "Smoothing", "Tolerance", "Seconds to fit", "Iterations", "RMS error"});
  std::string remarks;
  for (const auto& [smoothing, tolerance] :
       {std::pair(0.0, 1e-8), {0, 1e-6}, {1e-4, 1e-8}, {1e-2, 1e-8}, {1, 1e-8}}) {
    const LargeRun run = run_large_case({.method = "fast",
                                         .nodes = quick ? 1000 : 100'000,
                                         .tolerance = tolerance,
                                         .noise = 0.05,
                                         .smoothing = smoothing});
    remarks += run.remarks;
    table.add({run.c.nodes, fmt::to_string(smoothing), fmt::to_string(tolerance),
               run.solve ? Cell::fixed(run.fit_seconds, 1) : Cell(),
               run.solve ? Cell(run.solve->iterations) : Cell("fails"),
               run.solve ? Cell::scientific(run.rms_error, 1) : Cell()});
  }
  report.heading("Noisy values");
  report.table("noise",
               "A thin-plate spline on random nodes in the plane, whose values are off by up to "
               "0.05 at random. The error is against the function without the noise.",
               table);
  if (!remarks.empty()) report.text(remarks);
}

void report_fast_agreement(bool quick, Report& report) {
  const Index nodes = quick ? 600 : 6000;
  std::vector<std::string> kernels{"polyharmonic:power=1", "thin-plate", "multiquadric",
                                   "matern:nu=3/2"};
  if (!quick) {
    kernels.insert(kernels.end(), {"polyharmonic:power=3", "polyharmonic:power=5",
                                   "inverse-multiquadric", "matern:nu=1/2", "matern:nu=5/2"});
  }
  // On a line and for the smoothest kernels, close random nodes leave the dense solver no digit.
  const std::vector<std::pair<int, std::string>> places{
      {1, "uniform"}, {1, "halton"}, {2, "uniform"}, {2, "halton"}, {3, "uniform"}};
  Table table(
      {"Kernel", "Dimension", "Layout", "Iterations", "Residual", "Difference", "Dense error"});
  std::string remarks;
  double worst = 0;
  int compared = 0;
  Progress progress("agreement", static_cast<Index>(kernels.size() * places.size()));
  for (const std::string& kernel : kernels) {
    for (const auto& [dimension, layout] : places) {
      const LargeRun fast = run_large_case({"fast", layout, dimension, nodes, kernel});
      const LargeRun dense = run_large_case({"dense", layout, dimension, nodes, kernel});
      remarks += fast.remarks + dense.remarks;
      progress.advance();
      const bool both = fast.solve && !dense.failed();
      const double difference = both ? max_norm(fast.values - dense.values) / fast.range : NAN;
      table.add({kernel_title(kernel), dimension, layout,
                 fast.solve ? Cell(fast.solve->iterations) : Cell("fails"),
                 fast.solve ? Cell::scientific(fast.solve->residual, 1) : Cell(),
                 both ? Cell::scientific(difference, 1) : Cell(),
                 !dense.failed() ? Cell::scientific(dense.largest_error, 1) : "fails"});
      if (dense.failed()) continue;
      worst = larger(worst, difference);
      ++compared;
    }
  }
  report.heading("The fast solver against the dense one");
  report.table("agreement",
               fmt::format("Both fit {0} nodes, with the mean spacing as the kernel's scale "
                           "and a tolerance of 1e-8. Their largest difference at {0} other points "
                           "is, like the residual, over the range of the values.",
                           nodes),
               table);
  if (!remarks.empty()) report.text(remarks);
  report.score(
      {fmt::format("The fast and dense interpolants, in the {} cases that the dense solver "
                   "takes: largest difference over the tolerance",
                   compared),
       Criterion::at_most(100), Cell::fixed(worst / kDefaultFitTolerance, 1)});
}

}  // namespace radialis
