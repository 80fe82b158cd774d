#include "radialis/numeric/detail/sliced_product.hpp"

#include <hwy/aligned_allocator.h>

#include "radialis/numeric/detail/in_place.hpp"
#include "radialis/numeric/detail/multiword_conversion.hpp"
#include "radialis/numeric/detail/sliced_tile.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::detail {
namespace {

/// An entry may lie so many bits below the product of its row's and its column's largest.
constexpr int kSpreadBits = 40;

/// How numbers are cut for products of `inner` terms. The products of slices `i` and `j` make up
/// level `i + j`, and those past the last level are dropped.
struct Slicing {
  Slicing(int precision, Index inner) {
    for (bits = 26;; --bits) {
      // Each of a level's terms may need one more bit, and may drop as much as the last place.
      const int growth = 53 - 2 * bits;
      slices = (precision + kSpreadBits + growth + bits - 1) / bits;
      if (inner * slices <= Index{1} << growth) return;
    }
  }

  int bits;
  int slices;
};

/// The slices of a few rows of `a` or columns of `b`, its lines. For each `SlicedTile::kDepth`
/// steps along them come the moduli of the entries, and then slice after slice, so that a level is
/// one product of consecutive slices of `a` with those of `b` in reverse.
class SlicedLines {
 public:
  SlicedLines(const Slicing& slicing, Index width, Index inner, bool reversed)
      : slicing_(slicing),
        width_(width),
        inner_(inner),
        reversed_(reversed),
        entries_(hwy::AllocateAligned<double>(size())),
        scales_(width) {
    if (!entries_) throw std::bad_alloc();
  }

  /// Entry `k` of line `i` is `first[i * line_stride + k * stride]`. Further lines are zero.
  void fill(const Mpfr* first, Index lines, Index line_stride, Index stride) {
    std::fill_n(entries_.get(), size(), 0.0);
    std::ranges::fill(scales_, kZeroBinade);
    for (Index k = 0; k < inner_; ++k) {
      for (Index i = 0; i < lines; ++i) {
        scales_[i] = std::max(scales_[i], binade(first[i * line_stride + k * stride]));
      }
    }
    for (Index k = 0; k < inner_; ++k) {
      for (Index i = 0; i < lines; ++i) {
        if (scales_[i] != kNoBinade) cut(first[i * line_stride + k * stride], i, k);
      }
    }
  }

  /// The binade of a line's largest entry.
  [[nodiscard]] std::int64_t scale(Index line) const { return scales_[line]; }

  [[nodiscard]] Index depth(Index first) const {
    return std::min(SlicedTile::kDepth, inner_ - first);
  }
  /// Of the steps from `first` on, in units of the largest binade.
  [[nodiscard]] double* moduli(Index first) const {
    return entries_.get() + first * (slicing_.slices + 1) * width_;
  }
  [[nodiscard]] double* slice(Index first, int index) const {
    return moduli(first) +
           (reversed_ ? slicing_.slices - index : 1 + index) * depth(first) * width_;
  }

 private:
  [[nodiscard]] Index size() const { return inner_ * (slicing_.slices + 1) * width_; }

  void cut(const Mpfr& x, Index line, Index k) {
    if (binade(x) == kZeroBinade) return;
    const mpfr_srcptr p = x.backend().data();
    const std::int64_t below = scales_[line] - binade(x);
    const Index first = k / SlicedTile::kDepth * SlicedTile::kDepth;
    const Index place = (k - first) * width_ + line;
    // Never zero, so that only a sum without any term has no modulus.
    moduli(first)[place] = power_of_two(-std::min<std::int64_t>(below, 500));
    const int bits = slicing_.bits;
    const double sign = mpfr_signbit(p) ? -1 : 1;
    const Index step = slice(first, 1) - slice(first, 0);
    double* out = slice(first, 0) + place;
    for (std::int64_t i = below / bits; i < slicing_.slices; ++i) {
      const std::int64_t start = std::max<std::int64_t>(i * bits - below, 0);
      const auto count = static_cast<int>((i + 1) * bits - below - start);
      out[i * step] = sign * static_cast<double>(std::int64_t(significand_bits(p, start, count)));
    }
  }

  Slicing slicing_;
  Index width_;
  Index inner_;
  bool reversed_;
  hwy::AlignedFreeUniquePtr<double[]> entries_;
  std::vector<std::int64_t> scales_;
};

/// One tile of the product after another.
class TileSums {
 public:
  TileSums(const SlicedTile& tile, const Slicing& slicing)
      : tile_(tile),
        slicing_(slicing),
        sums_(tile.rows * tile.columns, slicing.slices + 1),
        limbs_(slicing.bits * slicing.slices / 64 + 2) {}

  void compute(const SlicedLines& a, const SlicedLines& b, Index inner) {
    sums_.setZero();
    for (Index k = 0; k < inner; k += SlicedTile::kDepth) {
      tile_.add_product(a.moduli(k), b.moduli(k), a.depth(k), &sums_(0, slicing_.slices));
      for (int level = 0; level < slicing_.slices; ++level) {
        tile_.add_product(a.slice(k, 0), b.slice(k, level), (level + 1) * a.depth(k),
                          &sums_(0, level));
      }
    }
  }

  /// Subtracts entry `(i, j)` from `c`, unless the slices do not reach far enough for it. `scale`
  /// is the sum of its two lines' binades.
  bool subtract(Index i, Index j, std::int64_t scale, Mpfr& c) {
    const Index entry = j * tile_.rows + i;
    const double modulus = sums_(entry, slicing_.slices);
    if (modulus == 0) return true;
    if (modulus < power_of_two(-kSpreadBits) && binade(c) < scale - kSpreadBits) return false;
    const bool negative = carry_levels(entry);
    const Index size = std::ssize(limbs_);
    mpz_t whole;
    mpfr_set_z_2exp(product_.backend().data(),
                    mpz_roinit_n(whole, limbs_.data(), negative ? -size : size),
                    scale + 2 - slicing_.bits * (slicing_.slices + 1), MPFR_RNDN);
    c -= product_;
    return true;
  }

 private:
  /// Sets `limbs_` to the modulus of the sum of the levels, and returns whether that is negative.
  bool carry_levels(Index entry) {
    const int bits = slicing_.bits;
    auto limb = limbs_.begin();
    __int128_t window = 0;
    int filled = 0;
    for (int level = slicing_.slices - 1; level >= 0; --level, filled += bits) {
      if (filled >= 64) {
        *limb++ = static_cast<mp_limb_t>(window);
        window >>= 64;
        filled -= 64;
      }
      window += __int128_t{static_cast<std::int64_t>(sums_(entry, level))} << filled;
    }
    for (; limb != limbs_.end(); window >>= 64) *limb++ = static_cast<mp_limb_t>(window);
    if (window < 0) mpn_neg(limbs_.data(), limbs_.data(), std::ssize(limbs_));
    return window < 0;
  }

  SlicedTile tile_;
  Slicing slicing_;
  Matrix<double> sums_;  ///< A column per level, and then the sums of the moduli.
  std::vector<mp_limb_t> limbs_;
  Mpfr product_ = 0;
};

/// For sides whose slices fit the memory.
void subtract_sliced_block(Eigen::Ref<Matrix<Mpfr>> c, const Eigen::Ref<const Matrix<Mpfr>>& a,
                           const Eigen::Ref<const Matrix<Mpfr>>& b) {
  const SlicedTile tile = sliced_tile();
  const Index inner = a.cols();
  const Slicing slicing(precision_bits<Mpfr>(), inner);
  const Index column_tiles = (c.cols() + tile.columns - 1) / tile.columns;
  std::vector<SlicedLines> columns;
  for (Index t = 0; t < column_tiles; ++t) columns.emplace_back(slicing, tile.columns, inner, true);
  const auto width = [&](Index t) { return std::min(tile.columns, c.cols() - t * tile.columns); };
  parallel_for(column_tiles, 4, [&](Index begin, Index end) {
    for (Index t = begin; t < end; ++t) {
      columns[t].fill(&b.coeffRef(0, t * tile.columns), width(t), b.outerStride(), 1);
    }
  });
  parallel_for(c.rows(), tile.rows, [&](Index begin, Index end) {
    SlicedLines rows(slicing, tile.rows, inner, false);
    rows.fill(&a.coeffRef(begin, 0), end - begin, 1, a.outerStride());
    TileSums sums(tile, slicing);
    Mpfr scratch = 0;
    for (Index t = 0; t < column_tiles; ++t) {
      sums.compute(rows, columns[t], inner);
      for (Index j = 0; j < width(t); ++j) {
        const Index column = t * tile.columns + j;
        for (Index i = begin; i < end; ++i) {
          const std::int64_t one = rows.scale(i - begin);
          const std::int64_t other = columns[t].scale(j);
          const bool finite = one != kNoBinade && other != kNoBinade;
          if (finite && sums.subtract(i - begin, j, one + other, c(i, column))) continue;
          for (Index k = 0; k < inner; ++k) {
            subtract_product(c(i, column), a.coeffRef(i, k), b.coeffRef(k, column), scratch);
          }
        }
      }
    }
  });
}

}  // namespace

bool slicing_pays(Index rows, Index inner, Index columns) {
  return std::min({rows, inner, columns}) >= 3 && rows * inner * columns >= 512;
}

void subtract_sliced_product(Eigen::Ref<Matrix<Mpfr>> c, const Eigen::Ref<const Matrix<Mpfr>>& a,
                             const Eigen::Ref<const Matrix<Mpfr>>& b) {
  // Longer sums would need shorter slices, and the slices of `b` are all kept.
  constexpr Index kMostInner = 256;
  constexpr Index kMostColumns = 256;
  for (Index k = 0; k < a.cols(); k += kMostInner) {
    const Index inner = std::min(kMostInner, a.cols() - k);
    for (Index j = 0; j < c.cols(); j += kMostColumns) {
      const Index columns = std::min(kMostColumns, c.cols() - j);
      subtract_sliced_block(c.middleCols(j, columns), a.middleCols(k, inner),
                            b.block(k, j, inner, columns));
    }
  }
}

}  // namespace radialis::detail
