// The nodes, and Williamson's test 1 on them.

#include <numbers>

#include "harness/progress.hpp"
#include "sphere/diagnostics.hpp"
#include "sphere/parts.hpp"

namespace radialis {
namespace {

constexpr double kOverPoles = std::numbers::pi / 2;

ErrorNorms norms_of(const SphereRun& run) {
  return {run.tracers[0].error, run.tracers[0].start, run.areas};
}

/// The largest over the least.
double spread_of(const std::vector<double>& errors) {
  double least = errors.front();
  double greatest = least;
  for (const double error : errors) {
    least = smaller(least, error);
    greatest = larger(greatest, error);
  }
  return greatest / least;
}

}  // namespace

void report_node_quality(const SpherePlan& plan, Report& report) {
  Table table({"layout", "nodes", "fill distance", "mesh ratio", "Lebesgue constant",
               "least weight", "greatest weight", "quadrature error", "eigenvalue error"});
  Progress progress("nodes", std::ssize(plan.layouts));
  for (const Layout layout : plan.layouts) {
    const SphereGrid grid{layout, plan.quick ? 8 : 32};
    const NodeQuality q = plan.run.quality(grid);
    table.add({layout_name(layout), grid.size(), q.fill_distance, q.fill_distance / q.separation,
               Cell::fixed(q.lebesgue_constant), Cell::fixed(q.least_weight),
               Cell::fixed(q.greatest_weight), Cell::scientific(q.quadrature_error, 2),
               Cell::scientific(q.eigenvalue_error, 2)});
    if (!plan.quick) {
      report.score(
          {fmt::format("The eigenvalues l (l + 1) up to l = 4, on {} nodes: the relative error",
                       layout_name(layout)),
           Criterion::at_most(1e-4), Cell::scientific(q.eigenvalue_error, 2),
           Miss::falls_short(!is_lattice(layout))});
    }
    progress.advance();
  }
  report.heading("Nodes and operators");
  report.table("nodes",
               "The fill distance is in radians. The Lebesgue constant is that of stencils of 34 "
               "nodes, with r^5 and degree 4. Quadrature weights are over their mean, and their "
               "error is for exp(x + 2y + 2z). The last column is the worst of the "
               "Laplace-Beltrami operator's 24 eigenvalues from l = 1 to 4.",
               table);
}

void report_rotation(const SpherePlan& plan, Report& report) {
  const std::vector<double> angles =
      plan.quick ? std::vector{0.0, kOverPoles}
                 : std::vector{0.0, 0.05, kOverPoles / 2, kOverPoles - 0.05, kOverPoles};
  const int k = plan.quick ? 12 : 48;
  const int steps = plan.quick ? 18 : 72;
  Table table({"layout", "alpha", "l1", "l2", "largest", "minimum", "maximum", "mass change"});
  Progress progress("rotation", std::ssize(plan.layouts) * std::ssize(angles));
  for (const Layout layout : plan.layouts) {
    std::vector<double> errors;
    for (const double alpha : angles) {
      const SphereRun run = plan.run.rotation({layout, k}, alpha, 1, steps);
      const ErrorNorms norms = norms_of(run);
      const TracerRun& bell = run.tracers[0];
      table.add({layout_name(layout), Cell::fixed(alpha), norms.l1, norms.l2, norms.largest,
                 bell.minimum, bell.maximum, Cell::scientific(bell.mass_change, 2)});
      errors.push_back(norms.l2);
      progress.advance();
    }
    report.score(
        {fmt::format("One rotation on {} nodes: the factor by which the axis changes the l2 error",
                     layout_name(layout)),
         Criterion::below(2), Cell::fixed(spread_of(errors)),
         Miss::falls_short(!is_lattice(layout))});
  }
  const SphereGrid grid{Layout::kFibonacci, k};
  report.heading("A cosine bell over the poles");
  report.table(
      "rotation",
      fmt::format("Test 1 of Williamson et al. (1992), with a bell of height 1: one rotation "
                  "on {} nodes in {} steps, a Courant number of {:.1f}. At an alpha of 1.57 "
                  "the bell passes over the poles.",
                  grid.size(), steps, 2 * pi<double>() / steps / grid.spacing()),
      table);
}

void report_long_rotation(const SpherePlan& plan, Report& report) {
  constexpr double kCourant = 0.1;
  const int turns = plan.quick ? 1 : 10;
  const SphereGrid size{Layout::kFibonacci, plan.quick ? 10 : 24};
  const auto steps = static_cast<int>(ceil(2 * pi<double>() / (kCourant * size.spacing())));
  Table table({"layout", "alpha", "l2", "largest", "minimum", "maximum", "mass change"});
  Progress progress("long rotation", std::ssize(plan.layouts));
  for (const Layout layout : plan.layouts) {
    std::vector<double> angles{kOverPoles};
    if (is_lattice(layout) && !plan.quick) angles = {0, kOverPoles / 2, kOverPoles};
    std::vector<double> errors;
    double excess = 0;
    for (const double alpha : angles) {
      const SphereRun run = plan.run.rotation({layout, size.k}, alpha, turns, steps);
      const ErrorNorms norms = norms_of(run);
      const TracerRun& bell = run.tracers[0];
      table.add({layout_name(layout), Cell::fixed(alpha), norms.l2, norms.largest, bell.minimum,
                 bell.maximum, Cell::scientific(bell.mass_change, 2)});
      errors.push_back(norms.l2);
      excess = larger(excess, bell.excess);
    }
    const std::string what = fmt::format("{} steps at a Courant number of 0.1, on {} nodes",
                                         turns * steps, layout_name(layout));
    report.score({what + ": how far a value ever leaves the bell's range", Criterion::below(0.25),
                  excess, Miss::falls_short(layout == Layout::kRandom)});
    if (errors.size() > 1) {
      report.score({what + ": the factor by which the axis changes the l2 error",
                    Criterion::below(2), Cell::fixed(spread_of(errors))});
    }
    progress.advance();
  }
  report.heading("Short steps");
  report.table("long-rotation",
               fmt::format("The same bell, with {} steps in each of {} rotations, on {} nodes. Its "
                           "radius is {:.1f} spacings. The extremes are over all steps.",
                           steps, turns, size.size(), 1 / (3 * size.spacing())),
               table);
}

}  // namespace radialis
