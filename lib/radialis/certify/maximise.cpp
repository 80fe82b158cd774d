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
};

void append_halves(const SearchCell& cell, std::vector<SearchCell>& cells) {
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
  for (const std::size_t end : {edge.first, edge.second}) {
    cells.push_back(cell);
    cells.back().vertices[end] = middle;
  }
}

}  // namespace

Maximum maximise(const CellMaximum& on_cell, const std::vector<Simplex>& domain,
                 const SearchLimits& limits, int count) {
  require(!domain.empty(), "the domain is empty");
  require(limits.tolerance >= 1e-12 && limits.tolerance <= 1,
          "the tolerance must be from 1e-12 to 1, not {}", limits.tolerance);
  constexpr std::size_t kBatch = 16;  // Work for several threads; more would split cells in vain.
  // The margin leaves room for rounding the bounds outwards.
  const Rational tolerance = Rational(limits.tolerance) * 99 / 100;

  std::vector<int> everything(count);
  std::iota(everything.begin(), everything.end(), 0);
  std::vector<SearchCell> batch;
  batch.reserve(domain.size());
  for (const Simplex& simplex : domain) batch.push_back({simplex, everything});

  std::multimap<Rational, SearchCell, std::greater<>> open;  // By upper bound.
  std::optional<Rational> best;
  const auto settled = [&] {
    return open.empty() || open.begin()->first - *best <= tolerance * abs(*best);
  };
  Maximum result;
  while (!batch.empty()) {
    std::vector<Ball> values(batch.size());
    parallel_for(std::ssize(batch), 1, [&](std::ptrdiff_t begin, std::ptrdiff_t end) {
      for (auto k = begin; k < end; ++k) values[k] = on_cell(batch[k].vertices, batch[k].relevant);
    });
    for (std::size_t k = 0; k < batch.size(); ++k) {
      if (!best || values[k].lower() > *best) best = values[k].lower();
      open.emplace(values[k].upper(), std::move(batch[k]));
    }
    open.erase(open.lower_bound(*best), open.end());
    result.cells += static_cast<int>(batch.size());
    batch.clear();
    while (result.cells < limits.max_cells && batch.size() < kBatch && !settled()) {
      append_halves(open.extract(open.begin()).mapped(), batch);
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
