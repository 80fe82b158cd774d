#include "radialis/certify/simplices.hpp"

#include <algorithm>
#include <map>

#include "radialis/certify/dense.hpp"

namespace radialis::certify {
namespace {

/// The rows `nodes[i] - origin`.
RationalMatrix edges_from(const ExactPoint& origin, const ExactNodes& nodes,
                          const std::vector<int>& indices) {
  return RationalMatrix(std::ssize(indices), std::ssize(origin),
                        [&](int i, int a) { return nodes[indices[i]][a] - origin[a]; });
}

/// The first `d + 1` nodes that span the space, ascending.
std::vector<int> spanning_nodes(const ExactNodes& nodes) {
  const int d = dimension_of(nodes);
  std::vector<int> chosen{0};
  for (int i = 1; i < std::ssize(nodes) && std::ssize(chosen) <= d; ++i) {
    chosen.push_back(i);
    if (rank(edges_from(nodes[0], nodes, chosen)) + 1 < std::ssize(chosen)) chosen.pop_back();
  }
  require(std::ssize(chosen) > d,
          "the nodes lie on a hyperplane, so their hull has no volume: drop a coordinate, or take "
          "their box as the domain");
  return chosen;
}

std::vector<int> all_but(std::vector<int> indices, int position) {
  indices.erase(indices.begin() + position);
  return indices;
}

}  // namespace

Rational squared_distance(const ExactPoint& x, const ExactPoint& y) {
  require(x.size() == y.size(), "one point has {} coordinates, another {}", x.size(), y.size());
  Rational sum = 0;
  for (std::size_t a = 0; a < x.size(); ++a) {
    const Rational difference = x[a] - y[a];
    sum += difference * difference;
  }
  return sum;
}

int dimension_of(const ExactNodes& points) {
  require(!points.empty() && !points[0].empty(),
          "there are no points, or they have no coordinates");
  for (const ExactPoint& x : points) {
    require(x.size() == points[0].size(), "one point has {} coordinates, another {}",
            points[0].size(), x.size());
  }
  return static_cast<int>(points[0].size());
}

ExactBox ExactBox::around(const ExactNodes& points) {
  const int d = dimension_of(points);
  ExactBox box{points[0], points[0]};
  for (const ExactPoint& x : points) {
    for (int a = 0; a < d; ++a) {
      if (x[a] < box.lower[a]) box.lower[a] = x[a];
      if (x[a] > box.upper[a]) box.upper[a] = x[a];
    }
  }
  return box;
}

ExactPoint ExactBox::centre() const {
  ExactPoint x = lower;
  for (std::size_t a = 0; a < x.size(); ++a) x[a] = (lower[a] + upper[a]) / 2;
  return x;
}

Rational ExactBox::longest_side() const {
  Rational longest = 0;
  for (std::size_t a = 0; a < lower.size(); ++a) longest = std::max(longest, upper[a] - lower[a]);
  return longest;
}

Rational ExactBox::nearest_square(const ExactPoint& x) const {
  ExactPoint y = lower;
  for (std::size_t a = 0; a < y.size(); ++a) y[a] = std::clamp(x.at(a), lower[a], upper[a]);
  return squared_distance(x, y);
}

Rational ExactBox::farthest_square(const ExactPoint& x) const {
  ExactPoint y = lower;
  for (std::size_t a = 0; a < y.size(); ++a) {
    if (x.at(a) - lower[a] < upper[a] - x[a]) y[a] = upper[a];
  }
  return squared_distance(x, y);
}

std::vector<Simplex> triangulate(const ExactBox& box) {
  std::vector<int> axes;
  for (int a = 0; a < dimension_of({box.lower, box.upper}); ++a) {
    require(box.lower[a] <= box.upper[a], "the box is empty along axis {}", a);
    if (box.lower[a] < box.upper[a]) axes.push_back(a);
  }
  std::vector<Simplex> simplices;
  do {
    Simplex& path = simplices.emplace_back(Simplex{box.lower});
    for (const int a : axes) {
      path.push_back(path.back());
      path.back()[a] = box.upper[a];
    }
  } while (std::next_permutation(axes.begin(), axes.end()));
  return simplices;
}

std::vector<Simplex> triangulate_hull(const ExactNodes& nodes) {
  const std::vector<int> first = spanning_nodes(nodes);
  const int d = dimension_of(nodes);
  ExactPoint inside(d);
  for (const int i : first) {
    for (int a = 0; a < d; ++a) inside[a] += nodes[i][a] / (d + 1);
  }
  const auto side = [&](const std::vector<int>& facet, const ExactPoint& x) {
    return determinant(edges_from(x, nodes, facet)).sign();
  };
  std::map<std::vector<int>, int> facets;  // Ascending vertices, and the side of `inside`.
  for (int k = 0; k <= d; ++k) facets[all_but(first, k)] = side(all_but(first, k), inside);

  for (int i = 0; i < std::ssize(nodes); ++i) {
    std::map<std::vector<int>, int> ridges;  // How many of the facets that node i sees have each.
    std::erase_if(facets, [&](const auto& facet) {
      if (side(facet.first, nodes[i]) != -facet.second) return false;
      for (int k = 0; k < d; ++k) ++ridges[all_but(facet.first, k)];
      return true;
    });
    for (const auto& [ridge, count] : ridges) {
      if (count > 1) continue;
      std::vector<int> facet = ridge;
      facet.insert(std::ranges::lower_bound(facet, i), i);
      facets[facet] = side(facet, inside);
    }
  }

  std::vector<Simplex> cones;
  for (const auto& facet : facets) {
    Simplex& cone = cones.emplace_back(Simplex{inside});
    for (const int i : facet.first) cone.push_back(nodes[i]);
  }
  return cones;
}

}  // namespace radialis::certify
