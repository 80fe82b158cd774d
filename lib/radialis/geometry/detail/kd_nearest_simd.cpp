// Finds nearest neighbours in a k-d tree.
//
// Targets come in spatial order, so the last one's radius is a good guess for the next. A search
// collects every node within the guess, a vector at a time, and ranks them by counting. A guess
// that proves short is widened; one that proves long shrinks on the way. So it affects only the
// speed.

#include <algorithm>
#include <cmath>
#include <limits>

#include "radialis/geometry/detail/kd_tree.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "radialis/geometry/detail/kd_nearest_simd.cpp"
#include "radialis/numeric/detail/simd_targets.hpp"
// After the targets are chosen, and once for each:
#include "radialis/numeric/detail/simd_math.hpp"

HWY_BEFORE_NAMESPACE();
namespace radialis::detail::HWY_NAMESPACE {
namespace {

constexpr double kUnbounded = std::numeric_limits<double>::max();

/// Nodes that may be among the `wanted` nearest, with their squared distances.
class Candidates {
 public:
  /// Room for over twice the wanted nodes makes pruning rare, even when few are wanted.
  explicit Candidates(int wanted)
      : wanted_(wanted),
        crowded_(2 * Size{wanted} + 16),
        distances_(crowded_ + KdTree::kLeafSize + 2 * KdTree::kPadding),
        indices_(distances_.size()),
        ranks_(distances_.size()),
        order_(distances_.size()) {}

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] double bound() const { return bound_; }

  void restart(double bound) {
    size_ = 0;
    bound_ = bound;
  }

  /// Adds the lanes among the first `count` that lie within the bound.
  HWY_INLINE void offer(Lanes distances, Lanes indices, int count) {
    const LaneMask chosen = And(first_lanes(count), distances <= splat(bound_));
    const int size = size_;
    store_chosen(distances, chosen, &distances_[size]);
    size_ = size + store_chosen(indices, chosen, &indices_[size]);
  }

  /// Makes room for a leaf's worth of offers, by tightening the bound if need be.
  HWY_INLINE void make_room() {
    if (size_ > crowded_) keep_nearest();
  }

  /// Writes the nearest in order, and returns the squared distance of the last.
  double write_nearest(int* out) {
    if (size_ > kMostToRank) {
      keep_nearest();
      std::ranges::sort(pairs_);
      for (int k = 0; k < wanted_; ++k) out[k] = static_cast<int>(pairs_[k].second);
      return bound_;
    }
    if (!rank<false>()) rank<true>();
    for (int i = 0; i < size_; ++i) order_[ranks_[i]] = i;
    for (int k = 0; k < wanted_; ++k) out[k] = static_cast<int>(indices_[order_[k]]);
    return distances_[order_[wanted_ - 1]];
  }

 private:
  /// Beyond this many, sorting beats the quadratic cost of counting.
  static constexpr int kMostToRank = 64 * kLanes;

  HWY_NOINLINE void keep_nearest() {
    pairs_.resize(size_);
    for (int i = 0; i < size_; ++i) pairs_[i] = {distances_[i], indices_[i]};
    std::nth_element(pairs_.begin(), pairs_.begin() + wanted_ - 1, pairs_.end());
    pairs_.resize(wanted_);
    for (int i = 0; i < wanted_; ++i) std::tie(distances_[i], indices_[i]) = pairs_[i];
    size_ = wanted_;
    bound_ = pairs_.back().first;
  }

  /// Counts, for each candidate, those before it. False if ties were ignored and there are some.
  template <bool BreakTies>
  bool rank() {
    const hn::RebindToSigned<Tag> integers;
    const int size = size_;
    auto total = Zero(integers);
    for (int i = 0; i < size; i += 2 * kLanes) {
      const Lanes distances[] = {load(&distances_[i]), load(&distances_[i + kLanes])};
      const Lanes indices[] = {load(&indices_[i]), load(&indices_[i + kLanes])};
      decltype(total) counts[] = {Zero(integers), Zero(integers)};
      for (int j = 0; j < size; ++j) {
        for (int half = 0; half < 2; ++half) {
          LaneMask before = splat(distances_[j]) < distances[half];
          if constexpr (BreakTies) {
            before = Or(before, And(splat(distances_[j]) == distances[half],
                                    splat(indices_[j]) < indices[half]));
          }
          counts[half] = IfThenElse(RebindMask(integers, before), counts[half] + Set(integers, 1),
                                    counts[half]);
        }
      }
      for (int half = 0; half < 2; ++half) {
        const int first = i + half * kLanes;
        StoreU(counts[half], integers, &ranks_[first]);
        total = total +
                IfThenElseZero(FirstN(integers, std::clamp(size - first, 0, kLanes)), counts[half]);
      }
    }
    return GetLane(SumOfLanes(integers, total)) == size * (size - 1) / 2;
  }

  int wanted_;
  Size crowded_;
  int size_ = 0;
  double bound_ = kUnbounded;
  std::vector<double> distances_;
  std::vector<double> indices_;
  std::vector<std::int64_t> ranks_;
  std::vector<int> order_;
  std::vector<std::pair<double, double>> pairs_;
};

/// `Dimension` 0 stands for any. Rounding is monotone, so a box is never computed to be farther
/// than a point in it; nor is a product fused, so every instruction set finds the same neighbours.
template <int Dimension>
class Walk {
 public:
  Walk(const KdTree& tree, const double* target, Candidates& candidates)
      : tree_(tree), target_(target), candidates_(candidates) {}

  /// Offers the nodes of the cell `c` that may lie within the bound, the nearer half first.
  void visit(int c) const {
    for (const KdTree::Cell* cell = &tree_.cells[c]; cell->right != 0; cell = &tree_.cells[c]) {
      const double gap = target_[cell->axis] - cell->cut;
      const int near = gap < 0 ? c + 1 : cell->right;
      const int far = gap < 0 ? cell->right : c + 1;
      c = near;
      if (gap * gap > candidates_.bound()) continue;
      visit(near);
      if (distance_to_box(far) > candidates_.bound()) return;
      c = far;
    }
    scan(tree_.cells[c]);
  }

 private:
  [[nodiscard]] int dimension() const { return Dimension > 0 ? Dimension : tree_.dimension; }

  [[nodiscard]] double distance_to_box(int c) const {
    const double* box = tree_.box(c);
    double sum = 0;
    for (int axis = 0; axis < dimension(); ++axis) {
      const double x = target_[axis];
      const double gap = std::min(std::max(x, box[2 * axis]), box[2 * axis + 1]) - x;
      sum += gap * gap;
    }
    return sum;
  }

  void scan(const KdTree::Cell& leaf) const {
    // Only a heap of equal points makes a leaf longer than one piece.
    for (int piece = leaf.begin; piece < leaf.end; piece += KdTree::kLeafSize) {
      const int end = std::min(leaf.end, piece + KdTree::kLeafSize);
      for (int i = piece; i < end; i += kLanes) {
        Lanes sum = splat(0);
        for (int axis = 0; axis < dimension(); ++axis) {
          const Lanes difference = load(tree_.column(axis) + i) - splat(target_[axis]);
          sum = axis == 0 ? difference * difference : sum + difference * difference;
        }
        candidates_.offer(sum, load(tree_.column(dimension()) + i), end - i);
      }
      candidates_.make_room();
    }
  }

  const KdTree& tree_;
  const double* target_;
  Candidates& candidates_;
};

template <int Dimension>
bool search(const KdTree& nodes, const KdTree& targets, int begin, int end, int count, int* table) {
  // A ball that holds about two standard deviations more nodes than are wanted.
  const double margin = std::pow(1 + 1.8 / std::sqrt(count), 2.0 / nodes.dimension);
  Candidates candidates(count);
  std::vector<double> target(nodes.dimension);
  const Walk<Dimension> walk(nodes, target.data(), candidates);
  double last = kUnbounded;
  for (int place = begin; place < end; ++place) {
    for (int axis = 0; axis < nodes.dimension; ++axis) target[axis] = targets.column(axis)[place];
    for (const double guess : {margin * last, 2 * margin * last, kUnbounded}) {
      candidates.restart(std::min(guess, kUnbounded));
      walk.visit(0);
      if (candidates.size() >= count) break;
    }
    if (candidates.size() < count) return false;
    last = candidates.write_nearest(table + Size{count} * targets.index(place));
  }
  return true;
}

}  // namespace

bool find_nearest_lanes(const KdTree& nodes, const KdTree& targets, int begin, int end, int count,
                        int* table) {
  const auto in_dimension = nodes.dimension == 2   ? search<2>
                            : nodes.dimension == 3 ? search<3>
                                                   : search<0>;
  return in_dimension(nodes, targets, begin, end, count, table);
}

}  // namespace radialis::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace radialis::detail {

HWY_EXPORT(find_nearest_lanes);

bool find_nearest(const KdTree& nodes, const KdTree& targets, int begin, int end, int count,
                  int* table) {
  return HWY_DYNAMIC_DISPATCH(find_nearest_lanes)(nodes, targets, begin, end, count, table);
}

}  // namespace radialis::detail
#endif
