#include "harness/curves.hpp"
#include "harness/orders.hpp"
#include "large-data/parts.hpp"
#include "problems/scattered_data.hpp"
#include "radialis/approximation/local_interpolant.hpp"
#include "radialis/approximation/partition_interpolant.hpp"
#include "radialis/geometry/nodes.hpp"

namespace radialis {
namespace {

struct OrderSweep {
  int dimension;
  std::string layout;
  Index fewest;
  int highest_degree;
};

void report_partition_orders(bool quick, Report& report) {
  std::vector<OrderSweep> sweeps{{1, "uniform", 100, 4},
                                 {1, "halton", 100, 4},
                                 {2, "uniform", 4000, 4},
                                 {3, "uniform", 8000, 3}};
  if (quick) sweeps = {{2, "uniform", 2000, 3}};
  Table table({"Dimension", "Layout", "Degree", "Nodes", "RMS error", "Largest error"});
  Figure figure{.panel_width = 480, .panel_height = 340, .shared_legend = true};
  for (const OrderSweep& sweep : sweeps) {
    const std::string title = fmt::format("{} nodes in {}D", sweep.layout, sweep.dimension);
    for (int degree = 1; degree <= sweep.highest_degree; ++degree) {
      const std::string kernel = degree == 1 ? "thin-plate" : "polyharmonic:power=3";
      std::vector<double> spacings, errors;
      for (const Index nodes : {sweep.fewest, 4 * sweep.fewest, 16 * sweep.fewest}) {
        const LargeRun run =
            run_large_case({"partition", sweep.layout, sweep.dimension, nodes, kernel, degree});
        table.add({sweep.dimension, sweep.layout, degree, nodes, Cell::scientific(run.rms_error, 1),
                   Cell::scientific(run.largest_error, 1)});
        spacings.push_back(pow(static_cast<double>(nodes), -1.0 / sweep.dimension));
        errors.push_back(run.rms_error);
        curve_of(panel_of(figure, {title, {"nodes", true}, {"RMS error", true}}),
                 fmt::format("degree {}", degree))
            .add(nodes, run.rms_error);
      }
      report.score(
          {fmt::format("The partition of unity of degree {}, on {}: order", degree, title),
           Criterion::order(degree + 1), Cell::fixed(fitted_order(spacings, errors)),
           Miss::falls_short(sweep.dimension == 1 && (sweep.layout == "uniform" || degree == 4))});
    }
  }
  report.figure(
      "partition-orders",
      "The kernel is the thin-plate spline for degree 1, and otherwise r³. Orders are in "
      "the mean spacing. On a line, the few widest gaps between random nodes decide the error.",
      figure);
  report.data("partition-orders", table);
}

/// The largest change of the gradient from one of so many points on a diagonal to the next.
template <class Fit>
requires requires(Fit fit, PointSet<double> points) {
  fit.evaluate(points);
}
double largest_gradient_step(const Fit& fit, int count) {
  const Vector<double> t = Vector<double>::LinSpaced(count, 0.02, 0.98);
  const PointSet<double> points(Matrix<double>(point({1.0, 0.9}) * t.transpose()));
  double step = 0;
  for (const int axis : {0, 1}) {
    const Vector<double> slope = fit.evaluate(points, DifferentialOperator<double>::along(axis));
    step = larger(step, max_norm(slope.tail(count - 1) - slope.head(count - 1)));
  }
  return step;
}

void report_partition_gradient(bool quick, Report& report) {
  const PointSet<double> nodes = random_nodes(Box<double>::cube(2), 2000);
  const Vector<double> values = sample(shifting_hills<double>, nodes);
  const PartitionInterpolant<double> partition(nodes, values);
  const LocalInterpolant<double> local(nodes, values);
  Table table({"Points", "Partition", "Local"});
  std::vector<double> spacings, steps;
  for (int count = 10'000; count <= (quick ? 100'000 : 1'000'000); count *= 10) {
    spacings.push_back(1.0 / count);
    steps.push_back(largest_gradient_step(partition, count));
    table.add({count, Cell::scientific(steps.back(), 1),
               Cell::scientific(largest_gradient_step(local, count), 1)});
  }
  report.table("gradient",
               "The largest change in the gradient from one point of a line to the next, for "
               "thin-plate splines on 2,000 random nodes. That of a continuous gradient falls with "
               "the distance between the points; a jump stays.",
               table);
  report.score(
      {"The gradient of the partition of unity: order of its largest change in the "
       "distance between two points",
       Criterion::order(1), Cell::fixed(fitted_order(spacings, steps))});
}

}  // namespace

void report_partition(bool quick, Report& report) {
  report.heading("The partition of unity");
  report_partition_orders(quick, report);
  report_partition_gradient(quick, report);
}

}  // namespace radialis
