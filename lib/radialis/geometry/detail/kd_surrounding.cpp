// Finds nodes that surround a point: a best-first walk that skips whole cells in a shadow.

#include <queue>
#include <tuple>

#include "radialis/geometry/detail/kd_tree.hpp"

namespace radialis::detail {
namespace {

class SurroundingWalk {
 public:
  SurroundingWalk(const KdTree& tree, const double* target, int omitted, double clearance)
      : tree_(tree),
        target_(target),
        omitted_(omitted),
        squared_clearance_(clearance * clearance) {}

  [[nodiscard]] int size() const { return static_cast<int>(taken_.size()); }

  /// Takes the nodes outside all shadows, nearest first, until there are `count`.
  void take(int count, double shadow) {
    squared_shadow_ = shadow * shadow;
    queue_ = {};
    offer_cell(0);
    while (!queue_.empty() && size() < count) {
      const Entry next = queue_.top();
      queue_.pop();
      if (next.node == kCell) {
        open(next);
      } else if (!shaded(next.place, next.distance, next.checked)) {
        taken_.emplace_back(next.distance, next.node);
        for (int axis = 0; axis < tree_.dimension; ++axis) {
          coordinates_.push_back(tree_.column(axis)[next.place]);
        }
      }
    }
  }

  [[nodiscard]] std::vector<int> nearest_first() {
    std::ranges::sort(taken_);
    std::vector<int> nodes(taken_.size());
    std::ranges::transform(taken_, nodes.begin(), [](const auto& each) { return each.second; });
    return nodes;
  }

 private:
  static constexpr int kCell = -1;  ///< Before all nodes, so that ties go to the lower index.

  struct Entry {
    double distance;  ///< Squared.
    int node;
    int place;    ///< Or the number of the cell.
    int checked;  ///< The shadows of this many nodes are known to miss it.

    bool operator<(const Entry& other) const {
      return std::tie(distance, node) > std::tie(other.distance, other.node);
    }
  };

  [[nodiscard]] const double* taken_point(int k) const {
    return &coordinates_[static_cast<std::size_t>(k) * tree_.dimension];
  }

  /// The latest nodes first, whose shadows are the widest.
  [[nodiscard]] bool shaded(int place, double distance, int checked) const {
    for (int k = size() - 1; k >= checked; --k) {
      if (tree_.squared_distance(place, taken_point(k)) < squared_shadow_ * distance) return true;
      if (taken_[k].second == tree_.index(place)) return true;
    }
    return false;
  }

  [[nodiscard]] bool shaded_whole(int cell, double distance) const {
    const double* box = tree_.box(cell);
    for (int k = size() - 1; k >= 0; --k) {
      double farthest = 0;
      for (int axis = 0; axis < tree_.dimension; ++axis) {
        const double x = taken_point(k)[axis];
        const double gap = std::max(x - box[2 * axis], box[2 * axis + 1] - x);
        farthest += gap * gap;
      }
      if (farthest < squared_shadow_ * distance) return true;
    }
    return false;
  }

  void offer_cell(int cell) {
    queue_.push({tree_.squared_distance_to_box(cell, target_), kCell, cell, 0});
  }

  void open(const Entry& entry) {
    if (shaded_whole(entry.place, entry.distance)) return;
    const KdTree::Cell& cell = tree_.cells[entry.place];
    if (cell.right != 0) {
      offer_cell(entry.place + 1);
      offer_cell(cell.right);
      return;
    }
    for (int place = cell.begin; place < cell.end; ++place) {
      const double distance = tree_.squared_distance(place, target_);
      if (tree_.index(place) == omitted_ || distance < squared_clearance_) continue;
      if (shaded(place, distance, 0)) continue;
      queue_.push({distance, tree_.index(place), place, size()});
    }
  }

  const KdTree& tree_;
  const double* target_;
  int omitted_;
  double squared_clearance_;
  double squared_shadow_ = 0;
  std::priority_queue<Entry> queue_;
  std::vector<std::pair<double, int>> taken_;
  std::vector<double> coordinates_;  ///< Of the nodes taken.
};

}  // namespace

std::vector<int> find_surrounding(const KdTree& nodes, const double* target, int count,
                                  double shadow, int omitted, double clearance) {
  SurroundingWalk walk(nodes, target, omitted, clearance);
  // Shadows narrower than this hide little but twins, which a last pass takes if it must.
  constexpr double kNarrowest = 1.0 / 64;
  for (; walk.size() < count && shadow >= kNarrowest; shadow /= 2) walk.take(count, shadow);
  if (walk.size() < count) walk.take(count, 0);
  return walk.nearest_first();
}

}  // namespace radialis::detail
