#include "radialis/approximation/detail/fit_check.hpp"

#include "radialis/approximation/detail/fit_advice.hpp"
#include "radialis/approximation/detail/stencil_tally.hpp"
#include "radialis/approximation/detail/survey_outline.hpp"
#include "radialis/approximation/detail/twins.hpp"

namespace radialis::detail {
namespace {

/// The leave-one-out errors of a column, beside those of guessing its mean.
struct Skill {
  Skill(const FitProblem& problem, const LeftOut<double>& left, Index column) {
    const auto count = static_cast<double>(left.rows.size());
    const Vector<double> deviations =
        problem.values.col(column)(left.rows).array() - problem.values.col(column).mean();
    error = left.errors.col(column).norm() / sqrt(count);
    spread = deviations.norm() / sqrt(count);
    relief = (deviations - left.errors.col(column)).norm() / sqrt(count);
    typical_error = median_of(left.errors.col(column).cwiseAbs());
    typical_spread = median_of(deviations.cwiseAbs());
  }

  /// A fit that is all but the mean may beat it by chance. Where a few peaks make up the spread, no
  /// fit predicts them and that is no fault, so the medians must agree too.
  [[nodiscard]] bool useless() const {
    const double share = 3 * relief < spread ? 0.95 : 1;
    const bool peaked = 3 * typical_spread < spread;
    return varies() && error >= share * spread && (!peaked || typical_error >= typical_spread);
  }
  [[nodiscard]] bool varies() const { return spread > 1e-12; }

  double error;
  double spread;
  double relief;  ///< The spread of the predictions.
  double typical_error;
  double typical_spread;
};

}  // namespace

FitCheck::FitCheck(FitProblem problem)
    : problem_(std::move(problem)),
      least_(problem_.values.colwise().minCoeff()),
      greatest_(problem_.values.colwise().maxCoeff()) {}

std::string FitCheck::name(Index column) const {
  if (!problem_.options.value_names.empty()) return problem_.options.value_names[column];
  return least_.size() == 1 ? "the values" : fmt::format("column {}", column);
}

double FitCheck::excess(double value, Index column) const {
  const double range = greatest_[column] - least_[column];
  // Constant data, of about 1, have no range to measure by.
  return std::max(least_[column] - value, value - greatest_[column]) /
         (range > 1e-12 ? range : 0.1);
}

void FitCheck::check_fit(const std::optional<NeighbourSearch>& search,
                         const std::optional<LeftOut<double>>& left, const Probe& probe) {
  // Unequal units make twins of nodes that differ along the short axis alone, so they come first.
  search_ = search ? *search : NeighbourSearch(problem_.bent_nodes());
  judged_ = warn_of_units(left);
  if (judged_) return;
  has_twins_ = warn_of_twins(search_, probe);
  judged_ = has_twins_ || (left && warn_of_large_errors(*left));
}

bool FitCheck::warn_of_units(const std::optional<LeftOut<double>>& left) const {
  const Extents extents(problem_);
  if (extents.ratio < 10 || problem_.options.axes.scales.size() > 0) return false;
  Index column = 0;
  const bool tested = left && !left->rows.empty();
  double worst = tested ? 0 : infinity<double>();
  for (Index j = 0; tested && j < least_.size(); ++j) {
    const Skill skill(problem_, *left, j);
    if (!skill.varies() || skill.error <= worst * skill.spread) continue;
    worst = skill.error / skill.spread;
    column = j;
  }
  constexpr double kTolerable = 0.02, kLeastGain = 3;
  if (worst < kTolerable) return false;
  const std::optional<Advice> advice = FitAdviser(problem_, column).equal_ranges();
  // No survey is a thousand times as long as wide in one unit, so then any gain will do.
  if (!advice || advice->gain < (extents.ratio > 1000 ? 1.1 : kLeastGain)) return false;
  const std::string gain =
      isfinite(advice->gain)
          ? fmt::format(", which cuts the leave-one-out error of {} by a factor of {:.3g}",
                        name(column), advice->gain)
          : "";
  warn_message(
      Message(extents.text, ", and the fit neglects the shorter. Try ", advice->remedy, gain));
  return true;
}

bool FitCheck::warn_of_twins(const std::optional<NeighbourSearch>& search,
                             const Probe& probe) const {
  const std::vector<Twins> all = find_twins(problem_, search);
  const StencilTally unreported;
  constexpr std::size_t kMostProbed = 4;
  for (const Twins& twins : std::span(all).first(std::min(all.size(), kMostProbed))) {
    if (twins.swing < 1) break;
    Point<double> step = problem_.nodes[twins.second] - problem_.nodes[twins.first];
    const Vector<double> periods = problem_.options.axes.wraps();
    for (Index axis = 0; axis < periods.size(); ++axis) {
      if (periods[axis] > 0) step[axis] = std::remainder(step[axis], periods[axis]);
    }
    // Nodes that only a higher precision tells apart need no probe.
    bool swings = problem_.options.smoothing == 0;
    Index column = 0;
    if (twins.gap > 0) {
      step *= twins.spacing / (2 * twins.gap);
      try {
        const Matrix<double> steps = (Matrix<double>(step.size(), 2) << step, -step).finished();
        const Matrix<double> sides = probe(twins.first, steps);
        const auto strays = [&](Index side) {
          // A steep curve changes by its whole range, but leaves it only beyond the nodes.
          return excess(sides(side, column), column) > 0.5 &&
                 !SurveyOutline(problem_).outside_hull(problem_.nodes[twins.first] +
                                                       steps.col(side));
        };
        while (column < sides.cols() && !strays(0) && !strays(1)) ++column;
        swings = column < sides.cols();
      } catch (const NumericalFailure&) {
        swings = true;
      } catch (const NotUnisolvent&) {
        swings = false;
      }
    }
    if (!swings) continue;
    warn_message(Message(twins.text(problem_), ", and differ in ", name(column),
                         ", so near them the fit swings far outside the range of the data. ",
                         "Remove one, or fit between them with ",
                         Remedy{Setting::kSmoothing, "auto"}));
    return true;
  }
  return false;
}

bool FitCheck::warn_of_large_errors(const LeftOut<double>& left, double clearance) const {
  constexpr std::size_t kLeastRows =
      20;  // Of fewer nodes most lie on the rim, and are extrapolated.
  if (left.rows.size() < kLeastRows) return false;
  std::vector<Index> failing;
  for (Index j = 0; j < least_.size(); ++j) {
    if (Skill(problem_, left, j).useless()) failing.push_back(j);
  }
  if (failing.empty()) return false;
  const Index j = failing.front();
  const Skill skill(problem_, left, j);
  const std::string symptom = fmt::format(
      "{}the fit predicts {}{} no better than the mean does: its {} is {:.3g}, and "
      "the spread of the data {:.3g}. ",
      clearance > 0 ? "as far from the nodes as these points lie, " : "", name(j),
      failing.size() > 1 ? fmt::format(" and {} more columns", failing.size() - 1) : "",
      clearance > 0 ? "error on nodes left out that far" : "leave-one-out error",
      problem_.as_given(skill.error, j), problem_.as_given(skill.spread, j));
  FitProblem tested = problem_;
  tested.clearance = clearance;
  constexpr double kLeastGain = 1.1;
  if (const std::optional<Advice> advice = FitAdviser(tested, j).best(kLeastGain)) {
    const double error = problem_.as_given(skill.error / advice->gain, j);
    warn_message(
        Message(symptom, advice->sentences(),
                error > 0 ? fmt::format(", which lowers that error to about {:.2g}", error) : ""));
  } else {
    warn_message(Message(symptom, "No option helps, so the values change faster than the nodes ",
                         "resolve, or do not depend on these coordinates. Check ",
                         Remedy{Setting::kCoordinates}, " and ", Remedy{Setting::kValues}));
  }
  return true;
}

}  // namespace radialis::detail
