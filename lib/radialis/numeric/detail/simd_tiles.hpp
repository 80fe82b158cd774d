// Blocks of a matrix held in registers. The guard lets it in once per instruction set.
#if defined(RADIALIS_SIMD_TILES) == defined(HWY_TARGET_TOGGLE)
#ifdef RADIALIS_SIMD_TILES
#undef RADIALIS_SIMD_TILES
#else
#define RADIALIS_SIMD_TILES
#endif

#include <concepts>

#include "radialis/numeric/detail/simd_math.hpp"

HWY_BEFORE_NAMESPACE();
namespace radialis::detail::HWY_NAMESPACE {

/// A square tile, a row of operands and one more fit the 32 registers of AVX-512, or else 16.
inline constexpr int kTileSide = kLanes == 8 ? 4 : 3;

/// `Rows` by `Columns` accumulators. Updating them takes `Rows + Columns` loads for
/// `Rows Columns` multiplications, which keeps the arithmetic units busy.
template <int Rows, int Columns>
struct Tile {
  HWY_INLINE Tile() {
    each([](Size, Size, Lanes& entry) HWY_ATTR { entry = splat(0); });
  }

  /// Calls `visit(r, c, entry)`, row by row.
  template <std::invocable<Size, Size, Lanes&> Visit>
  HWY_INLINE void each(Visit visit) {
    HWY_UNROLL(4)
    for (Size r = 0; r < Rows; ++r) {
      HWY_UNROLL(4)
      for (Size c = 0; c < Columns; ++c) visit(r, c, at[r][c]);
    }
  }

  /// `at[r][c] -= row(r, k) column(c, k)` for `k` from `begin` to `end`.
  template <std::invocable<Size, Size> Column, std::invocable<Size, Size> Row>
  HWY_INLINE void subtract(Size begin, Size end, Column column, Row row) {
    for (Size k = begin; k < end; ++k) {
      each([&](Size r, Size c, Lanes& entry)
               HWY_ATTR { entry = NegMulAdd(row(r, k), column(c, k), entry); });
    }
  }

  Lanes at[Rows][Columns];
};

template <class Body>
concept TileBody = requires(Body body) {
  body.template operator()<1>(Size());
};

/// Calls `body<Side>(first)` on runs of `kTileSide` indices, and on a shorter last run.
template <TileBody Body>
HWY_INLINE void for_tiles(Size begin, Size end, Body body) {
  for (; begin + kTileSide <= end; begin += kTileSide) body.template operator()<kTileSide>(begin);
  if (end - begin == 1) body.template operator()<1>(begin);
  if (end - begin == 2) body.template operator()<2>(begin);
  if (end - begin == 3) body.template operator()<3>(begin);
}

}  // namespace radialis::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
