// Solves saddle-point systems, one per SIMD lane, by the null-space method.
//
// Householder reflections give P = Q [R; 0]. With B = Q^T A Q and w = Q [y; z], the constraint
// P^T w = g fixes y = R^-T g, and what is left is B22 z = (Q^T b)_2 - B21 y. Conditional positive
// definiteness makes B22 definite, so LDL^T needs no pivoting and all lanes run the same code.

#include <algorithm>

#include "radialis/approximation/detail/lane_batch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "radialis/approximation/detail/lane_solve_simd.cpp"
#include "radialis/numeric/detail/simd_targets.hpp"
// After the targets are chosen, and once for each:
#include "radialis/numeric/detail/simd_math.hpp"
#include "radialis/numeric/detail/simd_tiles.hpp"

HWY_BEFORE_NAMESPACE();
namespace radialis::detail::HWY_NAMESPACE {
namespace {

// A lane is trusted only far from where the generic solver would warn or refuse.
constexpr double kLeastPivot = 1e-9;       // of B22, relative to the size of A
constexpr double kLeastColumnNorm = 1e-5;  // of R, where the entries of P are at most about 1

class NullSpaceSolver {
 public:
  explicit NullSpaceSolver(LaneBatch& batch)
      : n_(batch.n),
        m_(batch.m),
        a_(as_lanes(batch.kernel.get())),
        v_(as_lanes(batch.polynomials.get())),
        w_(as_lanes(batch.scratch.get())),
        inverse_pivots_(w_ + m_ * n_),
        rows_(inverse_pivots_ + n_),
        size_of_a_(splat(0)),
        trusted_(first_lanes(kLanes)) {}

  void factor() {
    reflect_polynomials();
    multiply_reflectors();
    for_tiles(m_, n_, [&]<int Rows>(Size i) HWY_ATTR { factor_rows<Rows>(i); });
  }

  /// Replaces `b` by `w` in the column `[b; g]`.
  void solve(Lanes* HWY_RESTRICT b) {
    for (Size k = 0; k < m_; ++k) reflect(k, b);
    for (Size k = 0; k < m_; ++k) b[k] = (b[n_ + k] - dot(v(k), b, k)) * inverse_pivots_[k];
    // B21 y = (A - V W^T - W V^T)_21 y. The part from A joins the forward substitution, since each
    // row of A21 is stored just before that row of L.
    for (Size k = 0; k < m_; ++k) {
      add_multiple(dot(w(k), b, m_), v(k) + m_, b + m_, n_ - m_);
      add_multiple(dot(v(k) + k, b + k, m_ - k), w(k) + m_, b + m_, n_ - m_);
    }
    for (Size i = m_; i < n_; ++i) b[i] = b[i] - dot(row(i), b, i);
    for (Size i = m_; i < n_; ++i) b[i] = b[i] * inverse_pivots_[i];
    for (Size i = n_ - 1; i > m_; --i) add_multiple(Neg(b[i]), row(i) + m_, b + m_, i - m_);
    for (Size k = m_ - 1; k >= 0; --k) reflect(k, b);
    trusted_ = And(trusted_, IsFinite(dot(b, b, n_)));
  }

  [[nodiscard]] std::uint32_t failures() const { return mask_bits(Not(trusted_)); }

 private:
  [[nodiscard]] Lanes* row(Size i) const { return a_ + LaneBatch::row_start(i); }
  /// Reflector `k` from row `k` on, with `|v|^2 = 2`. Above it lies column `k` of `R`.
  [[nodiscard]] Lanes* v(Size k) const { return v_ + k * n_; }
  [[nodiscard]] Lanes* w(Size k) const { return w_ + k * n_; }

  /// Applies reflection `k` to `Count` columns that follow each other.
  template <int Count = 1>
  HWY_INLINE void reflect(Size k, Lanes* HWY_RESTRICT x) const {
    const Lanes* HWY_RESTRICT u = v(k);
    if constexpr (Count == 1) {
      return add_multiple(Neg(dot(u + k, x + k, n_ - k)), u + k, x + k, n_ - k);
    }
    Tile<1, Count> dots;  // negated
    dots.subtract(
        k, n_, [&](Size c, Size i) HWY_ATTR { return x[c * n_ + i]; },
        [&](Size, Size i) HWY_ATTR { return u[i]; });
    for (Size i = k; i < n_; ++i) {
      dots.each([&](Size, Size c, Lanes& entry)
                    HWY_ATTR { x[c * n_ + i] = MulAdd(entry, u[i], x[c * n_ + i]); });
    }
  }

  void reflect_polynomials() {
    for (Size k = 0; k < m_; ++k) {
      Lanes* x = v(k) + k;
      const Lanes norm = Sqrt(dot(x, x, n_ - k));
      trusted_ = And(trusted_, norm > splat(kLeastColumnNorm));
      const Lanes signed_norm = CopySign(norm, x[0]);
      inverse_pivots_[k] = splat(-1) / signed_norm;
      x[0] = x[0] + signed_norm;
      const Lanes factor = splat(1) / Sqrt(signed_norm * x[0]);
      for (Size i = 0; i < n_ - k; ++i) x[i] = x[i] * factor;
      for_tiles(k + 1, m_, [&]<int Count>(Size l) HWY_ATTR { reflect<Count>(k, v(l)); });
    }
  }

  /// Finds the `W` with `Q^T A Q = A - V W^T - W V^T`.
  void multiply_reflectors() {
    for_tiles(0, m_, [&]<int Columns>(Size k) HWY_ATTR {
      // These columns of V, with zeros in place of R.
      for (Size c = 0; c < Columns; ++c) {
        for (Size i = 0; i < n_; ++i) rows_[c * n_ + i] = i < k + c ? splat(0) : v(k + c)[i];
      }
      for_tiles(0, n_, [&]<int Rows>(Size i) HWY_ATTR { multiply_tile<Rows, Columns>(i, k); });
    });
    for (Size k = 0; k < m_; ++k) {
      for_tiles(0, k, [&]<int Count>(Size l) HWY_ATTR { account_for<Count>(l, k); });
      const Lanes* x = v(k) + k;
      add_multiple(splat(-0.5) * dot(w(k) + k, x, n_ - k), x, w(k) + k, n_ - k);
    }
    for (Size i = 0; i < n_; ++i) size_of_a_ = Max(size_of_a_, Abs(row(i)[i]));
  }

  /// Takes from `w_k = A v_k` what `Count` earlier reflections, from `l` on, have done to `A`.
  template <int Count>
  void account_for(Size l, Size k) {
    const auto pair = [&](Size side, Size c) HWY_ATTR { return side == 0 ? v(l + c) : w(l + c); };
    Tile<2, Count> dots;  // negated
    for (Size i = k; i < n_; ++i) {
      dots.each([&](Size side, Size c, Lanes& entry)
                    HWY_ATTR { entry = NegMulAdd(pair(side, c)[i], v(k)[i], entry); });
    }
    Lanes* HWY_RESTRICT result = w(k);
    for (Size i = 0; i < n_; ++i) {
      Lanes sum = result[i];
      for (Size c = 0; c < Count; ++c) {
        sum = MulAdd(dots.at[0][c], w(l + c)[i], sum);
        if (i >= l + c) sum = MulAdd(dots.at[1][c], v(l + c)[i], sum);
      }
      result[i] = sum;
    }
  }

  /// A tile of `A V`. Right of the diagonal, a row of `A` is read as a column.
  template <int Rows, int Columns>
  void multiply_tile(Size i, Size k) {
    Tile<Rows, Columns> tile;
    const auto reflector = [&](Size c, Size j) HWY_ATTR { return rows_[c * n_ + j]; };
    tile.subtract(0, i, reflector, [&](Size r, Size j) HWY_ATTR { return row(i + r)[j]; });
    tile.subtract(i, i + Rows, reflector, [&](Size r, Size j) HWY_ATTR {
      return row(std::max(i + r, j))[std::min(i + r, j)];
    });
    tile.subtract(i + Rows, n_, reflector, [&](Size r, Size j) HWY_ATTR { return row(j)[i + r]; });
    tile.each([&](Size r, Size c, Lanes& entry) HWY_ATTR {
      w(k + c)[i + r] = Neg(entry);
      size_of_a_ = Max(size_of_a_, Abs(entry));
    });
  }

  /// The tile of the Schur complement at `(i, j)`, once the columns before `j` are eliminated.
  /// `rows_` holds `L D` for the rows from `i`. Entries above the diagonal mean nothing.
  template <int Rows, int Columns>
  HWY_INLINE Tile<Rows, Columns> schur_tile(Size i, Size j) const {
    Tile<Rows, Columns> tile;
    tile.each([&](Size r, Size c, Lanes& entry) HWY_ATTR { entry = row(i + r)[j + c]; });
    tile.subtract(
        0, m_, [&](Size c, Size k) HWY_ATTR { return w(k)[j + c]; },
        [&](Size r, Size k) HWY_ATTR { return v(k)[i + r]; });
    tile.subtract(
        0, m_, [&](Size c, Size k) HWY_ATTR { return v(k)[j + c]; },
        [&](Size r, Size k) HWY_ATTR { return w(k)[i + r]; });
    tile.subtract(
        m_, j, [&](Size c, Size k) HWY_ATTR { return row(j + c)[k]; },
        [&](Size r, Size k) HWY_ATTR { return rows_[k * Rows + r]; });
    return tile;
  }

  /// Computes `Rows` rows of `L` and `D`, from row `i`, in place.
  template <int Rows>
  void factor_rows(Size i) {
    for (Size j = m_; j < i; j += kTileSide) {
      auto tile = schur_tile<Rows, kTileSide>(i, j);
      tile.each([&](Size r, Size c, Lanes& entry) HWY_ATTR { eliminate(tile, i, j, r, c, entry); });
    }
    auto tile = schur_tile<Rows, Rows>(i, i);
    tile.each([&](Size r, Size c, Lanes& entry) HWY_ATTR {
      if (c < r) eliminate(tile, i, i, r, c, entry);
      if (c != r) return;
      for (Size l = 0; l < c; ++l) entry = NegMulAdd(tile.at[r][l], row(i + r)[i + l], entry);
      trusted_ = And(trusted_, entry > splat(kLeastPivot) * size_of_a_);
      inverse_pivots_[i + r] = splat(1) / entry;
    });
  }

  /// Finishes entry `(r, c)` of the tile at `(i, j)`, given the entries to its left.
  template <int Rows, int Columns>
  HWY_INLINE void eliminate(const Tile<Rows, Columns>& tile, Size i, Size j, Size r, Size c,
                            Lanes& entry) const {
    for (Size l = 0; l < c; ++l) entry = NegMulAdd(tile.at[r][l], row(j + c)[j + l], entry);
    rows_[(j + c) * Rows + r] = entry;
    row(i + r)[j + c] = entry * inverse_pivots_[j + c];
  }

  Size n_;
  Size m_;
  Lanes* a_;
  Lanes* v_;
  Lanes* w_;
  Lanes* inverse_pivots_;  ///< Of `R`, then of `D`.
  Lanes* rows_;
  Lanes size_of_a_;
  LaneMask trusted_;
};

}  // namespace

std::uint32_t solve_batch_lanes(LaneBatch& batch) {
  static_assert(kTileSide <= LaneBatch::kMostRows);
  NullSpaceSolver solver(batch);
  solver.factor();
  for (Size k = 0; k < batch.q; ++k) {
    solver.solve(as_lanes(batch.right.get()) + k * (batch.n + batch.m));
  }
  return solver.failures();
}

int count_lanes() {
  return kLanes;
}

}  // namespace radialis::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace radialis::detail {

HWY_EXPORT(solve_batch_lanes);
HWY_EXPORT(count_lanes);

std::uint32_t solve_batch(LaneBatch& batch) {
  return HWY_DYNAMIC_DISPATCH(solve_batch_lanes)(batch);
}

int lane_count() {
  return HWY_DYNAMIC_DISPATCH(count_lanes)();
}

}  // namespace radialis::detail
#endif
