#include "conditioning/sparse.hpp"

#include <sys/resource.h>

#include "harness/curves.hpp"
#include "harness/score.hpp"
#include "problems/scattered_data.hpp"
#include "radialis/approximation/scale_choice.hpp"
#include "radialis/approximation/sparse_interpolant.hpp"
#include "radialis/kernels/kernel_spec.hpp"

namespace radialis {
namespace {

template <class Spline>
concept Evaluable = requires(Spline s, PointSet<double> x) {
  s.evaluate(x);
};

/// The root mean square error of an interpolant to Franke's function.
template <Evaluable Spline>
double franke_error(const Spline& s) {
  const auto points = random_nodes(Box<double>::cube(2), 4000);
  return (s.evaluate(points) - sample(franke_hills<double>, points)).norm() / sqrt(4000.0);
}

/// Interpolates Franke's function on `count` Halton nodes, about `held` to a support. Adds a row
/// to `table`, and returns the entries per row of the matrix, the error and the condition.
std::array<double, 3> run_sparse(int k, Index count, double held, Table& table) {
  const auto nodes = halton_nodes(Box<double>::cube(2), count);
  const double scale = sqrt(held / (pi<double>() * count));
  const auto kernel = parse_kernel<double>(fmt::format("wendland:d=3,k={}", k)).with_scale(scale);
  const SparseInterpolant<double> s(nodes, sample(franke_hills<double>, nodes), {kernel});
  const double per_row = static_cast<double>(s.nonzeros()) / count;
  const double error = franke_error(s);
  table.add({k, count, scale, Cell::fixed(per_row, 1), Cell::scientific(s.condition(), 2),
             Cell::scientific(error, 2)});
  return {per_row, error, s.condition()};
}

Table sparse_table() {
  return Table({"k", "nodes", "scale", "entries per row", "condition", "error"});
}

double peak_gigabytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
  return usage.ru_maxrss / 1e9;
#else
  return usage.ru_maxrss * 1024.0 / 1e9;
#endif
}

}  // namespace

void report_compact_support(bool quick, Report& report) {
  const Index count = quick ? 400 : 4000;
  Table widths = sparse_table();
  Panel errors{.x = {"entries per row", true}, .y = {"root mean square error", true}};
  Panel conditions{
      .x = errors.x, .y = {"condition estimate", true}, .legend = Panel::Legend::kTopLeft};
  int steps = 0;
  int trades = 0;
  for (const int k : {0, 1, 2, 3}) {
    std::optional<std::array<double, 3>> before;
    for (int held = 25; held <= (quick ? 50 : 800); held *= 2) {
      const auto run = run_sparse(k, count, held, widths);
      curve_of(errors, fmt::format("k = {}", k)).add(run[0], run[1]);
      curve_of(conditions, fmt::format("k = {}", k)).add(run[0], run[2]);
      if (before) ++steps;
      if (before && run[1] < (*before)[1] && run[2] > (*before)[2]) ++trades;
      before = run;
    }
  }
  report.heading("Compact support");
  report.text(
      "Wendland's functions for d = 3 interpolate Franke's function on Halton nodes, in `double`. "
      "A wider support buys accuracy with entries and with conditioning (`sparsity.csv`).");
  report.data("sparsity", widths);
  report.figure("sparsity", fmt::format("On {} nodes.", count), {.panels = {errors, conditions}});
  report.score({"Doublings of a support that lower the error and raise the condition number",
                Criterion::exactly(steps), trades});
  if (quick) return;

  Table growth = sparse_table();
  for (const Index n : {500, 2000, 8000}) run_sparse(1, n, n / 10.0, growth);
  for (const Index n : {2000, 8000, 200'000}) run_sparse(1, n, 50, growth);
  report.table("refinement",
               "With the scale fixed, the error falls as the rows fill. With the rows kept short, "
               "the system stays well-conditioned but the error stalls.",
               growth);
  const double peak = peak_gigabytes();
  report.score({"Peak memory of this study, with a sparse interpolant on 200,000 nodes, in GB",
                Criterion::below(2), Cell::fixed(peak, 1)});
}

void report_scale_choice(bool quick, Report& report) {
  const auto nodes = halton_nodes(Box<double>::cube(2), quick ? 60 : 150);
  const Vector<double> values = sample(franke_hills<double>, nodes);
  Table table({"kernel", "scale", "condition", "leave-one-out error", "error", "least error"});
  Figure figure;
  double worst = 0;
  for (const char* spec : {"gaussian", "multiquadric", "inverse-multiquadric", "matern:nu=3.5"}) {
    const Kernel<double> kernel = parse_kernel<double>(spec);
    const ScaleChoice<double> choice = choose_scale<double>(nodes, values, {kernel});
    const auto error_at = [&](double scale) {
      return franke_error(Interpolant<double>(nodes, values, {kernel.with_scale(scale)}));
    };
    Panel panel{.title = spec, .x = {"scale", true}, .y = {"root mean square error", true}};
    double least = infinity<double>();
    for (const ScaleTrial<double>& trial : choice.trials) {
      if (!(trial.condition < 1e11)) continue;
      const double error = error_at(trial.scale);
      least = smaller(least, error);
      curve_of(panel, "leave-one-out").add(trial.scale, trial.errors[0]);
      curve_of(panel, "true").add(trial.scale, error);
    }
    const double error = error_at(choice.best.scale);
    table.add({spec, choice.best.scale, Cell::scientific(choice.best.condition, 2),
               Cell::scientific(choice.best.errors[0], 2), Cell::scientific(error, 2),
               Cell::scientific(least, 2)});
    worst = larger(worst, error / least);
    figure.panels.push_back(panel);
  }
  report.heading("The choice of scale");
  report.table("scale-choice",
               fmt::format("The scale chosen for Franke's function on {} Halton "
                           "nodes, in double. The least error is over the scales that it tried.",
                           nodes.size()),
               table);
  report.figure("scale-choice", "The leave-one-out error follows the true one.", figure);
  report.score(
      {"Rippa's choice of scale: error / least error", Criterion::below(2), Cell::fixed(worst)});
}

}  // namespace radialis
