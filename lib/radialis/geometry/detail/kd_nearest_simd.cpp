// Finds nearest neighbours in a k-d tree.
//
// Targets come in spatial order, so the last one's radius is a good guess for the next. A search
// collects every node within the guess, a vector at a time, and ranks them by counting. A guess
// that proves short is widened; one that proves long shrinks on the way. So it affects only the
// speed. Where the targets of a leaf lie close together, one walk finds a pool of nodes for them
// all.

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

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
        distances_(crowded_ + 5 * KdTree::kPadding),
        indices_(distances_.size()),
        rounded_(distances_.size()),
        ranks_(distances_.size()),
        order_(distances_.size()) {}

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] double bound() const { return bound_; }

  void restart(double bound) {
    size_ = 0;
    bound_ = bound;
  }

  /// Adds those within the bound among the points from `begin` to `end` of `d` columns of
  /// coordinates and one of indices, which lie `stride` apart. No product is fused, so every
  /// instruction set finds the same neighbours.
  HWY_INLINE void offer(const double* columns, Size stride, int d, int begin, int end,
                        const double* target) {
    double* const distances = distances_.data();
    double* const indices = indices_.data();
    Size size = size_;
    Lanes bound = splat(bound_);
    for (int i = begin; i < end; i += kLanes) {
      Lanes sum = splat(0);
      for (int axis = 0; axis < d; ++axis) {
        const Lanes difference = load(columns + axis * stride + i) - splat(target[axis]);
        sum = axis == 0 ? difference * difference : sum + difference * difference;
      }
      const LaneMask chosen = And(first_lanes(end - i), sum <= bound);
      store_chosen(sum, chosen, distances + size);
      size += store_chosen(load(columns + d * stride + i), chosen, indices + size);
      if (HWY_UNLIKELY(size > crowded_)) {
        size_ = static_cast<int>(size);
        keep_nearest();
        size = size_;
        bound = splat(bound_);
      }
    }
    size_ = static_cast<int>(size);
  }

  /// Writes the nearest in order, and returns the squared distance of the last.
  double write_nearest(int* out) {
    if (size_ > kMostToRank) {
      keep_nearest();
      std::ranges::sort(pairs_);
      for (int k = 0; k < wanted_; ++k) out[k] = static_cast<int>(pairs_[k].second);
      return bound_;
    }
    // Ties come in runs, as on a grid.
    const bool exactly = ties_ || !rank_in_floats();
    if (exactly) rank_exactly();
    for (int i = 0; i < size_; ++i) order_[ranks_[i]] = i;
    if (exactly) {
      ties_ = std::adjacent_find(order_.begin(), order_.begin() + size_, [&](int i, int j) {
                return distances_[j] - distances_[i] <= 0x1p-24 * distances_[j];
              }) != order_.begin() + size_;
    }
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

  /// Counts, for each candidate, those before it. Rounding is monotone, so floats give the right
  /// order with twice the lanes, unless two of them are equal. Then it returns false.
  bool rank_in_floats() {
    const hn::ScalableTag<float> floats;
    const hn::RebindToSigned<decltype(floats)> integers;
    constexpr int kFloats = hn::MaxLanes(floats);
    const int size = size_;
    const Lanes unit = splat(1 / std::max(bound_, std::numeric_limits<double>::min()));
    float* const rounded = rounded_.data();
    for (int i = 0; i < size; i += kLanes) {
      const hn::Rebind<float, Tag> half;
      StoreU(DemoteTo(half, load(&distances_[i]) * unit), half, rounded + i);
    }
    auto total = Zero(integers);
    for (int i = 0; i < size; i += 2 * kFloats) {
      const decltype(Zero(floats)) own[] = {LoadU(floats, rounded + i),
                                            LoadU(floats, rounded + i + kFloats)};
      decltype(total) counts[] = {Zero(integers), Zero(integers)};
      for (int j = 0; j < size; ++j) {
        for (int half = 0; half < 2; ++half) {
          counts[half] = IfThenElse(RebindMask(integers, Set(floats, rounded[j]) < own[half]),
                                    counts[half] + Set(integers, 1), counts[half]);
        }
      }
      for (int half = 0; half < 2; ++half) {
        const int first = i + half * kFloats;
        StoreU(counts[half], integers, &ranks_[first]);
        total = total + IfThenElseZero(FirstN(integers, std::clamp(size - first, 0, kFloats)),
                                       counts[half]);
      }
    }
    return GetLane(SumOfLanes(integers, total)) == size * (size - 1) / 2;
  }

  /// The same in doubles, where the lower index breaks a tie.
  void rank_exactly() {
    const int size = size_;
    for (int i = 0; i < size; i += 2 * kLanes) {
      const Lanes distances[] = {load(&distances_[i]), load(&distances_[i + kLanes])};
      const Lanes indices[] = {load(&indices_[i]), load(&indices_[i + kLanes])};
      const hn::RebindToSigned<Tag> integers;
      decltype(Zero(integers)) counts[] = {Zero(integers), Zero(integers)};
      for (int j = 0; j < size; ++j) {
        for (int half = 0; half < 2; ++half) {
          const LaneMask tied =
              And(splat(distances_[j]) == distances[half], splat(indices_[j]) < indices[half]);
          const LaneMask before = Or(splat(distances_[j]) < distances[half], tied);
          counts[half] = IfThenElse(RebindMask(integers, before), counts[half] + Set(integers, 1),
                                    counts[half]);
        }
      }
      for (int half = 0; half < 2; ++half) {
        const hn::Rebind<std::int32_t, Tag> narrow;
        const Lanes whole =
            BitCast(Tag(), counts[half] + BitCast(integers, splat(kRounder))) - splat(kRounder);
        StoreU(DemoteTo(narrow, whole), narrow, &ranks_[i + half * kLanes]);
      }
    }
  }

  int wanted_;
  Size crowded_;
  int size_ = 0;
  double bound_ = kUnbounded;
  bool ties_ = false;
  std::vector<double> distances_;
  std::vector<double> indices_;
  std::vector<float> rounded_;
  std::vector<std::int32_t> ranks_;
  std::vector<int> order_;
  std::vector<std::pair<double, double>> pairs_;
};

/// `Dimension` 0 stands for any. Rounding is monotone, so a box is never computed to be farther
/// than a point in it.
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
    const KdTree::Cell& leaf = tree_.cells[c];
    candidates_.offer(tree_.column(0), tree_.column(1) - tree_.column(0), dimension(), leaf.begin,
                      leaf.end, target_);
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

  const KdTree& tree_;
  const double* target_;
  Candidates& candidates_;
};

/// The nodes near a box of targets, laid out like the columns of a tree.
template <int Dimension>
class Pool {
 public:
  /// Beyond its room, a walk for each target is faster than a scan.
  Pool(const KdTree& tree, int wanted)
      : tree_(tree),
        room_(8 * Size{wanted} + 256),
        stride_(room_ + 2 * KdTree::kPadding),
        columns_(stride_ * (tree.dimension + 1)) {}

  /// It has all nodes within this squared distance of the box; negative if it has none.
  [[nodiscard]] double reach() const { return reach_; }

  void fill(const double* box, double reach) {
    box_ = box;
    reach_ = reach;
    size_ = 0;
    double diagonal = 0;
    for (int axis = 0; axis < dimension(); ++axis) {
      diagonal += (box[2 * axis + 1] - box[2 * axis]) * (box[2 * axis + 1] - box[2 * axis]);
    }
    constexpr double kMostReaches = 16;
    if (!(reach < kUnbounded && diagonal < kMostReaches * reach && collect(0))) reach_ = -1;
  }

  HWY_INLINE void offer(const double* target, Candidates& candidates) const {
    candidates.offer(columns_.data(), stride_, dimension(), 0, size_, target);
  }

 private:
  [[nodiscard]] int dimension() const { return Dimension > 0 ? Dimension : tree_.dimension; }

  /// False if there is no room.
  bool collect(int c) {
    const double* own = tree_.box(c);
    double sum = 0;
    for (int k = 0; k < 2 * dimension(); k += 2) {
      const double gap = std::max({own[k] - box_[k + 1], box_[k] - own[k + 1], 0.0});
      sum += gap * gap;
    }
    if (sum > reach_) return true;
    const KdTree::Cell& cell = tree_.cells[c];
    if (cell.right != 0) return collect(c + 1) && collect(cell.right);
    for (int i = cell.begin; i < cell.end && size_ <= room_; i += kLanes) {
      Lanes distances = splat(0);
      for (int axis = 0; axis < dimension(); ++axis) {
        const Lanes x = load(tree_.column(axis) + i);
        const Lanes gap = x - Min(Max(x, splat(box_[2 * axis])), splat(box_[2 * axis + 1]));
        distances = distances + gap * gap;
      }
      const LaneMask chosen = And(first_lanes(cell.end - i), distances <= splat(reach_));
      int added = 0;
      for (int column = 0; column <= dimension(); ++column) {
        added = store_chosen(load(tree_.column(column) + i), chosen,
                             &columns_[column * stride_ + size_]);
      }
      size_ += added;
    }
    return size_ <= room_;
  }

  const KdTree& tree_;
  Size room_;
  Size stride_;
  std::vector<double> columns_;
  const double* box_ = nullptr;
  double reach_ = -1;
  int size_ = 0;
};

int leaf_at(const KdTree& tree, int place) {
  int c = 0;
  while (tree.cells[c].right != 0) c = place < tree.cells[c + 1].end ? c + 1 : tree.cells[c].right;
  return c;
}

template <int Dimension>
bool search(const KdTree& nodes, const KdTree& targets, int begin, int end, int count, int* table) {
  // A ball that holds about two standard deviations more nodes than are wanted.
  const double margin = std::pow(1 + 1.8 / std::sqrt(count), 2.0 / nodes.dimension);
  Candidates candidates(count);
  std::vector<double> target(nodes.dimension);
  const Walk<Dimension> walk(nodes, target.data(), candidates);
  std::optional<Pool<Dimension>> pool;
  double last = kUnbounded;
  for (int place = begin, leaf_end = begin + 1; place < end; ++place) {
    if (place == leaf_end) {
      const int leaf = leaf_at(targets, place);
      leaf_end = targets.cells[leaf].end;
      if (!pool) pool.emplace(nodes, count);
      constexpr int kFewestToShare = 4;
      pool->fill(targets.box(leaf), leaf_end - place >= kFewestToShare ? margin * last : -1);
    }
    for (int axis = 0; axis < nodes.dimension; ++axis) target[axis] = targets.column(axis)[place];
    double guess = margin * last;
    candidates.restart(0);
    if (pool && pool->reach() > 0) {
      candidates.restart(std::min(guess, pool->reach()));
      pool->offer(target.data(), candidates);
      if (guess <= pool->reach()) guess *= 2;
    }
    for (const double bound : {guess, 2 * guess, kUnbounded}) {
      if (candidates.size() >= count) break;
      candidates.restart(std::min(bound, kUnbounded));
      walk.visit(0);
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
