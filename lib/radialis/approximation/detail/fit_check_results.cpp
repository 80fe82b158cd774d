// The members of `FitCheck` that depend on the points at which a fit is evaluated.

#include "radialis/approximation/detail/fit_advice.hpp"
#include "radialis/approximation/detail/fit_check.hpp"
#include "radialis/approximation/detail/predictor.hpp"
#include "radialis/approximation/detail/survey_outline.hpp"

namespace radialis::detail {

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
  const SurveyOutline outline(problem_);
  std::vector<int> inside;
  for (int k = 0; k < some.size(); ++k) {
    if (!outline.outside_hull(some[k])) inside.push_back(k);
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
    entry->second = advice->sentences();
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

  const SurveyOutline outline(problem_);
  const DataFitOptions<double>& options = problem_.options;
  const auto clamped = [&](const Stray& stray) {
    const double value = problem_.as_given(results(stray.point, stray.column), stray.column);
    return value < options.least.value_or(value) || value > options.greatest.value_or(value);
  };
  // A grid over the nodes' box has empty corners, where even a good fit strays somewhat.
  constexpr double kCornerExcess = 5;
  const auto excused = [&](const Stray& stray) {
    const bool mild =
        stray.excess <= kCornerExcess && !outline.outside_box(points.col(stray.point));
    return (mild || clamped(stray)) && outline.outside_hull(points.col(stray.point));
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
  const bool beyond = outline.outside_hull(x);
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
