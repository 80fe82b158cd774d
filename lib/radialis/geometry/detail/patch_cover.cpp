#include "radialis/geometry/detail/patch_cover.hpp"

#include <algorithm>
#include <numeric>

#include "radialis/numeric/blocks.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::detail {

struct PatchCover::Pending {
  int node;
  Box<double> cell;
  std::span<int> members;
};

PatchCover::PatchCover(const PointSet<double>& nodes, const NeighbourSearch& search, int size)
    : bounds_(nodes.bounding_box()), patch_size_(size), tree_(1) {
  std::vector<int> members(nodes.size());
  std::iota(members.begin(), members.end(), 0);
  for (std::vector<Pending> pending{{0, bounds_, members}}; !pending.empty();) {
    const std::vector<Pending> large = settle(std::move(pending), nodes, search);
    if (std::ssize(tree_) + 2 * std::ssize(large) > 8 * nodes.size() + 10'000) {
      throw InvalidInput(
          Message(fmt::format("patches of {} nodes in {} dimensions would far outnumber the nodes: "
                              "take larger ones, or local stencils (",
                              size, nodes.dimension()),
                  Remedy{Setting::kNeighbours}, ")"));
    }
    const int first = static_cast<int>(tree_.size());
    tree_.resize(first + 2 * large.size());
    pending.assign(2 * large.size(), {});
    parallel_for(std::ssize(large), 1 + std::ssize(large) / 64, [&](Index begin, Index end) {
      for (Index k = begin; k < end; ++k) {
        const Pending& whole = large[k];
        Node& node = tree_[whole.node];
        (whole.cell.upper - whole.cell.lower).maxCoeff(&node.axis);
        node.first = first + static_cast<int>(2 * k);
        const double middle = (whole.cell.lower[node.axis] + whole.cell.upper[node.axis]) / 2;
        const auto split = std::partition(whole.members.begin(), whole.members.end(),
                                          [&](int i) { return nodes[i][node.axis] < middle; });
        pending[2 * k] = {node.first, whole.cell, {whole.members.begin(), split}};
        pending[2 * k + 1] = {node.first + 1, whole.cell, {split, whole.members.end()}};
        pending[2 * k].cell.upper[node.axis] = pending[2 * k + 1].cell.lower[node.axis] = middle;
      }
    });
  }
  find_reaches();
}

auto PatchCover::settle(std::vector<Pending> pending, const PointSet<double>& nodes,
                        const NeighbourSearch& search) -> std::vector<Pending> {
  const double least_side = 0x1p-44 * std::max(max_norm(bounds_.lower), max_norm(bounds_.upper));
  const bool whole = patch_size_ == nodes.size();
  const auto tiny = [&](const Box<double>& cell) {
    return (cell.upper - cell.lower).maxCoeff() <= least_side;
  };
  std::vector<Pending> large;
  std::vector<Pending> tried;
  for (Pending& each : pending) {
    // The ball about a box is so much larger than its cell that this spares many searches.
    const bool hopeless = 2 * std::ssize(each.members) > patch_size_ && nodes.dimension() > 1;
    (hopeless && !whole && !tiny(each.cell) ? large : tried).push_back(std::move(each));
  }
  for_each_block(std::ssize(tried), block_length<double>(patch_size_), [&](Index begin, Index end) {
    Matrix<double> centres(nodes.dimension(), end - begin);
    for (Index k = begin; k < end; ++k) {
      centres.col(k - begin) = (tried[k].cell.lower + tried[k].cell.upper) / 2;
    }
    const NeighbourTable near =
        search.nearest(PointSet<double>(centres), static_cast<int>(patch_size_));
    for (Index k = begin; k < end; ++k) {
      const Box<double>& cell = tried[k].cell;
      const double radius = (0.5 + kWidening) * (cell.upper - cell.lower).norm();
      const auto patch = near.col(k - begin);
      const bool holds =
          whole || (nodes[patch[patch_size_ - 1]] - centres.col(k - begin)).norm() > radius;
      if (!holds && !tiny(cell)) {
        large.push_back(std::move(tried[k]));
        continue;
      }
      crowded_ = crowded_ || !holds;
      tree_[tried[k].node].first = static_cast<int>(size());
      cells_.push_back(std::move(tried[k].cell));
      nearest_.insert(nearest_.end(), patch.begin(), patch.end());
    }
  });
  return large;
}

Box<double> PatchCover::widened(const Box<double>& cell) const {
  const auto margin = kWidening * (cell.upper - cell.lower);
  return {(cell.lower - margin).cwiseMax(bounds_.lower),
          (cell.upper + margin).cwiseMin(bounds_.upper)};
}

Box<double> PatchCover::support(Index patch) const {
  Box<double> box = inner_support(patch);
  for (int axis = 0; axis < box.dimension(); ++axis) {
    if (cells_[patch].lower[axis] == bounds_.lower[axis]) box.lower[axis] = -infinity<double>();
    if (cells_[patch].upper[axis] == bounds_.upper[axis]) box.upper[axis] = infinity<double>();
  }
  return box;
}

void PatchCover::find_reaches() {
  Matrix<double> lower(bounds_.dimension(), std::ssize(tree_));
  Matrix<double> upper(bounds_.dimension(), std::ssize(tree_));
  for (Index k = std::ssize(tree_) - 1; k >= 0; --k) {  // Children follow their parents.
    Node& node = tree_[k];
    if (node.axis < 0) {
      const Box<double> box = support(node.first);
      lower.col(k) = box.lower;
      upper.col(k) = box.upper;
      continue;
    }
    lower.col(k) = lower.col(node.first).cwiseMin(lower.col(node.first + 1));
    upper.col(k) = upper.col(node.first).cwiseMax(upper.col(node.first + 1));
    node.lower_reach = upper(node.axis, node.first);
    node.upper_reach = lower(node.axis, node.first + 1);
  }
}

void PatchCover::for_each_patch(
    const Matrix<double>& points,
    const std::function<void(Index, std::span<const int>)>& visit) const {
  // The members of each node on the path, one list after the other.
  std::vector<int> lists(points.cols());
  std::iota(lists.begin(), lists.end(), 0);
  const std::function<void(int, std::size_t)> descend = [&](int k, std::size_t begin) {
    const Node& node = tree_[k];
    const std::size_t end = lists.size();
    if (begin == end) return;
    if (node.axis < 0) return visit(node.first, std::span(lists).subspan(begin));
    for (const int upper : {0, 1}) {
      for (std::size_t place = begin; place < end; ++place) {
        const int i = lists[place];
        const double x = points(node.axis, i);
        if (upper == 1 ? x >= node.upper_reach : x <= node.lower_reach) lists.push_back(i);
      }
      descend(node.first + upper, end);
      lists.resize(end);
    }
  };
  descend(0, 0);
}

}  // namespace radialis::detail
