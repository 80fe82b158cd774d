#include "radialis/approximation/detail/fit_problem.hpp"

#include "radialis/approximation/detail/predictor.hpp"
#include "radialis/numeric/condition.hpp"

namespace radialis::detail {
namespace {

bool is_too_large_to_factor(const FitProblem& problem) {
  if (problem.options.neighbours || problem.nodes.size() <= kMostDenseNodes) return false;
  const int degree = problem.options.degree_or_default();
  const AxisMap<double> axes(problem.nodes, problem.options.axes, degree);
  return takes_fast_solver<double>(axes.bent_polynomials(degree), problem.bent_nodes(),
                                   problem.options.global());
}

/// The `kept` nodes stay in the fit, as their errors would hide what they do to it.
LeftOut<double> hold_out(const FitProblem& problem, std::span<const int> kept) {
  const Index n = problem.nodes.size();
  std::vector<int> rows = some_rows(n, n / 20);
  std::erase_if(rows, [&](int row) { return std::ranges::count(kept, row) > 0; });
  std::vector<int> others;
  std::ranges::set_difference(some_rows(n, n), rows, std::back_inserter(others));
  FitProblem rest = problem.subset(others);
  rest.options.solver = GlobalSolver::kFast;
  const Predictor<double> predictor(rest.nodes, rest.values, rest.options, false);
  Matrix<double> errors =
      problem.values(rows, Eigen::all) - predictor.evaluate(problem.nodes.subset(rows));
  return {std::move(rows), std::move(errors), {}};
}

std::optional<LeftOut<double>> leave_out_singly(const FitProblem& problem, Index most,
                                                std::span<const int> also) {
  DataFitOptions<double> options = problem.options;
  if (options.solver == GlobalSolver::kFast) options.solver = GlobalSolver::kDense;
  const Predictor<double> predictor(problem.nodes, problem.values, options);
  if (!(digits_left(predictor.condition()) > kDoubtfulDigits)) return std::nullopt;
  return problem.clearance > 0 ? predictor.leave_out_within(problem.clearance, most)
                               : predictor.leave_out(most, false, also);
}

}  // namespace

PointSet<double> FitProblem::bent_nodes() const {
  const AxisMap<double> axes(nodes, options.axes, options.degree_or_default());
  return axes.bent(axes.flat(nodes));
}

FitProblem FitProblem::subset(const std::vector<int>& rows) const {
  FitProblem some{nodes.subset(rows), values(rows, Eigen::all), options, units, clearance};
  some.options.lines = lines_of(rows, options.lines);
  return some;
}

FitProblem FitProblem::of_means(const Sites& sites) const {
  return {nodes.subset(sites.firsts), sites.means(values), sites.options_for_means(options), units,
          clearance};
}

std::optional<LeftOut<double>> try_leaving_out(const FitProblem& problem, Index most,
                                               std::span<const int> also) {
  // Large stencils get fewer tests, at about the cost of 2,000 on 50 nodes.
  constexpr double kWork = 2.5e8;
  constexpr Index kLeastRows = 100;
  if (const std::optional<int> size = problem.options.neighbours) {
    most = std::min(most, std::max(kLeastRows, static_cast<Index>(kWork / pow(*size, 3))));
  }
  HeldWarnings warnings;
  std::optional<LeftOut<double>> left;
  try {
    left = is_too_large_to_factor(problem) ? hold_out(problem, also)
                                           : leave_out_singly(problem, most, also);
  } catch (const NumericalFailure&) {
    left.reset();
  } catch (const NotUnisolvent&) {
    left.reset();
  }
  warnings.discard();
  return left && !left->rows.empty() ? left : std::nullopt;
}

}  // namespace radialis::detail
