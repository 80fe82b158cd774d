#include "radialis/certify/detail/nearest_nodes.hpp"

#include <flint/ulong_extras.h>
#include <fmt/ranges.h>

#include <numeric>

#include "radialis/certify/detail/arb_matrix.hpp"
#include "radialis/certify/verdict.hpp"

namespace radialis::certify::detail {

Ball squared_distance_of(const std::vector<Ball>& x, const std::vector<Ball>& y) {
  Ball sum, difference;
  for (std::size_t a = 0; a < x.size(); ++a) {
    arb_sub(difference.get(), x[a].get(), y[a].get(), working_bits());
    sum.add_product(difference, difference);
  }
  return sum;
}

NearestNodes::NearestNodes(const ExactNodes& nodes)
    : nodes_(nodes), lattice_(Lattice::near(nodes)), by_first_coordinate_(nodes.size()) {
  std::iota(by_first_coordinate_.begin(), by_first_coordinate_.end(), 0);
  std::ranges::stable_sort(by_first_coordinate_, {}, [&](int j) { return lattice_[j][0]; });
}

std::vector<int> NearestNodes::operator()(const std::vector<Ball>& y, int count) const {
  require(count >= 1 && count <= std::ssize(nodes_), "{} nodes have no {} nearest", nodes_.size(),
          count);
  ExactPoint corner;
  for (const Ball& coordinate : y) {
    require<Undecided>((lattice_.unit() - 2 * radius(coordinate)).positive(),
                       "a point is known too roughly to tell its neighbours: {}",
                       coordinate.text());
    corner.push_back(coordinate.lower());
  }
  const Lattice::Coordinates place = lattice_.place_of(corner);
  // On each axis the lattice moves a node by less than a unit and `y` by less than two.
  const std::int64_t error = 3 * std::ssize(y);

  const double share = static_cast<double>(count) / static_cast<double>(nodes_.size());
  auto reach = static_cast<std::int64_t>(0.7 * Lattice::kMostUnits *
                                         std::pow(share, 1.0 / static_cast<double>(y.size())));
  std::vector<Candidate> near = within(place, reach);
  while (std::ssize(near) < count) near = within(place, reach += reach / 2 + 1);
  std::ranges::nth_element(near, near.begin() + count - 1);
  // So the true distance of the last neighbour is from `last - error` to `last + 1 + error`.
  const auto last = static_cast<std::int64_t>(n_sqrt(near[count - 1].first));
  const std::int64_t inner = std::max<std::int64_t>(last - 2 * error, 0);
  const std::int64_t outer = last + 1 + 2 * error;
  if (outer > reach) near = within(place, outer);

  std::vector<int> chosen, doubtful;
  for (const auto& [square, j] : near) {
    if (square <= outer * outer) (square < inner * inner ? chosen : doubtful).push_back(j);
  }
  doubtful = nearest_of(doubtful, y, count - static_cast<int>(chosen.size()));
  chosen.insert(chosen.end(), doubtful.begin(), doubtful.end());
  std::ranges::sort(chosen);
  return chosen;
}

std::vector<NearestNodes::Candidate> NearestNodes::within(const Lattice::Coordinates& place,
                                                          std::int64_t reach) const {
  std::vector<Candidate> near;
  auto j = std::ranges::lower_bound(by_first_coordinate_, place[0] - reach, {},
                                    [&](int node) { return lattice_[node][0]; });
  const auto limit = static_cast<std::uint64_t>(reach) * reach;
  for (; j != by_first_coordinate_.end() && lattice_[*j][0] <= place[0] + reach; ++j) {
    const std::int64_t square = Lattice::squared_distance(lattice_[*j], place);
    if (static_cast<std::uint64_t>(square) <= limit) near.emplace_back(square, *j);
  }
  return near;
}

std::vector<int> NearestNodes::nearest_of(const std::vector<int>& nodes, const std::vector<Ball>& y,
                                          int count) const {
  if (std::ssize(nodes) == count) return nodes;
  std::vector<std::pair<Ball, int>> squares;
  squares.reserve(nodes.size());
  for (const int j : nodes) {
    squares.emplace_back(squared_distance_of({nodes_[j].begin(), nodes_[j].end()}, y), j);
  }
  std::ranges::sort(squares, [](const auto& a, const auto& b) {
    const int order = arf_cmp(arb_midref(a.first.get()), arb_midref(b.first.get()));
    return order != 0 ? order < 0 : a.second < b.second;
  });
  std::vector<int> nearest;
  for (int in = 0; in < count; ++in) {
    nearest.push_back(squares[in].second);
    for (std::size_t out = count; out < squares.size(); ++out) {
      if ((squares[out].first - squares[in].first).positive()) continue;
      std::vector<double> shown(y.size());
      std::ranges::transform(y, shown.begin(), &Ball::estimate);
      throw Undecided(fmt::format(
          "nodes {} and {} tie for the last place among the neighbours of ({:.6g}), as far as {} "
          "bits can tell",
          squares[in].second, squares[out].second, fmt::join(shown, ", "), working_bits()));
    }
  }
  return nearest;
}

}  // namespace radialis::certify::detail
