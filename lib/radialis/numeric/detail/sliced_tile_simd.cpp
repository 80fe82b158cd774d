#include "radialis/numeric/detail/sliced_tile.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "radialis/numeric/detail/sliced_tile_simd.cpp"
#include "radialis/numeric/detail/simd_targets.hpp"
// After the targets are chosen, and once for each:
#include "radialis/numeric/detail/simd_math.hpp"

HWY_BEFORE_NAMESPACE();
namespace radialis::detail::HWY_NAMESPACE {
namespace {

constexpr Size kTileColumns = kLanes == 8 ? 8 : 6;

void add_tile_product(const double* a, const double* b, Size count, double* sums) {
  Lanes tile[2 * kTileColumns];
  HWY_UNROLL(16)
  for (Size e = 0; e < 2 * kTileColumns; ++e) tile[e] = load(sums + e * kLanes);
  for (Size k = 0; k < count; ++k, a += 2 * kLanes, b += kTileColumns) {
    const Lanes column[] = {load(a), load(a + kLanes)};
    HWY_UNROLL(16)
    for (Size e = 0; e < 2 * kTileColumns; ++e) {
      tile[e] = MulAdd(column[e % 2], splat(b[e / 2]), tile[e]);
    }
  }
  HWY_UNROLL(16)
  for (Size e = 0; e < 2 * kTileColumns; ++e) hn::StoreU(tile[e], Tag(), sums + e * kLanes);
}

}  // namespace

SlicedTile choose_sliced_tile() {
  return {2 * kLanes, kTileColumns, add_tile_product};
}

}  // namespace radialis::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace radialis::detail {

HWY_EXPORT(choose_sliced_tile);

SlicedTile sliced_tile() {
  return HWY_DYNAMIC_DISPATCH(choose_sliced_tile)();
}

}  // namespace radialis::detail
#endif
