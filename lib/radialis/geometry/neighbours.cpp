#include "radialis/geometry/neighbours.hpp"

#include <algorithm>
#include <optional>

#include "radialis/geometry/detail/kd_tree.hpp"
#include "radialis/numeric/detail/large_matrix.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis {

class NeighbourSearch::Tree : public detail::KdTree {
 public:
  explicit Tree(const Matrix<double>& points)
      : KdTree(points.data(), static_cast<int>(points.rows()), checked_count(points.cols())) {}

  /// Whether its points are exactly these.
  [[nodiscard]] bool holds(const Matrix<double>& points) const {
    if (points.cols() != size) return false;
    for (int place = 0; place < size; ++place) {
      for (int axis = 0; axis < dimension; ++axis) {
        if (points(axis, index(place)) != column(axis)[place]) return false;
      }
    }
    return true;
  }

  /// Appends the nodes of cell `c` whose squared distance from `x` is at most `bound`.
  void collect(int c, const double* x, double bound, std::vector<int>& found) const {
    if (squared_distance_to_box(c, x) > bound) return;
    const Cell& cell = cells[c];
    if (cell.right != 0) {
      collect(c + 1, x, bound, found);
      collect(cell.right, x, bound, found);
      return;
    }
    for (int place = cell.begin; place < cell.end; ++place) {
      if (squared_distance(place, x) <= bound) found.push_back(index(place));
    }
  }

 private:
  static int checked_count(Index count) {
    // Indices are ints, with room for the padding of a leaf.
    constexpr Index kMost = 2'000'000'000;
    require(count <= kMost, "a search takes at most {} points, not {}", kMost, count);
    return static_cast<int>(count);
  }
};

void NeighbourSearch::build(const Matrix<double>& nodes) {
  require(nodes.cols() > 0, "there are no nodes to search");
  tree_ = std::make_shared<const Tree>(nodes);
}

Index NeighbourSearch::size() const {
  return tree_->size;
}

NeighbourTable NeighbourSearch::nearest_to_columns(const Matrix<double>& targets, int count) const {
  require(targets.rows() == tree_->dimension, "the targets have {} coordinates, the nodes {}",
          targets.rows(), tree_->dimension);
  require(count >= 1 && count <= size(), "cannot find {} neighbours among {} nodes", count, size());
  // Targets go in the order of a tree. An operator's are often the nodes, which have one.
  std::optional<Tree> own;
  const Tree& ordered = tree_->holds(targets) ? *tree_ : own.emplace(targets);
  NeighbourTable table = detail::large_matrix<int>(count, targets.cols());
  parallel_for(targets.cols(), 1024, [&](Index begin, Index end) {
    require(find_nearest(*tree_, ordered, static_cast<int>(begin), static_cast<int>(end), count,
                         table.data()),
            "the squared distances between the points overflow: use smaller coordinates");
  });
  return table;
}

std::vector<int> NeighbourSearch::within_ball(const Vector<double>& centre, double radius) const {
  require(centre.size() == tree_->dimension, "the target has {} coordinates, the nodes {}",
          centre.size(), tree_->dimension);
  require(radius >= 0, "a search radius cannot be {}", radius);
  std::vector<int> found;
  tree_->collect(0, centre.data(), radius * radius, found);
  std::ranges::sort(found);
  return found;
}

std::vector<int> NeighbourSearch::surrounding_nodes(const Vector<double>& target, int count,
                                                    double shadow, int omitted,
                                                    double clearance) const {
  require(target.size() == tree_->dimension, "the target has {} coordinates, the nodes {}",
          target.size(), tree_->dimension);
  require(count >= 1 && count <= size() - (omitted >= 0 ? 1 : 0),
          "cannot find {} neighbours among {} nodes", count, size());
  require(shadow >= 0 && shadow < 1, "a shadow must be at least 0 and below 1, not {}", shadow);
  require(isfinite(target.squaredNorm()),
          "the squared distances between the points overflow: use smaller coordinates");
  return detail::find_surrounding(*tree_, target.data(), count, shadow, omitted, clearance);
}

std::vector<std::pair<int, int>> NeighbourSearch::closest_pairs(int count, double within) const {
  require(count >= 1, "cannot find {} pairs of nodes", count);
  return detail::find_closest_pairs(*tree_, count, within);
}

}  // namespace radialis
