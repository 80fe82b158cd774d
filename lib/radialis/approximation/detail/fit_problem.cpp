#include "radialis/approximation/detail/fit_problem.hpp"

#include "radialis/approximation/detail/predictor.hpp"
#include "radialis/numeric/condition.hpp"

namespace radialis::detail {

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
    const Predictor<double> predictor(problem.nodes, problem.values, problem.options);
    if (digits_left(predictor.condition()) > kDoubtfulDigits) {
      left = problem.clearance > 0 ? predictor.leave_out_within(problem.clearance, most)
                                   : predictor.leave_out(most, false, also);
    }
  } catch (const NumericalFailure&) {
    left.reset();
  } catch (const NotUnisolvent&) {
    left.reset();
  }
  warnings.discard();
  return left && !left->rows.empty() ? left : std::nullopt;
}

}  // namespace radialis::detail
