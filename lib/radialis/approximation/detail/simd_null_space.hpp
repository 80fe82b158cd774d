// Solves saddle-point systems, one per SIMD lane, by the null-space method. The guard lets it in
// once per instruction set.
//
// Elimination with partial pivoting finds m nodes that determine the polynomials, and puts them
// first. With P = [P1; P2], the rows of C = P2 P1^-1 are their Lagrange polynomials at the other
// nodes, and Z = [-C^T; I] spans the weights that annihilate polynomials. Conditional positive
// definiteness makes B = Z^T A Z definite (Beatson, Light and Billings 2000), so LDL^T needs no
// pivoting and all lanes run the same code. With A11 = T + T^T for a lower triangle T,
//
//     B = A22 - C Y^T - Y C^T,   Y = A21 - C T.
//
// A right-hand side passes through all this as the row of one more node. That leaves it a row y of
// C and a row l of L, and its weights are [y; 0] + Z L^-T l.
#if defined(RADIALIS_SIMD_NULL_SPACE) == defined(HWY_TARGET_TOGGLE)
#ifdef RADIALIS_SIMD_NULL_SPACE
#undef RADIALIS_SIMD_NULL_SPACE
#else
#define RADIALIS_SIMD_NULL_SPACE
#endif

#include "radialis/approximation/detail/lane_batch.hpp"
#include "radialis/numeric/detail/simd_multiword_functions.hpp"
#include "radialis/numeric/detail/simd_tiles.hpp"

HWY_BEFORE_NAMESPACE();
namespace radialis::detail::HWY_NAMESPACE {

/// After `PolynomialFactoring` and the assembly of `A`. `C` replaces `L`, and `Y` and `LDL^T`
/// replace `A21` and `A22`.
template <int W>
class NullSpaceSolver {
 public:
  using Number = Multiword<W>;

  static void run(LaneBatch& batch) {
    static_assert(kSide <= LaneBatch::kMostRows);
    NullSpaceSolver solver(batch);
    solver.transpose_leading_blocks();
    for_tiles<W>(batch.m, batch.n + batch.q, [&]<int Rows>(Size i) HWY_ATTR {
      for_tiles<W>(0, batch.m, [&]<int Columns>(Size done) HWY_ATTR {
        solver.template project<Rows, Columns>(i, batch.m - done - Columns);
      });
      solver.template factor_rows<Rows>(i);
    });
    solver.check_condition(batch.most_condition);
    for (Size k = 0; k < batch.q; ++k) solver.substitute_back(batch.n + k, batch.coefficients > 0);
    batch.failures |= mask_bits(Not(solver.trusted_));
  }

 private:
  static constexpr int kSide = kTileSide<W>;

  explicit NullSpaceSolver(LaneBatch& batch)
      : n_(batch.n),
        m_(batch.m),
        width_(batch.width),
        records_(as_packs<W>(batch.records.get())),
        kernel_(as_packs<W>(batch.kernel.get())),
        l_columns_(as_packs<W>(batch.scratch.get())),
        t_columns_(l_columns_ + m_ * m_),
        inverse_pivots_(t_columns_ + m_ * m_),
        unscaled_(inverse_pivots_ + n_ + batch.q),
        trusted_(first_lanes(kLanes)) {
    // The second node is at the rim, so its column has entries as large as any.
    Lanes size = splat(0);
    for (Size i = 0; i < n_; ++i) {
      size = Max(size, Max(Abs(a(i)[i].word[0]), Abs(a(i)[std::min<Size>(i, 1)].word[0])));
      size = Max(size, Abs(a(n_ - 1)[i].word[0]));
    }
    size_ = size;
    least_pivot_ = size;
  }

  [[nodiscard]] Number* p(Size i) const { return records_ + i * width_; }
  [[nodiscard]] Number* a(Size i) const { return kernel_ + LaneBatch::row_start(i); }

  /// Of rows or columns that lie `stride` apart.
  static auto lines(Number* first, Size stride) {
    return [=](Size r) HWY_ATTR { return first + r * stride; };
  }
  [[nodiscard]] auto kernel_rows(Size i) const {
    return [first = a(i), i](Size r) HWY_ATTR { return first + r * i + LaneBatch::row_start(r); };
  }

  void transpose_leading_blocks() {
    for (Size j = 0; j < m_; ++j) {
      Number* HWY_RESTRICT t = t_columns_ + j * m_;
      for (Size k = std::max<Size>(j + 1 - kSide, 0); k < j; ++k) t[k] = widened<W>(splat(0));
      t[j] = scaled(a(j)[j], splat(0.5));
      for (Size k = j + 1; k < m_; ++k) {
        t[k] = a(k)[j];
        l_columns_[j * m_ + k] = p(k)[j];
      }
    }
  }

  /// The tiles of `C = L2 L1^-1` and of `Y` at `(i, j)`, given those to their right.
  template <int Rows, int Columns>
  void project(Size i, Size j) {
    const auto c_row = lines(p(i), width_);
    const auto l_column = lines(l_columns_ + j * m_, m_);
    Tile<W, Rows, Columns> lagrange([&](Size r, Size c) HWY_ATTR { return c_row(r)[j + c]; });
    lagrange.subtract(j + Columns, m_, c_row, l_column);
    lagrange.each([&](Size r, Size from_right) HWY_ATTR {
      const Size c = Columns - 1 - from_right;
      for (Size l = Columns - 1; l > c; --l) {
        lagrange.subtract_at(r, c, lagrange(r, l), l_column(c)[j + l]);
      }
      c_row(r)[j + c] = lagrange(r, c);
    });
    const auto y_row = kernel_rows(i);
    Tile<W, Rows, Columns> y([&](Size r, Size c) HWY_ATTR { return y_row(r)[j + c]; });
    y.subtract(j, m_, c_row, lines(t_columns_ + j * m_, m_));
    y.each([&](Size r, Size c) HWY_ATTR { y_row(r)[j + c] = y(r, c); });
  }

  /// The tile of the Schur complement of `B` at `(i, j)`, once the columns before `j` are
  /// eliminated. Entries above the diagonal mean nothing.
  template <int Rows, int Columns>
  HWY_INLINE Tile<W, Rows, Columns> schur_tile(Size i, Size j) const {
    const auto row = kernel_rows(i);
    const auto column = kernel_rows(j);
    Tile<W, Rows, Columns> tile([&](Size r, Size c) HWY_ATTR { return row(r)[j + c]; });
    tile.subtract(0, m_, lines(p(i), width_), column);
    tile.subtract(0, m_, row, lines(p(j), width_));
    tile.subtract(m_, std::min(j, n_), lines(unscaled_, n_), column);
    return tile;
  }

  /// Computes `Rows` rows of `L` and `D`, from row `i`. `unscaled_` gets those of `L D`.
  template <int Rows>
  void factor_rows(Size i) {
    for (Size j = m_; j < std::min(i, n_); j += kSide) {
      auto tile = schur_tile<Rows, kSide>(i, j);
      tile.each([&](Size r, Size c) HWY_ATTR { eliminate(tile, i, j, r, c); });
    }
    if (i >= n_) return;
    auto tile = schur_tile<Rows, Rows>(i, i);
    tile.each([&](Size r, Size c) HWY_ATTR {
      if (c < r) eliminate(tile, i, i, r, c);
      if (c != r || i + r >= n_) return;
      for (Size l = 0; l < c; ++l) tile.subtract_at(r, c, tile(r, l), a(i + r)[i + l]);
      const Number pivot = tile(r, c);
      trusted_ = And(trusted_, pivot.word[0] > splat(0));
      least_pivot_ = Min(least_pivot_, pivot.word[0]);
      inverse_pivots_[i + r] = reciprocal(pivot);
    });
  }

  /// Finishes entry `(r, c)` of the tile at `(i, j)`, given the entries to its left.
  template <int Rows, int Columns>
  HWY_INLINE void eliminate(Tile<W, Rows, Columns>& tile, Size i, Size j, Size r, Size c) const {
    if (j + c >= n_) return;
    for (Size l = 0; l < c; ++l) tile.subtract_at(r, c, tile(r, l), a(j + c)[j + l]);
    const Number entry = tile(r, c);
    unscaled_[r * n_ + j + c] = entry;
    kernel_rows(i)(r)[j + c] = unchecked_product(entry, inverse_pivots_[j + c]);
  }

  /// A small pivot can hide a far smaller eigenvalue. So where there is one, it estimates `|B^-1|`
  /// by `e^T B^-1 e`, with signs `e` that make `L^-1 e` grow (Cline, Moler, Stewart and Wilkinson
  /// 1979).
  void check_condition(double most) {
    const LaneMask doubtful = least_pivot_ < size_ * splat(1e-5);
    if (AllFalse(Tag(), doubtful)) return;
    Lanes* y = unscaled_->word;
    Lanes inverse_norm = splat(0);
    for (Size i = m_; i < n_; ++i) {
      Lanes sum = splat(0);
      for (Size j = m_; j < i; ++j) sum = NegMulAdd(a(i)[j].word[0], y[j], sum);
      y[i] = sum + CopySign(splat(1), sum);
      inverse_norm = MulAdd(y[i] * y[i], inverse_pivots_[i].word[0], inverse_norm);
    }
    trusted_ = And(trusted_, Or(Not(doubtful), inverse_norm * size_ * splat(n_) < splat(most)));
  }

  /// `sums[k] -= x row[k]`, as the term number `term` of each.
  HWY_INLINE static void subtract_multiple(Sum<W>* HWY_RESTRICT sums, const Number& x,
                                           const Number* HWY_RESTRICT row, Size count, Size term) {
    for (Size k = 0; k < count; ++k) {
      if constexpr (W == 1) {
        sums[k].subtract(x, row[k]);
      } else {
        subtract_products(sums[k], &x, row + k, 1);
        sums[k].sweep_after(term);
      }
    }
  }

  /// Leaves the weights in row `t` of `A`.
  void substitute_back(Size t, bool has_factors) {
    Number* w = a(t);
    auto* sums = reinterpret_cast<Sum<W>*>(unscaled_);
    for (Size i = 0; i < n_; ++i) sums[i] = Sum<W>(i < m_ ? p(t)[i] : w[i]);
    for (Size i = n_ - 1; i >= m_; --i) {
      const Number z = value_of(sums[i]);
      w[i] = z;
      subtract_multiple(sums + m_, z, a(i) + m_, i - m_, i);
      subtract_multiple(sums, z, p(i), m_, i);
    }
    for (Size i = 0; i < m_; ++i) w[i] = value_of(sums[i]);
    Lanes size = splat(0);
    for (Size i = 0; i < n_; ++i) {
      if (has_factors) w[i] = unchecked_product(w[i], p(i)[width_ - 1]);
      size = size + Abs(w[i].word[0]);
    }
    trusted_ = And(trusted_, IsFinite(size));
    if (W > 1) trusted_ = And(trusted_, size > splat(two_to(-kOperandRange)));
  }

  Size n_;
  Size m_;
  Size width_;
  Number* records_;
  Number* kernel_;
  Number* l_columns_;  ///< Of `L1`, below the diagonal.
  Number* t_columns_;
  Number* inverse_pivots_;
  Number* unscaled_;
  Lanes size_;  ///< Of the entries of `A`.
  Lanes least_pivot_;
  LaneMask trusted_;
};

}  // namespace radialis::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
