#include "radialis/certify/detail/stencil_shapes.hpp"

#include <map>
#include <numeric>

#include "radialis/certify/detail/lattice.hpp"

namespace radialis::certify::detail {
namespace {

using Offsets = std::vector<std::int64_t>;  ///< From the first node, node after node.

std::vector<int> counting_to(std::size_t count) {
  std::vector<int> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

Placement unmoved(std::size_t dimension, std::size_t size) {
  return {{}, counting_to(dimension), std::vector<int>(dimension, 1), counting_to(size)};
}

/// The offsets after the turn of `placement`, sorted. It sets the placement's order.
Offsets turned(const Offsets& offsets, Placement& placement) {
  const std::size_t d = placement.axes.size();
  const auto coordinate = [&](int node, std::size_t a) {
    return placement.signs[a] * offsets[node * d + placement.axes[a]];
  };
  std::ranges::sort(placement.order, [&](int i, int j) {
    std::size_t a = 0;
    while (a + 1 < d && coordinate(i, a) == coordinate(j, a)) ++a;
    return coordinate(i, a) < coordinate(j, a);
  });
  Offsets sorted;
  for (const int node : placement.order) {
    for (std::size_t a = 0; a < d; ++a) {
      sorted.push_back(coordinate(node, a) - coordinate(placement.order[0], a));
    }
  }
  return sorted;
}

/// Of all turns, the one whose offsets come first in the order of a dictionary.
std::pair<Offsets, Placement> canonical(const Offsets& offsets, std::size_t d) {
  Placement trial = unmoved(d, offsets.size() / d);
  std::pair<Offsets, Placement> best{offsets, trial};
  if (d > 3) return best;
  best.first.clear();
  do {
    for (unsigned flips = 0; flips < 1U << d; ++flips) {
      for (std::size_t a = 0; a < d; ++a) trial.signs[a] = (flips >> a & 1) != 0 ? -1 : 1;
      Offsets key = turned(offsets, trial);
      if (best.first.empty() || key < best.first) best = {std::move(key), trial};
    }
  } while (std::ranges::next_permutation(trial.axes).found);
  return best;
}

}  // namespace

std::vector<Shape> shapes_of(const ExactNodes& nodes,
                             const std::vector<const std::vector<int>*>& stencils) {
  const std::optional<Lattice> lattice = Lattice::exactly(nodes);
  const std::size_t d = nodes[0].size();
  std::map<Offsets, std::vector<int>> translates;  // Off a lattice, by the nodes' numbers.
  for (int t = 0; t < std::ssize(stencils); ++t) {
    const std::vector<int>& stencil = *stencils[t];
    Offsets key;
    if (!lattice) key.assign(stencil.begin(), stencil.end());
    for (std::size_t k = 0; lattice && k < stencil.size(); ++k) {
      for (std::size_t a = 0; a < d; ++a) {
        key.push_back((*lattice)[stencil[k]][a] - (*lattice)[stencil[0]][a]);
      }
    }
    translates[std::move(key)].push_back(t);
  }
  std::map<Offsets, Shape> congruent;
  for (auto& [offsets, members] : translates) {
    auto [key, placement] =
        lattice ? canonical(offsets, d) : std::pair(offsets, unmoved(d, offsets.size()));
    placement.stencils = std::move(members);
    congruent[key].push_back(std::move(placement));
  }
  std::vector<Shape> shapes;
  shapes.reserve(congruent.size());
  for (auto& entry : congruent) shapes.push_back(std::move(entry.second));
  return shapes;
}

}  // namespace radialis::certify::detail
