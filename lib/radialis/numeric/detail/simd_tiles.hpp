// Blocks of a matrix held in registers. The guard lets it in once per instruction set.
#if defined(RADIALIS_SIMD_TILES) == defined(HWY_TARGET_TOGGLE)
#ifdef RADIALIS_SIMD_TILES
#undef RADIALIS_SIMD_TILES
#else
#define RADIALIS_SIMD_TILES
#endif

#include <concepts>

#include "radialis/numeric/detail/simd_multiword.hpp"

HWY_BEFORE_NAMESPACE();
namespace radialis::detail::HWY_NAMESPACE {

/// A square tile of doubles, a row of operands and one more fit the 32 registers of AVX-512, or
/// else 16. A single multiword product keeps the arithmetic units busy.
template <int W>
inline constexpr int kTileSide = W > 1         ? 1
                                 : kLanes == 8 ? 4
                                               : 3;

/// `Rows` by `Columns` sums. Updating them takes `Rows + Columns` loads for `Rows Columns`
/// multiplications.
template <int W, int Rows, int Columns>
class Tile {
 public:
  /// Starts from `entry(r, c)`.
  template <std::invocable<Size, Size> Entry>
  HWY_INLINE explicit Tile(Entry entry) {
    each([&](Size r, Size c) HWY_ATTR { at_[r][c] = Sum<W>(entry(r, c)); });
  }

  /// Calls `visit(r, c)`, row by row.
  template <std::invocable<Size, Size> Visit>
  HWY_INLINE static void each(Visit visit) {
    HWY_UNROLL(4)
    for (Size r = 0; r < Rows; ++r) {
      HWY_UNROLL(4)
      for (Size c = 0; c < Columns; ++c) visit(r, c);
    }
  }

  /// Subtracts `row(r)[k] column(c)[k]` from each entry, for `k` from `begin` to `end`.
  template <std::invocable<Size> Row, std::invocable<Size> Column>
  HWY_INLINE void subtract(Size begin, Size end, Row row, Column column) {
    if constexpr (W > 1) {
      static_assert(Rows == 1 && Columns == 1);
      if (begin < end) subtract_products(at_[0][0], row(0) + begin, column(0) + begin, end - begin);
    } else {
      for (Size k = begin; k < end; ++k) {
        each([&](Size r, Size c) HWY_ATTR { at_[r][c].subtract(row(r)[k], column(c)[k]); });
      }
    }
  }

  /// Subtracts `a b` from one entry. Only tiles of doubles have entries that depend on each other.
  HWY_INLINE void subtract_at(Size r, Size c, const Multiword<W>& a, const Multiword<W>& b) {
    if constexpr (W == 1) at_[r][c].subtract(a, b);
  }

  HWY_INLINE Multiword<W> operator()(Size r, Size c) const { return value_of(at_[r][c]); }

 private:
  Sum<W> at_[Rows][Columns];
};

template <class Body>
concept TileBody = requires(Body body) {
  body.template operator()<1>(Size());
};

/// Calls `body<Side>(first)` on runs of `kTileSide` indices, and on a shorter last run.
template <int W, TileBody Body>
HWY_INLINE void for_tiles(Size begin, Size end, Body body) {
  constexpr int kSide = kTileSide<W>;
  for (; begin + kSide <= end; begin += kSide) body.template operator()<kSide>(begin);
  if constexpr (kSide > 1) {
    if (end - begin == 1) body.template operator()<1>(begin);
    if (end - begin == 2) body.template operator()<2>(begin);
  }
  if constexpr (kSide > 3) {
    if (end - begin == 3) body.template operator()<3>(begin);
  }
}

}  // namespace radialis::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
