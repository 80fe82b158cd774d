// The same problems in several precisions: the digits kept against the condition number, and the
// cost.

#include "harness/curves.hpp"
#include "harness/digits.hpp"
#include "harness/precision_title.hpp"
#include "harness/processor_time.hpp"
#include "harness/score.hpp"
#include "harness/study.hpp"
#include "precision/thesis_cells.hpp"
#include "problems/rotating_cone.hpp"
#include "problems/scattered_data.hpp"
#include "radialis/approximation/lebesgue.hpp"
#include "radialis/approximation/local_interpolant.hpp"
#include "radialis/kernels/kernel_spec.hpp"
#include "radialis/numeric/condition.hpp"

namespace radialis {
namespace {

struct PrecisionProblem {
  enum class Kind { kFlatKernel, kClosePair, kLaplacian, kCone };
  Kind kind;
  std::string name;
  /// The scale is `2^parameter`; the pair is `10^-parameter` apart; the cone's grid has that side.
  int parameter;
};

/// An answer as decimal text, which carries it from one precision to another.
struct Outcome {
  std::vector<std::string> answer;  ///< Empty if the library refused.
  double log_condition = 0;
  double digits = 0;  ///< `-log10(epsilon)`.
  double seconds = 0;
};

std::vector<PrecisionProblem> precision_problems(bool quick) {
  using Kind = PrecisionProblem::Kind;
  std::vector<PrecisionProblem> problems;
  for (const int e : quick
                         ? std::vector{0, 6}
                         : std::vector{-3, -2, -1, 0, 1, 2, 4, 6, 9, 12, 16, 20, 26, 32, 38, 44}) {
    problems.push_back({Kind::kFlatKernel, "flat Gaussian", e});
  }
  for (const int e : quick ? std::vector{4} : std::vector{2, 4, 6, 10, 14, 22, 34, 46, 66, 90}) {
    problems.push_back({Kind::kClosePair, "close pair", e});
  }
  problems.push_back({Kind::kLaplacian, "Laplacian stencil", 3});
  problems.push_back({Kind::kCone, "rotating cone", quick ? 6 : 15});
  return problems;
}

/// The answer, and the condition estimate of the systems behind it.
template <Real T>
std::pair<Matrix<T>, T> solve_problem(const PrecisionProblem& problem) {
  using Kind = PrecisionProblem::Kind;
  if (problem.kind == Kind::kCone) {
    const RotatingCone<T> cone;
    const SemiLagrangian<T> scheme(thesis_grid<T>(problem.parameter), cone.equation);
    return {scheme.advance(sample(cone.initial, scheme.nodes()), T(1) / 100, cone.end_time),
            stencil_condition(Stencils<T>(scheme.nodes()), scheme.nodes(), 4)};
  }
  if (problem.kind == Kind::kLaplacian) {
    const auto nodes = grid_nodes(Box<T>::cube(2, -1, 1), {3, 3});
    const LagrangeBasis<T> basis(nodes, {polyharmonic<T>(3), 2});
    return {basis.evaluate(nodes.slice(4, 5), DifferentialOperator<T>::laplacian(2)),
            basis.system().condition()};
  }
  PointSet<T> nodes = halton_nodes(Box<T>::cube(2, -1, 1), 30);
  InterpolantOptions<T> options;
  if (problem.kind == Kind::kFlatKernel) {
    options.kernel = parse_kernel<T>("gaussian").with_scale(ldexp(T(1), problem.parameter));
  } else {
    nodes = nodes.joined(PointSet<T>{{0, 0}, {integer_power(T(10), -problem.parameter), 0}});
  }
  const GramSystem<T> system(nodes, options.kernel);
  return {system.weights(random_nodes(Box<T>::cube(2, -1, 1), 4)), system.condition()};
}

Outcome solve_in(const Precision& precision, const PrecisionProblem& problem) {
  return with_precision(precision, [&]<Real T>() {
    Outcome outcome{.digits = digits_left(T(1))};
    try {
      std::pair<Matrix<T>, T> solved;
      outcome.seconds = processor_seconds([&] { solved = solve_problem<T>(problem); });
      const auto& [answer, condition] = solved;
      outcome.log_condition = to_double<T>(log10(condition));
      for (const T& x : answer.reshaped()) outcome.answer.push_back(to_string(x));
    } catch (const SingularMatrix&) {
      outcome.answer.clear();
    }
    return outcome;
  });
}

/// `-log10` of the error relative to the largest entry, at most the digits of the precision.
double digits_kept(const Outcome& outcome, const Outcome& reference, int reference_digits) {
  return smaller(outcome.digits,
                 agreeing_digits(outcome.answer, reference.answer, reference_digits));
}

struct PrecisionFindings {
  /// Adds a point to a precision's curve, and with its first the line of the prediction.
  void plot(const PrecisionProblem& problem, const Precision& precision, int colour,
            double log_condition, double kept, double digits) {
    Panel& panel = panel_of(figure, {.title = problem.kind == PrecisionProblem::Kind::kFlatKernel
                                                  ? "A Gaussian of growing scale"
                                                  : "Two nodes that close in",
                                     .x = {"log₁₀ of the condition estimate", false, 0},
                                     .y = {"digits kept", false, 0}});
    Series& curve = curve_of(panel, precision_title(precision), Series::Style::kPoints);
    curve.colour = colour;
    curve.add(log_condition, kept);
    if (curve.x.size() > 1) return;
    panel.x.max = panel.y.max = std::max(panel.x.max.value_or(0), 1.05 * digits);
    panel.series.push_back({"", Series::Style::kDashed, colour, {0, digits}, {digits, 0}});
  }

  void write(int reference_digits, Report& report) const {
    report.heading("Digits kept");
    report.text(fmt::format(
        "Each answer is compared with the same computation in {} digits. A precision should keep "
        "its own digits, less the logarithm of the condition estimate; where that leaves none, the "
        "library should refuse. The first two problems are Lagrange bases on 30 Halton nodes: for "
        "a Gaussian of growing scale, and for the thin-plate spline with two more nodes that close "
        "in on each other. `runs.csv` has every case.",
        reference_digits));
    report.data("runs", runs);
    report.figure("digits",
                  "Each point is a problem that was solved, and the dashed line of its colour is "
                  "the prediction. Refused problems have no point.",
                  figure);
    report.heading("Cost");
    report.table("cost",
                 "The problems are a 3 by 3 stencil, and one turn of the cone of Hunt (2005), "
                 "Table 4.1, with 20 "
                 "neighbours. Seconds are processor time. Ratios are to the first precision, and "
                 "depend on the machine. The cone takes the vectorised solver up to 132 digits.",
                 cost);
    report.score({"Digits kept, less those that the condition estimate promises",
                  Criterion::at_least(-1), Cell::fixed(shortfall)});
    report.score({"Fewest digits kept by an answer that was not refused", Criterion::above(0),
                  Cell::fixed(fewest)});
    if (refused == -infinity<double>()) return;
    report.score({"Most digits that a refused problem could have promised", Criterion::below(1),
                  Cell::fixed(refused)});
  }

  Table runs{
      {"problem", "parameter", "precision", "log10 condition", "predicted", "kept", "seconds"}};
  Table cost{{"problem", "precision", "predicted", "kept", "seconds", "ratio"}};
  Figure figure{.shared_legend = true};
  double shortfall = infinity<double>();
  double fewest = infinity<double>();
  double refused = -infinity<double>();
};

void run_precisions(const std::vector<Precision>& precisions, bool quick, Report& report) {
  int reference_digits = quick ? 60 : 220;
  for (const Precision& each : precisions) {
    reference_digits = larger(reference_digits, each.digits + 20);
  }
  const Precision finest{Precision::Kind::kMpfr, reference_digits};
  const std::vector<PrecisionProblem> problems = precision_problems(quick);
  PrecisionFindings findings;
  Progress progress("precision", std::ssize(problems));
  for (const PrecisionProblem& problem : problems) {
    const Outcome reference = solve_in(finest, problem);
    require<NumericalFailure>(!reference.answer.empty(), "the reference for the {} failed",
                              problem.name);
    const bool swept = problem.kind < PrecisionProblem::Kind::kLaplacian;
    double first_seconds = 0;
    for (const Precision& precision : precisions) {
      Outcome outcome = solve_in(precision, problem);
      // A first run pays for cold caches, which matters only if it is short.
      for (int repeat = 0; repeat < 3 && !swept && outcome.seconds < 0.05; ++repeat) {
        outcome.seconds = smaller(outcome.seconds, solve_in(precision, problem).seconds);
      }
      const double predicted = outcome.digits - reference.log_condition;
      const bool solved = !outcome.answer.empty();
      const double kept = solved ? digits_kept(outcome, reference, reference_digits) : 0;
      findings.runs.add({problem.name, problem.parameter, precision.name(), reference.log_condition,
                         predicted, solved ? Cell(kept) : Cell("refused"),
                         solved ? Cell(outcome.seconds) : Cell("")});
      if (!solved) {
        findings.refused = larger(findings.refused, predicted);
        continue;
      }
      findings.shortfall = smaller(findings.shortfall, kept - predicted);
      findings.fewest = smaller(findings.fewest, kept);
      if (first_seconds == 0) first_seconds = outcome.seconds;
      if (swept) {
        findings.plot(problem, precision, static_cast<int>(&precision - precisions.data()),
                      reference.log_condition, kept, outcome.digits);
      } else {
        findings.cost.add({problem.name, precision.name(), Cell::fixed(predicted, 1),
                           Cell::fixed(kept, 1), Cell::scientific(outcome.seconds, 2),
                           Cell::fixed(outcome.seconds / first_seconds, 0)});
      }
    }
    progress.advance();
  }
  findings.write(reference_digits, report);
}

}  // namespace
}  // namespace radialis

int main(int argc, char** argv) {
  using namespace radialis;
  Study study({.name = "precision",
               .title = "Precision: digits kept against the condition number, and the cost",
               .example = "--precisions double,quad,500"});
  std::vector<std::string> names{"double", "quad", "50", "100", "200"};
  study.case_option("--precisions", names, "The precisions to compare");
  return study.run_plain(argc, argv, [&](Report& report) {
    if (!study.given("--precisions")) {
      if (study.quick()) names.resize(3);
      if (study.precision() != Precision()) names = {"double", study.precision().name()};
    }
    std::vector<Precision> precisions;
    precisions.reserve(names.size());
    for (const std::string& name : names) precisions.push_back(Precision::parse(name));
    run_precisions(precisions, study.quick(), report);
    if (!study.given("--precisions") && study.precision() == Precision()) {
      report_thesis_cells(study.quick(), report);
    }
  });
}
