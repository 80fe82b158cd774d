#include "radialis/numeric/detail/modular_tile.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "radialis/numeric/detail/modular_tile_simd.cpp"
#include "radialis/numeric/detail/simd_targets.hpp"
// After the targets are chosen, and once for each:
#include "radialis/numeric/detail/simd_math.hpp"

HWY_BEFORE_NAMESPACE();
namespace radialis::detail::HWY_NAMESPACE {
namespace {

constexpr Size kModularColumns = kLanes == 8 ? 8 : 6;

void multiply_modular_tile(ModularTile::Columns<const double> a, const double* b, Size count,
                           const Modulus* moduli, int step, ModularTile::Columns<double> out) {
  Lanes tile[2 * kModularColumns];
  for (Lanes& entry : tile) entry = splat(0);
  for (Size k = 0; k < count; ++k, a.first += a.stride, b += kModularColumns) {
    const Lanes column[] = {load(a.first), load(a.first + kLanes)};
    HWY_UNROLL(16)
    for (Size e = 0; e < 2 * kModularColumns; ++e) {
      tile[e] = MulAdd(column[e % 2], splat(b[e / 2]), tile[e]);
    }
  }
  HWY_UNROLL(16)
  for (Size e = 0; e < 2 * kModularColumns; ++e) {
    Lanes entry = tile[e];
    if (moduli != nullptr) {
      const Modulus& modulus = moduli[e / 2 * step];
      const Lanes quotient = nearest_whole(entry * splat(modulus.reciprocal));
      entry = NegMulAdd(quotient, splat(modulus.prime), entry);
    }
    hn::StoreU(entry, Tag(), out.first + e / 2 * out.stride + e % 2 * kLanes);
  }
}

}  // namespace

ModularTile choose_modular_tile() {
  return {2 * kLanes, kModularColumns, multiply_modular_tile};
}

}  // namespace radialis::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace radialis::detail {

HWY_EXPORT(choose_modular_tile);

ModularTile modular_tile() {
  return HWY_DYNAMIC_DISPATCH(choose_modular_tile)();
}

}  // namespace radialis::detail
#endif
