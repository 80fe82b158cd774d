#include "radialis/approximation/detail/twins.hpp"

namespace radialis::detail {

std::string Twins::text(const FitProblem& problem) const {
  return fmt::format("{} are {:.2g} apart, where {:.2g} is usual",
                     describe_pair(first, second, problem.options.lines), gap, spacing);
}

std::vector<Twins> find_twins(const FitProblem& problem, const NeighbourSearch& search) {
  const Index n = problem.nodes.size();
  if (n < 3) return {};
  constexpr Index kMostPairs = 1000;
  const auto pairs = search.closest_pairs(static_cast<int>(std::min(n, kMostPairs)));
  const AxisMap<double> axes(problem.nodes, problem.options.axes,
                             problem.options.degree_or_default());
  const auto bent = [&](const std::vector<int>& rows) {
    return axes.bent(axes.flat(problem.nodes.subset(rows)));
  };
  const Vector<double> ranges =
      problem.values.colwise().maxCoeff() - problem.values.colwise().minCoeff();
  std::vector<int> firsts(pairs.size());
  std::ranges::transform(pairs, firsts.begin(), [](const auto& pair) { return pair.first; });
  const PointSet<double> centres = bent(firsts);
  // Past a site that was measured several times over.
  const auto count = static_cast<int>(std::min<Index>(n, 2 * centres.dimension() + 6));
  const NeighbourTable around = search.nearest(centres, count);

  std::vector<Twins> found;
  for (Index k = 0; k < centres.size(); ++k) {
    const auto [first, second] = pairs[k];
    const PointSet<double> others = bent({second, around(count - 1, k)});
    Twins twins{first, second, (others[0] - centres[k]).norm(), (others[1] - centres[k]).norm() / 2,
                0};
    constexpr double kLeastRatio = 15;
    if (!(kLeastRatio * twins.gap < twins.spacing)) continue;
    for (Index j = 0; j < ranges.size(); ++j) {
      const double change = abs(problem.values(first, j) - problem.values(second, j));
      if (change > 0)
        twins.swing = std::max(twins.swing, change / ranges[j] * twins.spacing / twins.gap);
    }
    twins.around.assign(around.col(k).begin(), around.col(k).end());
    found.push_back(std::move(twins));
  }
  std::ranges::stable_sort(found, std::greater(), &Twins::swing);
  return found;
}

}  // namespace radialis::detail
