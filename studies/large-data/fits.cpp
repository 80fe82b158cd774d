#include "large-data/fits.hpp"

#include "harness/flag_wording.hpp"
#include "harness/peak_memory.hpp"
#include "harness/processor_time.hpp"
#include "problems/grid_kernels.hpp"
#include "problems/scattered_data.hpp"
#include "problems/survey_layouts.hpp"
#include "radialis/approximation/interpolant.hpp"
#include "radialis/approximation/local_interpolant.hpp"
#include "radialis/approximation/partition_interpolant.hpp"
#include "radialis/io/escape.hpp"
#include "radialis/numeric/memory.hpp"

namespace radialis {
namespace {

using Evaluation = std::function<Matrix<double>(const PointSet<double>&)>;

Evaluation fit_by_method(const PointSet<double>& nodes, const Vector<double>& values,
                         LargeRun& run) {
  const LargeCase& c = run.c;
  const Kernel<double> kernel =
      kernel_for_spacing(c.kernel, pow(static_cast<double>(c.nodes), -1.0 / c.dimension));
  const auto evaluation = [](auto fit) -> Evaluation {
    return [fit = std::move(fit)](const PointSet<double>& points) { return fit.evaluate(points); };
  };
  if (c.method == "local") {
    return evaluation(LocalInterpolant<double>(nodes, values, {kernel, c.degree}));
  }
  if (c.method == "partition") {
    return evaluation(PartitionInterpolant<double>(nodes, values, {kernel, c.degree}));
  }
  const GlobalSolver solver = c.method == "fast" ? GlobalSolver::kFast : GlobalSolver::kDense;
  const Interpolant<double> global(nodes, values,
                                   {kernel, c.degree, c.smoothing, solver, c.tolerance});
  run.solve = global.fast_solve();
  return evaluation(global);
}

}  // namespace

void check_large_case(const LargeCase& c) {
  require(std::ranges::count(kLargeMethods, c.method) > 0,
          "a method is dense, fast, partition or local, not '{}'", c.method);
  require(c.dimension >= 1 && c.dimension <= 3, "--dimension must be 1, 2 or 3, not {}",
          c.dimension);
  require(c.nodes >= 100, "--nodes must be at least 100, not {}", c.nodes);
  require(c.tolerance >= 1e-15 && c.tolerance < 1,
          "--tolerance must be from 1e-15 to below 1, not {}", c.tolerance);
  static_cast<void>(survey_nodes(c.layout, c.dimension, 1));
  static_cast<void>(parse_kernel<double>(c.kernel));
  require_memory(array_bytes<double>(c.nodes, c.method == "dense" ? c.nodes : 100),
                 fmt::format("a {} fit to {} nodes", c.method, c.nodes), "use fewer nodes");
}

LargeRun run_large_case(const LargeCase& c) {
  LargeRun run{c};
  const auto remark = [&](const Message& message) {
    run.remarks +=
        fmt::format("- {}, {}, {} {} nodes in {}D: {}\n", c.method, escape_markdown(c.kernel),
                    c.nodes, c.layout, c.dimension, escape_markdown(message.text(flag_wording())));
  };
  forget_peak_memory();
  const PointSet<double> nodes = survey_nodes(c.layout, c.dimension, c.nodes);
  const PointSet<double> points = random_nodes(Box<double>::cube(c.dimension), c.nodes, 2);
  const Vector<double> values =
      sample(shifting_hills<double>, nodes) +
      c.noise * random_nodes(Box<double>::cube(1, -1, 1), c.nodes, 3).coordinates().transpose();
  HeldWarnings warnings;
  try {
    Evaluation evaluate;
    const double fitting = processor_seconds([&] { evaluate = fit_by_method(nodes, values, run); });
    run.evaluation_seconds = processor_seconds([&] { run.values = evaluate(points); });
    run.fit_seconds = fitting;
    run.megabytes = peak_megabytes();
    const Vector<double> errors = run.values - sample(shifting_hills<double>, points);
    run.range = values.maxCoeff() - values.minCoeff();
    run.rms_error = errors.norm() / sqrt(static_cast<double>(errors.size()));
    run.largest_error = max_norm(errors);
    std::ranges::for_each(warnings.take(), remark);
  } catch (const NumericalFailure& failure) {
    remark(failure.message());
  }
  warnings.discard();
  return run;
}

}  // namespace radialis
