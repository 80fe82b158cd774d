#include "radialis/approximation/detail/fit_problem.hpp"

#include "radialis/approximation/detail/predictor.hpp"
#include "radialis/numeric/condition.hpp"

namespace radialis::detail {

std::vector<std::size_t> lines_of(const std::vector<int>& rows,
                                  const std::vector<std::size_t>& lines) {
  std::vector<std::size_t> some(lines.empty() ? 0 : rows.size());
  for (std::size_t k = 0; k < some.size(); ++k) some[k] = lines[rows[k]];
  return some;
}

FitProblem FitProblem::subset(const std::vector<int>& rows) const {
  FitProblem some{nodes.subset(rows), values(rows, Eigen::all), options, units};
  some.options.lines = lines_of(rows, options.lines);
  return some;
}

std::optional<LeftOut<double>> try_leaving_out(const FitProblem& problem, Index most,
                                               std::span<const int> also) {
  HeldWarnings warnings;
  std::optional<LeftOut<double>> left;
  try {
    const Predictor<double> predictor(problem.nodes, problem.values, problem.options);
    if (digits_left(predictor.condition()) > kDoubtfulDigits)
      left = predictor.leave_out(most, false, also);
  } catch (const NumericalFailure&) {
    left.reset();
  } catch (const NotUnisolvent&) {
    left.reset();
  }
  warnings.discard();
  return left && !left->rows.empty() ? left : std::nullopt;
}

}  // namespace radialis::detail
