#include "radialis/approximation/detail/twins.hpp"

#include "radialis/approximation/detail/node_reach.hpp"
#include "radialis/numeric/detail/some_rows.hpp"

namespace radialis::detail {

std::string Twins::text(const FitProblem& problem) const {
  return fmt::format("{} are {:.2g} apart, where {:.2g} is usual",
                     describe_pair(first, second, problem.options.lines), gap, spacing);
}

std::vector<Twins> find_twins(const FitProblem& problem,
                              const std::optional<NeighbourSearch>& made) {
  const Index n = problem.nodes.size();
  if (n < 3) return {};
  const PointSet<double> x = problem.bent_nodes();
  const NeighbourSearch search = made ? *made : NeighbourSearch(x);
  constexpr Index kSampled = 100, kMostPairs = 1000;
  const double widest = Surroundings(search, x, some_rows(n, kSampled)).spacings.maxCoeff();
  const auto pairs =
      search.closest_pairs(static_cast<int>(std::min(n, kMostPairs)), widest / kTwinRatio);
  std::vector<int> firsts(pairs.size());
  std::ranges::transform(pairs, firsts.begin(), [](const auto& pair) { return pair.first; });
  const Surroundings around(search, x, firsts);
  const Vector<double> ranges =
      problem.values.colwise().maxCoeff() - problem.values.colwise().minCoeff();

  std::vector<Twins> found;
  for (Index k = 0; k < std::ssize(pairs); ++k) {
    const auto [first, second] = pairs[k];
    Twins twins{first, second, (x[first] - x[second]).norm(), around.spacings[k], 0};
    if (!(kTwinRatio * twins.gap < twins.spacing)) continue;
    for (Index j = 0; j < ranges.size(); ++j) {
      const double change = abs(problem.values(first, j) - problem.values(second, j));
      if (change > 0)
        twins.swing = std::max(twins.swing, change / ranges[j] * twins.spacing / twins.gap);
    }
    twins.around.assign(around.nearest.col(k).begin(), around.nearest.col(k).end());
    found.push_back(std::move(twins));
  }
  std::ranges::stable_sort(found, std::greater(), &Twins::swing);
  return found;
}

}  // namespace radialis::detail
