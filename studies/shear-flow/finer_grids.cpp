#include "harness/curves.hpp"
#include "harness/progress.hpp"
#include "shear-flow/report.hpp"

namespace radialis {

void report_finer_grids(bool quick, const ShearRuns& runs, Report& report) {
  const int last_printed = quick ? 21 : 81;
  const std::vector sides = quick ? std::vector{23} : std::vector{101, 121};
  const std::vector steps = quick ? std::vector{"120"} : std::vector{"120", "60", "30", "15"};
  const auto fast_run = [](int side, const char* dt) {
    return run_shear_case({"thesis", side, "multiquadric", dt, {}, {}, GlobalSolver::kFast}, {});
  };
  ShearRuns all;
  std::ranges::copy_if(runs, std::back_inserter(all), [](const ShearRun& run) {
    return run.printed && run.printed->at("table") == "5.2";
  });
  Table table({"Nodes", "dt", "Error", "Order"});
  Progress progress("finer grids", std::ssize(sides) * std::ssize(steps));
  for (const int side : sides) {
    for (const char* dt : steps) {
      const ShearRun& run = all.emplace_back(fast_run(side, dt));
      table.add({run.nodes.size(), dt, run.error, grid_order(run, all)});
      progress.advance();
    }
  }
  Panel panel{.x = {"nodes", true},
              .y = {"largest nodal error", true},
              .legend = Panel::Legend::kBottomLeft};
  for (const ShearRun& run : all) {
    curve_of(panel, "Δt = " + run.c.dt).add(run.nodes.size(), run.error_value);
  }
  report.heading("Table 5.2 on finer grids");
  report.text(
      "The thesis stops at 6,561 nodes, and hopes that preconditioning will allow more (section "
      "6.3.2). These runs solve each step by fast sums and conjugate gradients, preconditioned by "
      "local Lagrange functions of the same Hermite data. They are always in `double`.");
  report.table("table-5.2-finer", "Largest nodal error at T = 9600, with the multiquadric.", table);
  report.figure("finer-grids", "The printed cases and these.", {.panels = {panel}});
  const ShearRun again = fast_run(last_printed, steps[0]);
  report.score({fmt::format("Hunt, section 6.3.2, with preconditioning on {} nodes, dt = {}: "
                            "largest difference from the "
                            "dense solution",
                            again.nodes.size(), steps[0]),
                Criterion::at_most(100 * kDefaultFitTolerance),
                Cell::scientific(max_norm(again.u - find_run(runs, again.c)->u), 1)});
}

}  // namespace radialis
