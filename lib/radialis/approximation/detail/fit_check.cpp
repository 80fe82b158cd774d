#include "radialis/approximation/detail/fit_check.hpp"

#include "radialis/approximation/detail/fit_advice.hpp"
#include "radialis/approximation/detail/predictor.hpp"
#include "radialis/approximation/detail/stencil_tally.hpp"
#include "radialis/approximation/detail/twins.hpp"
#include "radialis/geometry/detail/separation.hpp"

namespace radialis::detail {
namespace {

double median_of(Vector<double> numbers) {
  std::nth_element(numbers.begin(), numbers.begin() + numbers.size() / 2, numbers.end());
  return numbers[numbers.size() / 2];
}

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

Message likeliest(const Advice& advice) {
  return Message("The likeliest cause is that ", advice.cause, ". Try ", advice.remedy);
}

/// Whether points lie beyond the nodes, along the axes that do not wrap.
class Reach {
 public:
  explicit Reach(const FitProblem& problem)
      : axes_(problem.nodes, {axis_ranges(problem.nodes), problem.options.axes.periods}, 1) {
    for (int k = 0; k < axes_.periods().size(); ++k) {
      if (axes_.periods()[k] == 0) open_.push_back(k);
    }
    nodes_ = axes_.flat(problem.nodes).coordinates()(open_, Eigen::all);
  }

  [[nodiscard]] bool outside_box(const Point<double>& x) const {
    constexpr double kSlack = 0.01;  // The nodes span 0 to 1.
    return (place(x).array() < -kSlack).any() || (place(x).array() > 1 + kSlack).any();
  }
  [[nodiscard]] bool outside_hull(const Point<double>& x) const {
    return !open_.empty() && detail::outside_hull(nodes_, place(x));
  }

 private:
  [[nodiscard]] Point<double> place(const Point<double>& x) const {
    return axes_.flat(PointSet<double>::single(x)).coordinates()(open_, 0);
  }

  AxisMap<double> axes_;
  std::vector<int> open_;
  Matrix<double> nodes_;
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
    const Vector<double>& periods = problem_.options.axes.periods;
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
                 !Reach(problem_).outside_hull(problem_.nodes[twins.first] + steps.col(side));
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
        Message(symptom, likeliest(*advice),
                error > 0 ? fmt::format(", which lowers that error to about {:.2g}", error) : ""));
  } else {
    warn_message(Message(symptom, "No option helps, so the values change faster than the nodes ",
                         "resolve, or do not depend on these coordinates. Check ",
                         Remedy{Setting::kCoordinates}, " and ", Remedy{Setting::kValues}));
  }
  return true;
}

/// A node's neighbours along its line predict it well, whatever happens between the lines.
void FitCheck::check_between_lines(const Matrix<double>& points) const {
  if (judged_ || points.cols() == 0) return;
  constexpr Index kSampled = 30;
  const AxisMap<double> axes(problem_.nodes, problem_.options.axes,
                             problem_.options.degree_or_default());
  const auto distances = [&](const PointSet<double>& from, int rank) {
    const PointSet<double> x = axes.bent(axes.flat(from));
    const NeighbourTable near = search_->nearest(x, rank);
    const std::vector<int> last(near.row(rank - 1).begin(), near.row(rank - 1).end());
    return Vector<double>(
        (x.coordinates() - axes.bent(axes.flat(problem_.nodes.subset(last))).coordinates())
            .colwise()
            .norm());
  };
  constexpr int kRank = 5;
  if (problem_.nodes.size() < kRank) return;
  const PointSet<double> some =
      PointSet<double>(points(Eigen::all, some_rows(points.cols(), kSampled)));
  const Vector<double> gaps = distances(some, 1);
  const double spacing = median_of(
      distances(problem_.nodes.subset(some_rows(problem_.nodes.size(), kSampled)), kRank));
  if (!(median_of(gaps) > 3 * spacing)) return;
  const Reach reach(problem_);
  std::vector<int> inside;
  for (int k = 0; k < some.size(); ++k) {
    if (!reach.outside_hull(some[k])) inside.push_back(k);
  }
  if (inside.empty() || !(median_of(gaps(inside)) > 3 * spacing) || judged_.exchange(true)) return;
  FitProblem tested = problem_;
  tested.clearance = median_of(gaps(inside));
  // A ball of nodes is left out of stencils, so a global system need not be factored again.
  if (!tested.options.neighbours) {
    tested.options.neighbours = proxy_neighbours(
        tested.nodes.dimension(), tested.options.degree_or_default(), tested.nodes.size());
  }
  if (const auto left = try_leaving_out(tested, 256)) warn_of_large_errors(*left, tested.clearance);
}

std::optional<Message> FitCheck::advice_at(const Point<double>& x, Index column,
                                           bool beyond) const {
  const std::scoped_lock lock(mutex_);
  const auto [entry, is_new] = advice_.try_emplace({column, beyond});
  if (!is_new) return entry->second;
  // Beyond the nodes a remedy may bring one result back by luck, so it must also help within them.
  if (std::optional<Advice> advice = FitAdviser(problem_, column, x).best(beyond ? 2 : 0.5)) {
    if (has_twins_ && advice->remedy.remedies().front().setting == Setting::kSmoothing)
      advice->cause = "some nodes nearly coincide";
    entry->second = likeliest(*advice);
  }
  return entry->second;
}

void FitCheck::check_results(const Matrix<double>& points, const Matrix<double>& results,
                             const std::function<std::string(Index)>& describe) const {
  if (!warn_of_strays(points, results, describe)) check_between_lines(points);
}

bool FitCheck::warn_of_strays(const Matrix<double>& points, const Matrix<double>& results,
                              const std::function<std::string(Index)>& describe) const {
  struct Stray {
    double excess;
    Index point;
    Index column;
  };
  std::vector<Stray> strays;
  for (Index i = 0; i < results.rows(); ++i) {
    Stray worst{1, i, -1};
    for (Index j = 0; j < results.cols(); ++j) {
      if (const double by = excess(results(i, j), j); by > worst.excess) worst = {by, i, j};
    }
    if (worst.column >= 0) strays.push_back(worst);
  }
  if (strays.empty()) return false;
  std::ranges::stable_sort(strays, std::greater(), &Stray::excess);

  const Reach reach(problem_);
  const DataFitOptions<double>& options = problem_.options;
  const auto clamped = [&](const Stray& stray) {
    const double value = problem_.as_given(results(stray.point, stray.column), stray.column);
    return value < options.least.value_or(value) || value > options.greatest.value_or(value);
  };
  // A grid over the nodes' box has empty corners, where even a good fit strays somewhat.
  constexpr double kCornerExcess = 5;
  const auto excused = [&](const Stray& stray) {
    const bool mild = stray.excess <= kCornerExcess && !reach.outside_box(points.col(stray.point));
    return (mild || clamped(stray)) && reach.outside_hull(points.col(stray.point));
  };
  constexpr Index kMostExamined = 200;
  std::vector<int> examined = some_rows(std::ssize(strays), kMostExamined);
  examined.front() = 0;
  const auto found = std::ranges::find_if_not(examined, [&](int k) { return excused(strays[k]); });
  if (found == examined.end()) return false;

  const Stray& stray = strays[*found];
  const Point<double> x = points.col(stray.point);
  const Index j = stray.column;
  const double low = problem_.as_given(least_[j], j);
  const double high = problem_.as_given(greatest_[j], j);
  // The values are about 1, so a narrow range takes more digits.
  const double range = std::max(greatest_[j] - least_[j], 1e-12);
  const auto shown = [&](double value) {
    return fmt::format("{:.{}g}", problem_.as_given(value, j),
                       4 + static_cast<int>(std::max(0.0, -log10(range))));
  };
  const std::string symptom = fmt::format(
      "at {}{} the fit to {} is {}{}, far outside the data's range of {} to {}. ",
      describe(stray.point),
      strays.size() > 1 ? fmt::format(", one of {} such points,", strays.size()) : "", name(j),
      shown(results(stray.point, j)), clamped(stray) ? " before it is clamped" : "",
      shown(least_[j]), shown(greatest_[j]));
  const bool beyond = reach.outside_hull(x);
  if (const auto advice = advice_at(x, j, beyond)) {
    warn_message(Message(symptom, *advice));
    return true;
  }
  if (clamped(stray)) return false;
  warn_message(
      Message(symptom,
              beyond ? "That point lies beyond the nodes" : "That point lies in a gap of the nodes",
              ", so the fit extrapolates. Add nodes there, or bound the results with ",
              Remedy{Setting::kClamp, fmt::format("{},{}", low, high)}));
  return true;
}

}  // namespace radialis::detail
