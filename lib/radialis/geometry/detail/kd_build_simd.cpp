// Builds a k-d tree by vectorised partitioning.

#include <algorithm>
#include <utility>

#include "radialis/geometry/detail/kd_tree.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "radialis/geometry/detail/kd_build_simd.cpp"
#include "radialis/numeric/detail/simd_targets.hpp"
// After the targets are chosen, and once for each:
#include "radialis/numeric/detail/simd_math.hpp"

HWY_BEFORE_NAMESPACE();
namespace radialis::detail::HWY_NAMESPACE {
namespace {

std::pair<double, double> extremes(const double* x, int count) {
  Lanes low = splat(x[0]);
  Lanes high = low;
  for (int i = 0; i < count; i += kLanes) {
    const Lanes entries = IfThenElse(first_lanes(count - i), load(x + i), low);
    low = Min(low, entries);
    high = Max(high, entries);
  }
  return {GetLane(MinOfLanes(Tag(), low)), GetLane(MaxOfLanes(Tag(), high))};
}

/// Moves the entries of `x` whose `key` is below `cut` to the front, in order, and counts them.
/// `x` may be `key`.
int partition(const double* key, double cut, double* x, int count, double* HWY_RESTRICT spare) {
  int below = 0;
  int above = 0;
  int i = 0;
  for (; i + kLanes <= count; i += kLanes) {
    const LaneMask mask = load(key + i) < splat(cut);
    const Lanes entries = load(x + i);
    below += store_chosen(entries, mask, x + below);
    above += store_chosen(entries, Not(mask), spare + above);
  }
  for (; i < count; ++i) {
    const int goes_below = key[i] < cut ? 1 : 0;
    spare[above] = x[below] = x[i];
    below += goes_below;
    above += 1 - goes_below;
  }
  std::copy_n(spare, above, x + below);
  return below;
}

void divide(KdTree& tree, int begin, int end, double* spare) {
  KdTree::Cell cell{begin, end, 0, 0, 0};
  const int count = end - begin;
  double longest = 0;
  for (int axis = 0; axis < tree.dimension; ++axis) {
    const auto [low, high] = extremes(tree.column(axis) + begin, count);
    tree.boxes.push_back(low);
    tree.boxes.push_back(high);
    if (high - low <= longest) continue;
    longest = high - low;
    cell.axis = axis;
    const double middle = low / 2 + high / 2;
    cell.cut = middle > low && middle <= high ? middle : high;
  }
  const std::size_t self = tree.cells.size();
  tree.cells.push_back(cell);
  if (count <= KdTree::kLeafSize || longest == 0) return;
  double* key = tree.column(cell.axis) + begin;
  for (int axis = 0; axis <= tree.dimension; ++axis) {
    if (axis != cell.axis) partition(key, cell.cut, tree.column(axis) + begin, count, spare);
  }
  const int middle = begin + partition(key, cell.cut, key, count, spare);
  divide(tree, begin, middle, spare);
  tree.cells[self].right = static_cast<int>(tree.cells.size());
  divide(tree, middle, end, spare);
}

}  // namespace

void divide_cells_lanes(KdTree& tree) {
  const auto spare = std::make_unique_for_overwrite<double[]>(Size{tree.size} + KdTree::kPadding);
  divide(tree, 0, tree.size, spare.get());
}

}  // namespace radialis::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace radialis::detail {

HWY_EXPORT(divide_cells_lanes);

void divide_cells(KdTree& tree) {
  HWY_DYNAMIC_DISPATCH(divide_cells_lanes)(tree);
}

}  // namespace radialis::detail
#endif
