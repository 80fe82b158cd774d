#include "radialis/geometry/neighbours.hpp"

#include <algorithm>
#include <nanoflann.hpp>

#include "radialis/numeric/error.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis {
namespace {

/// Keeps the `count` least pairs of squared distance and index within a bound.
class NearestPairs {
 public:
  NearestPairs(std::size_t count, double bound) : count_(count), bound_(bound) {}

  bool addPoint(double distance, int index) {
    const std::pair entry(distance, index);
    if (distance > bound_) return true;
    pairs.insert(std::upper_bound(pairs.begin(), pairs.end(), entry), entry);
    if (pairs.size() > count_) pairs.pop_back();
    if (full()) bound_ = pairs.back().first;
    return true;
  }
  // nanoflann drops what is not strictly nearer, and rounds its bounds; ties must get through.
  [[nodiscard]] double worstDist() const { return bound_ * (1 + 1e-12) + 1e-300; }
  [[nodiscard]] bool full() const { return pairs.size() == count_; }

  std::vector<std::pair<double, int>> pairs;

 private:
  std::size_t count_;
  double bound_;
};

}  // namespace

class NeighbourSearch::Tree {
 public:
  explicit Tree(Matrix<double> points)
      : nodes(std::move(points)), index(static_cast<int>(nodes.rows()), *this) {}

  [[nodiscard]] std::size_t kdtree_get_point_count() const { return nodes.cols(); }
  [[nodiscard]] double kdtree_get_pt(Index i, Index axis) const { return nodes(axis, i); }
  template <class Bounds>
  bool kdtree_get_bbox(Bounds& /*unused*/) const {
    return false;
  }

  Matrix<double> nodes;
  nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Tree>, Tree> index;
};

void NeighbourSearch::build(const Matrix<double>& nodes) {
  require(nodes.cols() > 0, "there are no nodes to search");
  tree_ = std::make_shared<const Tree>(nodes);
}

Index NeighbourSearch::size() const {
  return tree_->nodes.cols();
}

NeighbourTable NeighbourSearch::nearest_to_columns(const Matrix<double>& targets, int count) const {
  require(targets.rows() == tree_->nodes.rows(), "the targets have {} coordinates, the nodes {}",
          targets.rows(), tree_->nodes.rows());
  require(count >= 1 && count <= size(), "cannot find {} neighbours among {} nodes", count, size());
  NeighbourTable table(count, targets.cols());
  parallel_for(targets.cols(), 256, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      NearestPairs nearest(count, infinity<double>());
      nearest.pairs.reserve(count + 1);
      tree_->index.findNeighbors(nearest, &targets(0, i), {});
      require(nearest.full(), "the distances from target {} overflow", i);
      for (int k = 0; k < count; ++k) table(k, i) = nearest.pairs[k].second;
    }
  });
  return table;
}

std::vector<int> NeighbourSearch::within_ball(const Vector<double>& centre, double radius) const {
  require(centre.size() == tree_->nodes.rows(), "the target has {} coordinates, the nodes {}",
          centre.size(), tree_->nodes.rows());
  require(radius >= 0, "a search radius cannot be {}", radius);
  NearestPairs nearest(size(), radius * radius);
  tree_->index.findNeighbors(nearest, centre.data(), {});
  std::vector<int> indices;
  indices.reserve(nearest.pairs.size());
  for (const auto& entry : nearest.pairs) indices.push_back(entry.second);
  std::ranges::sort(indices);
  return indices;
}

}  // namespace radialis
