#include "radialis/geometry/detail/maximin_order.hpp"

#include <algorithm>

namespace radialis::detail {
namespace {

/// A k-d tree in which each node knows its point farthest from those taken. Taking a point then
/// visits only the nodes that are closer to it than that.
class FarthestPoints {
 public:
  struct Entry {
    Eigen::Array3d x = Eigen::Array3d::Zero();
    double gap = infinity<double>();  ///< Squared; negative once it is taken.
    int index = 0;
  };

  explicit FarthestPoints(const PointSet<double>& points) : entries_(points.size()) {
    for (int i = 0; i < points.size(); ++i) {
      entries_[i].x.head(points.dimension()) = points[i];
      entries_[i].index = i;
    }
    build(0, static_cast<int>(points.size()));
  }

  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  [[nodiscard]] int farthest() const { return nodes_[0].farthest; }

  void take(int entry) {
    entries_[entry].gap = -1;
    update(0, entries_[entry].x);
  }

 private:
  struct Node {
    Eigen::Array3d lower;
    Eigen::Array3d upper;
    double gap;
    int farthest;
    int begin;
    int end;
    int second_child;  ///< The first follows its parent. A leaf has 0.
  };

  void build(int begin, int end) {
    constexpr int kLeafSize = 24;
    Node node{entries_[begin].x, entries_[begin].x, infinity<double>(), begin, begin, end, 0};
    for (int i = begin; i < end; ++i) {
      node.lower = node.lower.min(entries_[i].x);
      node.upper = node.upper.max(entries_[i].x);
    }
    const std::size_t own = nodes_.size();
    nodes_.push_back(node);
    if (end - begin <= kLeafSize) return;
    Index axis = 0;
    (node.upper - node.lower).maxCoeff(&axis);
    const int middle = begin + (end - begin) / 2;
    std::nth_element(entries_.begin() + begin, entries_.begin() + middle, entries_.begin() + end,
                     [axis](const Entry& a, const Entry& b) { return a.x[axis] < b.x[axis]; });
    build(begin, middle);
    nodes_[own].second_child = static_cast<int>(nodes_.size());
    build(middle, end);
  }

  void update(int k, const Eigen::Array3d& x) {
    Node& node = nodes_[k];
    if ((node.lower - x).max(x - node.upper).max(0).square().sum() > node.gap) return;
    if (node.second_child > 0) {
      update(k + 1, x);
      update(node.second_child, x);
      const Node& first = nodes_[k + 1];
      const Node& second = nodes_[node.second_child];
      const Node& wider = second.gap > first.gap ? second : first;
      node.gap = wider.gap;
      node.farthest = wider.farthest;
      return;
    }
    node.gap = -1;
    for (int i = node.begin; i < node.end; ++i) {
      Entry& entry = entries_[i];
      entry.gap = std::min(entry.gap, (entry.x - x).square().sum());
      if (entry.gap <= node.gap) continue;
      node.gap = entry.gap;
      node.farthest = i;
    }
  }

  std::vector<Entry> entries_;
  std::vector<Node> nodes_;
};

}  // namespace

MaximinOrder::MaximinOrder(const PointSet<double>& points, std::span<const int> first) {
  if (points.size() == 0) return;
  FarthestPoints tree(points);
  const std::vector<FarthestPoints::Entry>& entries = tree.entries();
  const auto list = [&](const FarthestPoints::Entry& entry) {
    order.push_back(entry.index);
    gaps.push_back(sqrt(entry.gap));
  };
  const auto take = [&](int entry) {
    list(entries[entry]);
    tree.take(entry);
  };
  constexpr std::array kOrigin{0};
  for (const int index : first.empty() ? std::span<const int>(kOrigin) : first) {
    take(static_cast<int>(std::ranges::find(entries, index, &FarthestPoints::Entry::index) -
                          entries.begin()));
  }
  while (std::ssize(order) < points.size() && entries[tree.farthest()].gap > 0) {
    take(tree.farthest());
  }
  for (const FarthestPoints::Entry& entry : entries) {
    if (entry.gap == 0) list(entry);  // It repeats an earlier point.
  }
}

}  // namespace radialis::detail
