// Finds the closest pairs of nodes by branch and bound over pairs of cells.

#include <Eigen/Core>
#include <cmath>
#include <limits>
#include <tuple>

#include "radialis/geometry/detail/kd_tree.hpp"

namespace radialis::detail {
namespace {

class PairSearch {
 public:
  PairSearch(const KdTree& tree, int count, double within)
      : tree_(tree),
        count_(count),
        bound_(std::nextafter(within * within, std::numeric_limits<double>::infinity())) {}

  /// Each half comes first, which leaves a bound that few pairs across the cut can meet.
  void within(int c) {
    const int right = tree_.cells[c].right;
    if (right == 0) return scan(c, c);
    within(c + 1);
    within(right);
    between(c + 1, right);
  }

  [[nodiscard]] std::vector<std::pair<int, int>> closest_first() {
    std::ranges::sort(heap_);
    std::vector<std::pair<int, int>> pairs;
    pairs.reserve(heap_.size());
    for (const auto& [distance, first, second] : heap_) pairs.emplace_back(first, second);
    return pairs;
  }

 private:
  void between(int a, int b) {
    double distance = 0;
    for (int k = 0; k < 2 * tree_.dimension; k += 2) {
      const double gap = std::max(
          {0.0, tree_.box(a)[k] - tree_.box(b)[k + 1], tree_.box(b)[k] - tree_.box(a)[k + 1]});
      distance += gap * gap;
    }
    if (distance >= bound_) return;
    const auto length = [&](int c) {
      return tree_.cells[c].right == 0 ? 0 : tree_.cells[c].end - tree_.cells[c].begin;
    };
    if (length(a) < length(b)) std::swap(a, b);
    if (length(a) == 0) return scan(a, b);
    between(a + 1, b);
    between(tree_.cells[a].right, b);
  }

  void scan(int a, int b) {
    const double* const first_axis = tree_.column(0);
    const int end = tree_.cells[b].end;
    for (int i = tree_.cells[a].begin; i < tree_.cells[a].end && bound_ > 0; ++i) {
      // The first axis alone rules out nearly all, in a loop without a branch.
      const int begin = a == b ? i + 1 : tree_.cells[b].begin;
      if (begin == end) continue;
      const Eigen::Map<const Eigen::ArrayXd> others(first_axis + begin, end - begin);
      if ((others - first_axis[i]).square().minCoeff() >= bound_) continue;
      for (int axis = 0; axis < tree_.dimension; ++axis) x_[axis] = tree_.column(axis)[i];
      for (int j = begin; j < end; ++j) {
        const double distance = tree_.squared_distance(j, x_.data());
        if (distance < bound_) offer(distance, tree_.index(i), tree_.index(j));
      }
    }
  }

  void offer(double distance, int i, int j) {
    heap_.emplace_back(distance, std::min(i, j), std::max(i, j));
    std::ranges::push_heap(heap_);
    if (std::ssize(heap_) > count_) {
      std::ranges::pop_heap(heap_);
      heap_.pop_back();
    }
    if (std::ssize(heap_) == count_) bound_ = std::get<0>(heap_.front());
  }

  const KdTree& tree_;
  int count_;
  double bound_;  ///< Squared.
  std::vector<double> x_ = std::vector<double>(tree_.dimension);
  std::vector<std::tuple<double, int, int>> heap_;
};

}  // namespace

std::vector<std::pair<int, int>> find_closest_pairs(const KdTree& nodes, int count, double within) {
  PairSearch search(nodes, count, within);
  search.within(0);
  return search.closest_first();
}

}  // namespace radialis::detail
