#include "radialis/certify/maximise.hpp"

#include <map>
#include <numeric>

#include "radialis/numeric/error.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::certify {
namespace {

struct SearchCell {
  Simplex vertices;
  std::vector<int> relevant;
  double share = 0;  ///< Of the domain, if its simplices count alike.
};

/// Cuts `cell` across its longest edge, and returns the other half.
SearchCell split(SearchCell& cell) {
  const Simplex& v = cell.vertices;
  std::pair<std::size_t, std::size_t> edge{0, 0};
  Rational longest = 0;
  for (std::size_t i = 0; i < v.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const Rational length = squared_distance(v[i], v[j]);
      if (length <= longest) continue;
      longest = length;
      edge = {i, j};
    }
  }
  const ExactPoint middle = ExactBox::around({v[edge.first], v[edge.second]}).centre();
  cell.share /= 2;
  SearchCell other = cell;
  cell.vertices[edge.first] = middle;
  other.vertices[edge.second] = middle;
  return other;
}

/// A guess: half for the part of the domain that is ruled out, and half for the digits that are
/// won.
template <std::ranges::range Cells>
double share_done(const Cells& open, const Rational& best, const SearchLimits& limits) {
  if (open.empty()) return 1;
  double left = 0;
  for (const auto& cell : open) left += cell.second.share;
  const double gap = (Ball(open.begin()->first - best) / abs(best)).estimate();
  const double digits = gap < 1 ? std::log(gap) / std::log(limits.tolerance / 2) : 0;
  return std::clamp((1 - left + digits) / 2, 0.0, 1.0);
}

}  // namespace

Maximum maximise(const CellMaximum& on_cell, const std::vector<Simplex>& domain,
                 const SearchLimits& limits, int count) {
  require(!domain.empty(), "the domain is empty");
  require(limits.tolerance >= 1e-12 && limits.tolerance <= 1,
          "the tolerance must be from 1e-12 to 1, not {}", limits.tolerance);
  constexpr std::size_t kBatch = 8;  // Work for several threads; more would split cells in vain.
  // The margin leaves room for rounding the bounds outwards.
  const Rational tolerance = Rational(limits.tolerance) * 99 / 100;

  std::vector<int> everything(count);
  std::iota(everything.begin(), everything.end(), 0);
  std::vector<SearchCell> batch;
  batch.reserve(domain.size());
  for (const Simplex& simplex : domain) {
    batch.push_back({simplex, everything, 1 / static_cast<double>(domain.size())});
  }

  std::multimap<Rational, SearchCell, std::greater<>> open;  // By upper bound.
  std::optional<Rational> best;
  const auto settled = [&] {
    return open.empty() || open.begin()->first - *best <= tolerance * abs(*best);
  };
  Maximum result;
  constexpr int kBatchesPerReport = 64;
  for (int round = 0; !batch.empty(); ++round) {
    // After the domain's own simplices, each task cuts a cell and takes both halves.
    const std::size_t tasks = batch.size();
    if (round > 0) batch.resize(2 * tasks);
    std::vector<Ball> values(batch.size());
    parallel_for(static_cast<std::ptrdiff_t>(tasks), 1,
                 [&](std::ptrdiff_t task, std::ptrdiff_t /*end*/) {
                   if (round > 0) batch[tasks + task] = split(batch[task]);
                   for (std::size_t k = task; k < batch.size(); k += tasks) {
                     values[k] = on_cell(batch[k].vertices, batch[k].relevant);
                   }
                 });
    for (std::size_t k = 0; k < batch.size(); ++k) {
      if (!best || values[k].lower() > *best) best = values[k].lower();
      open.emplace(values[k].upper(), std::move(batch[k]));
    }
    open.erase(open.lower_bound(*best), open.end());
    result.cells += static_cast<int>(batch.size());
    batch.clear();
    if (limits.progress && round % kBatchesPerReport == 0) {
      limits.progress(share_done(open, *best, limits));
    }
    while (result.cells < limits.max_cells && batch.size() < kBatch && !settled()) {
      batch.push_back(std::move(open.extract(open.begin()).mapped()));
    }
  }
  result.converged = settled();
  result.value = hull(*best, open.empty() ? *best : open.begin()->first);
  return result;
}

Maximum fill_distance(const ExactNodes& nodes, const std::vector<Simplex>& domain,
                      const SearchLimits& limits) {
  dimension_of(nodes);
  const auto on_cell = [&](const Simplex& cell, std::vector<int>& near) {
    // The distance to one node is convex, so it is largest at a vertex.
    std::vector<Rational> nearest(cell.size());
    Rational upper;
    for (const int j : near) {
      Rational farthest = 0;
      for (std::size_t v = 0; v < cell.size(); ++v) {
        const Rational s = squared_distance(cell[v], nodes[j]);
        if (j == near[0] || s < nearest[v]) nearest[v] = s;
        if (s > farthest) farthest = s;
      }
      if (j == near[0] || farthest < upper) upper = farthest;
    }
    const ExactBox box = ExactBox::around(cell);
    std::erase_if(near, [&](int j) { return box.nearest_square(nodes[j]) > upper; });
    return hull(sqrt(Ball(std::ranges::max(nearest))), sqrt(Ball(upper)));
  };
  return maximise(on_cell, domain, limits, static_cast<int>(nodes.size()));
}

Ball separation(const ExactNodes& nodes) {
  require(nodes.size() >= 2, "a separation needs at least two nodes, not {}", nodes.size());
  Rational least = squared_distance(nodes[0], nodes[1]);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      least = std::min(least, squared_distance(nodes[i], nodes[j]));
      require(least > 0, "nodes {} and {} coincide: remove one", j, i);
    }
  }
  return sqrt(Ball(least)) / 2;
}

}  // namespace radialis::certify
