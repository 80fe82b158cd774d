#include "neighbour-search/methods.hpp"

#include <algorithm>

#include "radialis/geometry/delaunay.hpp"
#include "radialis/geometry/neighbours.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis {
namespace {

using Candidate = std::pair<double, int>;

double periodic_distance(const PointSet<double>& a, Index i, const PointSet<double>& b, Index j) {
  const double x = abs(a.coordinates()(0, i) - b.coordinates()(0, j));
  const double y = abs(a.coordinates()(1, i) - b.coordinates()(1, j));
  return sqrt(square(std::min(x, 1 - x)) + square(std::min(y, 1 - y)));
}

std::vector<int> as_set(std::vector<int> indices) {
  std::ranges::sort(indices);
  indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
  return indices;
}

std::vector<int> first_candidates(const std::vector<Candidate>& candidates, int count) {
  std::vector<int> indices(count);
  for (int k = 0; k < count; ++k) indices[k] = candidates[k].second;
  return as_set(std::move(indices));
}

/// The nodes and their images in a margin about the square, with the node that each stands for.
struct PeriodicImages {
  PeriodicImages(const PointSet<double>& nodes, int count) : points(nodes) {
    // A quarter disc of this radius holds `count` + 30 nodes on average.
    const double margin = std::min(1.0, sqrt(4 * (count + 30) / (pi<double>() * nodes.size())));
    std::vector<double> x;
    for (int i = 0; i < nodes.size(); ++i) {
      for (int tile = 0; tile < 9; ++tile) {
        const int column = tile / 3 - 1;
        const std::array image{nodes[i][0] + column, nodes[i][1] + (tile % 3 - 1)};
        if (std::max(abs(image[0] - 0.5), abs(image[1] - 0.5)) > 0.5 + margin) continue;
        x.insert(x.end(), image.begin(), image.end());
        originals.push_back(i);
      }
    }
    points = PointSet<double>(Eigen::Map<Matrix<double>>(x.data(), 2, std::ssize(originals)));
  }

  PointSet<double> points;
  std::vector<int> originals;
};

/// A Delaunay triangulation that finds the triangle of a point by walking towards it.
class WalkedTriangulation {
 public:
  explicit WalkedTriangulation(const PointSet<double>& points)
      : x_(points.coordinates()), triangles_(delaunay_simplices(points)), stars_(points.size()) {
    for (int t = 0; t < triangles_.cols(); ++t) {
      for (const int corner : triangles_.col(t)) stars_[corner].push_back(t);
    }
  }

  /// The triangle that holds `y`, walking from the triangle `t`.
  [[nodiscard]] int locate(const Point<double>& y, int t) const {
    for (int edge = 0; edge < 3; ++edge) {
      const int a = triangles_(edge, t);
      const int b = triangles_((edge + 1) % 3, t);
      if (!is_right_of(y, a, b)) continue;
      const auto across = std::ranges::find_if(
          stars_[a], [&](int u) { return u != t && (triangles_.col(u).array() == b).any(); });
      require<NumericalFailure>(across != stars_[a].end(),
                                "a target lies outside the triangulation");
      t = *across;
      edge = -1;
    }
    return t;
  }

  /// The corners of all triangles that touch the triangle `t`, with repeats.
  [[nodiscard]] std::vector<int> cells_about(int t) const {
    std::vector<int> corners;
    for (const int corner : triangles_.col(t)) {
      for (const int u : stars_[corner]) {
        corners.insert(corners.end(), triangles_.col(u).begin(), triangles_.col(u).end());
      }
    }
    return corners;
  }

 private:
  /// Swapping `a` and `b` swaps the products, so rounding cannot send a walk to and fro.
  [[nodiscard]] bool is_right_of(const Point<double>& y, int a, int b) const {
    return (x_(0, a) - y[0]) * (x_(1, b) - y[1]) < (x_(0, b) - y[0]) * (x_(1, a) - y[1]);
  }

  Matrix<double> x_;
  SimplexTable triangles_;
  std::vector<std::vector<int>> stars_;  ///< The triangles at each point.
};

}  // namespace

FoundNeighbours brute_force_neighbours(const PointSet<double>& nodes,
                                       const PointSet<double>& targets, int count) {
  FoundNeighbours found;
  std::vector<Candidate> all(nodes.size());
  for (Index j = 0; j < targets.size(); ++j) {
    for (int i = 0; i < nodes.size(); ++i) all[i] = {periodic_distance(nodes, i, targets, j), i};
    found.distances += nodes.size();
    std::ranges::partial_sort(all, all.begin() + count);
    found.sets.push_back(first_candidates(all, count));
  }
  return found;
}

FoundNeighbours mielikainen_neighbours(const PointSet<double>& nodes,
                                       const PointSet<double>& targets, int count) {
  const auto n = static_cast<int>(nodes.size());
  FoundNeighbours found;
  // The padding keeps the entries of a row off one line of the cache when n is a power of two.
  Matrix<double> table(n + 8, n);
  for (int first = 0; first < n; first += 64) {
    for (int j = first; j < n; ++j) {
      table(j, j) = 0;
      const int last = std::min(j, first + 64);
      for (int i = first; i < last; ++i) {
        table(i, j) = table(j, i) = periodic_distance(nodes, i, nodes, j);
      }
      found.distances += last - first;
    }
  }
  for (Index j = 0; j < targets.size(); ++j) {
    std::vector<Candidate> best;
    for (int i = 0; i < n; ++i) {
      if (i >= count && table(i, best.back().second) > 2 * best.back().first) continue;
      const Candidate candidate(periodic_distance(nodes, i, targets, j), i);
      ++found.distances;
      best.insert(std::ranges::upper_bound(best, candidate), candidate);
      if (i >= count) best.pop_back();
    }
    found.sets.push_back(first_candidates(best, count));
  }
  return found;
}

FoundNeighbours triangulation_neighbours(const PointSet<double>& nodes,
                                         const PointSet<double>& targets, int /*count*/) {
  const PeriodicImages images(nodes, 0);
  const WalkedTriangulation triangulation(images.points);
  FoundNeighbours found;
  int triangle = 0;
  for (Index j = 0; j < targets.size(); ++j) {
    triangle = triangulation.locate(targets[j], triangle);
    std::vector<int> corners = triangulation.cells_about(triangle);
    for (int& corner : corners) corner = images.originals[corner];
    found.sets.push_back(as_set(std::move(corners)));
  }
  return found;
}

FoundNeighbours tree_neighbours(const PointSet<double>& nodes, const PointSet<double>& targets,
                                int count) {
  const PeriodicImages images(nodes, count);
  // Among few nodes, up to four images of one may be near.
  const int asked = nodes.size() < 16 * count ? 4 * count : count;
  const NeighbourTable table = NeighbourSearch(images.points).nearest(targets, asked);
  FoundNeighbours found;
  for (Index j = 0; j < targets.size(); ++j) {
    std::vector<int> set;
    for (const int image : table.col(j)) {
      const int node = images.originals[image];
      if (std::ssize(set) < count && std::ranges::count(set, node) == 0) set.push_back(node);
    }
    found.sets.push_back(as_set(std::move(set)));
  }
  return found;
}

}  // namespace radialis
