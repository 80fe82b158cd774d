// How the spectrum of the kernel matrix follows the separation, the scale and the number of nodes.

#include "conditioning/sparse.hpp"
#include "harness/curves.hpp"
#include "harness/orders.hpp"
#include "harness/score.hpp"
#include "harness/study.hpp"
#include "problems/scattered_data.hpp"
#include "radialis/approximation/gram_matrix.hpp"
#include "radialis/approximation/native_space.hpp"
#include "radialis/approximation/spectrum.hpp"
#include "radialis/kernels/kernel_spec.hpp"
#include "radialis/numeric/condition.hpp"
#include "radialis/numeric/lu.hpp"

namespace radialis {
namespace {

/// A kernel, and the exponents that theory gives for each sweep.
struct ConditionedKernel {
  std::string spec;
  /// `lambda_min ~ q^pair` as two nodes close in: 2, or less for a cusp.
  int pair;
  /// `lambda_min ~ q^grid` on finer grids, if the Fourier transform decays like `s^-(d + grid)`;
  /// otherwise 0.
  int grid;
  /// `cond ~ scale^flat` on 25 nodes in general position, which need polynomials of degree 6.
  int flat;
};

const std::vector<ConditionedKernel> kConditioned{{"polyharmonic:power=1", 1, 1, 0},
                                                  {"thin-plate", 2, 2, 0},
                                                  {"polyharmonic:power=3", 2, 3, 0},
                                                  {"wendland:d=3,k=1,scale=3", 2, 3, 3},
                                                  {"matern:nu=2.5", 2, 5, 5},
                                                  {"multiquadric:scale=0.5", 2, 0, 10},
                                                  {"inverse-multiquadric:scale=0.5", 2, 0, 12},
                                                  {"gaussian:scale=0.5", 2, 0, 12}};

/// A spectrum against one parameter, which is the separation distance or the scale.
struct SpectrumSweep {
  std::string name;
  std::string parameter;
  std::string caption;
  int ConditionedKernel::*exponent;
  /// Where the curves leave room, in each of the two panels.
  std::array<Panel::Legend, 2> legends{Panel::Legend::kBottomRight, Panel::Legend::kTopRight};
  Figure figure{
      .panels = {{.x = {parameter, true}, .y = {"least eigenvalue", true}, .legend = legends[0]},
                 {.x = {parameter, true}, .y = {"condition number", true}, .legend = legends[1]}},
      .panel_width = 700,
      .panel_height = 560};

  /// A kernel's name here: without its scale, if that is what varies.
  [[nodiscard]] std::string label(const std::string& spec) const {
    const std::size_t scale = spec.find("scale=");
    return name == "scale" && scale != std::string::npos ? spec.substr(0, scale - 1) : spec;
  }
};

struct ConditioningResults {
  Table runs{{"sweep", "kernel", "nodes", "parameter", "least", "condition"}};
  std::array<SpectrumSweep, 3> sweeps{
      SpectrumSweep{"separation", "separation distance",
                    "One node closes in on the middle of a 5 by 5 grid.", &ConditionedKernel::pair},
      SpectrumSweep{"size", "separation distance",
                    "Finer and finer grids. Smooth kernels lose faster than any power.",
                    &ConditionedKernel::grid},
      SpectrumSweep{
          "scale",
          "scale",
          "The scale grows on 25 Halton nodes. A polyharmonic spline keeps its condition.",
          &ConditionedKernel::flat,
          {Panel::Legend::kBottomLeft, Panel::Legend::kTopLeft}}};
  Panel uncertainty{.x = {"least eigenvalue, with x as a node", true},
                    .y = {"squared power function at x", true},
                    .legend = Panel::Legend::kTopLeft};
};

/// Records a spectrum, unless rounding has swamped its least eigenvalue.
template <Real T>
void record_spectrum(const std::string& spec, const Kernel<T>& kernel, const PointSet<T>& nodes,
                     const T& parameter, SpectrumSweep& sweep, Table& runs) {
  const Vector<T> spectrum = kernel_spectrum(kernel, nodes);
  const T block = max_norm(kernel_matrix(kernel, nodes, nodes)) * nodes.size();
  if (!(spectrum[0] > 0 && digits_left<T>(block / spectrum[0]) >= kDoubtfulDigits + 1)) {
    return warn("eigenvalues that this precision cannot resolve are left out");
  }
  const T condition = spectral_condition(spectrum);
  runs.add({sweep.name, sweep.label(spec), nodes.size(), parameter, spectrum[0], condition});
  curve_of(sweep.figure.panels[0], sweep.label(spec)).add(parameter, spectrum[0]);
  curve_of(sweep.figure.panels[1], sweep.label(spec)).add(parameter, condition);
}

template <Real T>
void measure_spectra(const std::string& spec, bool quick, ConditioningResults& results) {
  const Kernel<T> kernel = parse_kernel<T>(spec);
  const Box<T> box = Box<T>::cube(2);
  const auto coarse = grid_nodes(box, {5, 5});
  for (int exponent = quick ? 7 : 1; exponent <= 8; ++exponent) {
    const T q = integer_power(T(10), -exponent) / 2;
    const auto twin = PointSet<T>::single(coarse[12] + point<T>({2 * q, 0}));
    record_spectrum(spec, kernel, coarse.joined(twin), q, results.sweeps[0], results.runs);
  }
  for (int side = 4; side <= 12 && !quick; side += 2) {
    record_spectrum<T>(spec, kernel, grid_nodes(box, {side, side}), T(1) / (2 * side - 2),
                       results.sweeps[1], results.runs);
  }
  for (int exponent = quick ? 8 : -4; exponent <= 10; exponent += 2) {
    const T scale = ldexp(T(1), exponent);
    record_spectrum(spec, kernel.with_scale(scale), halton_nodes(box, 25), scale, results.sweeps[2],
                    results.runs);
  }
  for (int count = 8; count <= (quick ? 8 : 64); count *= 2) {
    const auto all = halton_nodes(box, count + 1);
    const Vector<T> spectrum = kernel_spectrum(kernel, all);
    if (!(spectrum[0] > sqrt(epsilon<T>()))) break;
    const T power =
        PowerFunction<T>(all.slice(0, count), {kernel}).evaluate(all.slice(count, count + 1))[0];
    curve_of(results.uncertainty, spec, Series::Style::kPoints).add(spectrum[0], square(power));
  }
}

/// The slope of the last two points of a curve, on logarithmic axes.
double final_slope(const Series& curve) {
  return fitted_order<double>({curve.x.end() - 2, curve.x.end()},
                              {curve.y.end() - 2, curve.y.end()});
}

void report_spectra(ConditioningResults& results, bool all_resolved, Report& report) {
  report.heading("Separation, size and scale");
  report.text(
      "The eigenvalues are those of the kernel block on the polynomials' null space, in the unit "
      "square (`runs.csv`). As two nodes close in, the least falls like q^2, or like q for a cusp; "
      "the thin-plate spline adds a logarithm. On finer grids it falls like q^p if the kernel's "
      "Fourier transform decays like s^-(d+p). As the scale grows the condition number rises with "
      "that same p, or for a smooth kernel with twice the degree of the polynomials that the nodes "
      "need, less twice the order.");
  report.data("runs", results.runs);
  Table slopes({"sweep", "kernel", "predicted", "measured"});
  for (SpectrumSweep& sweep : results.sweeps) {
    if (sweep.figure.panels[0].series.empty()) continue;
    report.figure(sweep.name, sweep.caption, sweep.figure);
    const bool of_scale = sweep.name == "scale";
    double gap = 0;
    for (const ConditionedKernel& kernel : kConditioned) {
      const Series& curve =
          curve_of(sweep.figure.panels[of_scale ? 1 : 0], sweep.label(kernel.spec));
      const int predicted = kernel.*sweep.exponent;
      if (curve.x.size() < 2 || (predicted == 0 && !of_scale)) continue;
      slopes.add({sweep.name, curve.label, predicted, Cell::fixed(final_slope(curve))});
      gap = larger(gap, abs(final_slope(curve) - predicted));
    }
    // A precision that stops the sweeps early does not reach the power laws.
    if (!all_resolved) continue;
    report.score({"Largest gap to the predicted exponent, against " + sweep.name,
                  Criterion::below(0.25), Cell::fixed(gap)});
  }
  report.table("exponents", "The exponents, from the last two points of each curve.", slopes);

  double least = infinity<double>();
  Series diagonal{"equality", Series::Style::kLine, -1};
  for (const Series& curve : results.uncertainty.series) {
    for (std::size_t i = 0; i < curve.x.size(); ++i) {
      least = smaller(least, curve.y[i] / curve.x[i]);
      diagonal.add(curve.x[i], curve.x[i]);
    }
  }
  results.uncertainty.series.push_back(diagonal);
  report.heading("The uncertainty principle");
  report.text(
      "The squared power function at x is at least the least eigenvalue for the nodes together "
      "with x (Schaback 1995). So no kernel has both a small error and a well-conditioned matrix.");
  report.figure("uncertainty", "8 to 64 Halton nodes; x is the next one.",
                {.panels = {results.uncertainty}, .panel_width = 760, .panel_height = 560});
  report.score({"Uncertainty principle: squared power function / least eigenvalue",
                Criterion::at_least(1), Cell::fixed(least)});
}

/// How far the interpolant on 7 points of a line lies from the polynomial one. It solves the
/// textbook matrix whatever its condition, to show what rounding does.
template <Real T>
T distance_to_polynomial(const std::string& spec, int exponent) {
  const Kernel<T> kernel = parse_kernel<T>(spec).with_scale(ldexp(T(1), exponent));
  const auto nodes = grid_nodes(Box<T>::cube(1, -1, 1), {7});
  const auto points = grid_nodes(Box<T>::cube(1, -1, 1), {20});
  const Vector<T> values = sample(oblique_wave<T>, nodes);
  const Matrix<T> c = Lu<T>(kernel_matrix(kernel, nodes, nodes)).solve_unchecked(values);
  return max_norm(product(kernel_matrix(kernel, points, nodes), c) -
                  Interpolant<T>(nodes, values, {.degree = 6}).evaluate(points));
}

template <Real T>
void report_flat_limit(Report& report) {
  Table table({"kernel", "scale", "distance", "distance in double"});
  Panel panel{.x = {"scale", true},
              .y = {"distance to the polynomial", true, {}, 1e3},
              .legend = Panel::Legend::kBottomLeft};
  double gap = 0;
  int colour = 0;
  for (const std::string spec : {"gaussian", "multiquadric", "inverse-multiquadric"}) {
    Series exact{spec, Series::Style::kLinePoints, colour};
    Series rounded{spec + ", double", Series::Style::kDashed, colour++};
    for (int exponent = 0; exponent <= 16; ++exponent) {
      const T distance = distance_to_polynomial<T>(spec, exponent);
      const auto in_double = distance_to_polynomial<double>(spec, exponent);
      table.add({spec, 1 << exponent, distance, in_double});
      exact.add(1 << exponent, distance);
      rounded.add(1 << exponent, in_double);
    }
    gap = larger(gap, abs(final_slope(exact) + 2));
    panel.series.insert(panel.series.end(), {exact, rounded});
  }
  report.heading("The flat limit");
  report.text(
      "On a line, the interpolant of a smooth kernel tends to the polynomial interpolant like "
      "scale^-2 (Driscoll and Fornberg 2002). The limit is harmless; only the basis degenerates, "
      "which `double` cannot follow (`flat-limit.csv`).");
  report.data("flat-limit", table);
  report.figure("flat-limit", "Seven equally spaced nodes, without polynomials.",
                {.panels = {panel}, .panel_width = 760, .panel_height = 520});
  // The last system loses about 60 digits.
  if (precision_digits<T>() < 80) return;
  report.score(
      {"Flat limit: gap to the exponent -2", Criterion::below(0.01), Cell::scientific(gap, 2)});
}

}  // namespace
}  // namespace radialis

int main(int argc, char** argv) {
  using namespace radialis;
  Study study({.name = "conditioning",
               .title = "Conditioning: separation, scale, size and sparsity",
               .example = "--quick --precision quad",
               .precision = "100"});
  return study.run(argc, argv, [&]<Real T>(Report& report) {
    ConditioningResults results;
    Progress progress("conditioning", std::ssize(kConditioned) + 1);
    for (const ConditionedKernel& kernel : kConditioned) {
      measure_spectra<T>(kernel.spec, study.quick(), results);
      progress.advance();
    }
    report_spectra(results, precision_digits<T>() >= 60, report);
    report_flat_limit<T>(report);
    report_scale_choice(study.quick(), report);
    report_compact_support(study.quick(), report);
  });
}
