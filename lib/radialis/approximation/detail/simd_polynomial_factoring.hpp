// Picks nodes that determine the polynomials, for one stencil per SIMD lane, by elimination with
// partial pivoting. The guard lets it in once per instruction set.
#if defined(RADIALIS_SIMD_POLYNOMIAL_FACTORING) == defined(HWY_TARGET_TOGGLE)
#ifdef RADIALIS_SIMD_POLYNOMIAL_FACTORING
#undef RADIALIS_SIMD_POLYNOMIAL_FACTORING
#else
#define RADIALIS_SIMD_POLYNOMIAL_FACTORING
#endif

#include <numeric>

#include "radialis/approximation/detail/lane_batch.hpp"
#include "radialis/numeric/detail/simd_multiword_functions.hpp"
#include "radialis/numeric/detail/simd_tiles.hpp"

HWY_BEFORE_NAMESPACE();
namespace radialis::detail::HWY_NAMESPACE {

/// `P = L U`, with `L` in place. Only `L` is kept.
template <int W>
class PolynomialFactoring {
 public:
  using Number = Multiword<W>;

  static void run(LaneBatch& batch) {
    PolynomialFactoring factoring(batch);
    for (Size lane = 0; lane < kLanes; ++lane) {
      std::iota(&batch.order[lane * batch.n], &batch.order[lane * batch.n] + batch.n, 0);
    }
    for_tiles<W>(0, batch.m, [&]<int Columns>(Size k) HWY_ATTR {
      factoring.template update_columns<Columns>(k);
      factoring.template eliminate_columns<Columns>(k);
    });
    batch.failures = mask_bits(Not(factoring.trusted_));
  }

 private:
  static constexpr int kSide = kTileSide<W>;

  explicit PolynomialFactoring(LaneBatch& batch)
      : n_(batch.n),
        m_(batch.m),
        rows_(batch.n + batch.q),
        width_(batch.width),
        records_(as_packs<W>(batch.records.get())),
        upper_(as_packs<W>(batch.scratch.get()) + 1),
        order_(batch.order.data()),
        least_pivot_(splat(batch.least_polynomial_pivot)),
        trusted_(first_lanes(kLanes)) {}

  [[nodiscard]] Number* p(Size i) const { return records_ + i * width_; }

  /// Applies the earlier eliminations to the columns from `k`. `upper_` gets those of `U`.
  template <int Columns>
  void update_columns(Size k) {
    if (k == 0) return;
    const auto u = [upper = upper_, m = m_](Size c) HWY_ATTR { return upper + c * m; };
    const auto reduced = [&]<int Rows>(Size i, Size end) HWY_ATTR {
      const auto row = [first = p(i), width = width_](Size r)
                           HWY_ATTR { return first + r * width; };
      Tile<W, Rows, Columns> tile([&](Size r, Size c) HWY_ATTR { return row(r)[k + c]; });
      tile.subtract(0, end, row, u);
      return tile;
    };
    for (Size i = 0; i < k; i += kSide) {
      auto tile = reduced.template operator()<kSide>(i, i);
      tile.each([&](Size r, Size c) HWY_ATTR {
        for (Size l = 0; l < r; ++l) tile.subtract_at(r, c, p(i + r)[i + l], tile(l, c));
        u(c)[i + r] = tile(r, c);
      });
    }
    for_tiles<W>(k, rows_, [&]<int Rows>(Size i) HWY_ATTR {
      const auto tile = reduced.template operator()<Rows>(i, k);
      tile.each([&](Size r, Size c) HWY_ATTR { p(i + r)[k + c] = tile(r, c); });
    });
  }

  template <int Columns>
  void eliminate_columns(Size k) {
    bring_up_pivot(k);
    Number top[Columns];
    for (Size c = 0; c < Columns; ++c) top[c] = p(k)[k + c];
    trusted_ = And(trusted_, Abs(top[0].word[0]) > least_pivot_);
    const Number inverse = reciprocal(top[0]);
    const Size width = width_;
    for (Number *row = p(k + 1) + k, *end = p(rows_) + k; row != end; row += width) {
      const Number factor = unchecked_product(row[0], inverse);
      row[0] = factor;
      for (Size c = 1; c < Columns; ++c) row[c] = multiply_add(-factor, top[c], row[c]);
    }
    if constexpr (Columns > 1) eliminate_columns<Columns - 1>(k + 1);
  }

  /// Swaps record `k` with that of the node whose entry in column `k` is largest, in each lane.
  void bring_up_pivot(Size k) {
    // The row replaces the last bits of the modulus, so that one maximum finds both. Of entries
    // that differ by rounding the first wins.
    constexpr std::int64_t kRowBits = (1 << 24) - 1;
    const hn::RebindToSigned<Tag> integers;
    const auto modulus = hn::Set(integers, INT64_MAX - kRowBits);
    auto rank = hn::Set(integers, kRowBits - k);
    auto best = hn::Zero(integers);
    const Size width = width_;
    for (const Number *entry = p(k) + k, *end = p(n_) + k; entry != end; entry += width) {
      best = Max(best, Or(And(BitCast(integers, entry->word[0]), modulus), rank));
      rank = rank - hn::Set(integers, 1);
    }
    HWY_ALIGN std::int64_t pivots[kLanes];
    const auto found = AndNot(best, hn::Set(integers, kRowBits));
    if (AllTrue(integers, found == hn::Set(integers, k))) return;
    hn::Store(found, integers, pivots);
    Number* other[kLanes];
    LaneMask own[kLanes];
    for (Size lane = 0; lane < kLanes; ++lane) {
      std::swap(order_[lane * n_ + k], order_[lane * n_ + pivots[lane]]);
      other[lane] = p(pivots[lane]);
      own[lane] = hn::Iota(Tag(), 0) == splat(lane);
    }
    Number* const first = p(k);
    for (Size j = 0; j < width; ++j) {
      const Number down = first[j];
      Number up = down;
      HWY_UNROLL(8)
      for (Size lane = 0; lane < kLanes; ++lane) {
        const Number entry = other[lane][j];
        up = select(own[lane], entry, up);
        other[lane][j] = select(own[lane], down, entry);
      }
      first[j] = up;
    }
  }

  Size n_;
  Size m_;
  Size rows_;
  Size width_;
  Number* records_;
  Number* upper_;
  int* order_;
  Lanes least_pivot_;
  LaneMask trusted_;
};

}  // namespace radialis::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
