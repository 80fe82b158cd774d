#include "radialis/numeric/detail/modular_product.hpp"

#include <hwy/aligned_allocator.h>

#include "radialis/numeric/detail/in_place.hpp"
#include "radialis/numeric/detail/modular_system.hpp"
#include "radialis/numeric/detail/multiword_conversion.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::detail {
namespace {

/// An entry may lie so many bits below the product of its row's and its column's largest.
constexpr int kSpreadBits = 40;

/// A few rows of `a` or columns of `b`, its lines, as a matrix of residues for each prime and one
/// of moduli. Each holds the first entries of all lines, then the second, and so on.
class ResidueLines {
 public:
  ResidueLines(const ModularSystem& system, Index width, Index inner)
      : system_(&system),
        width_(width),
        inner_(inner),
        // One more, lest all primes compete for one set of the cache.
        stride_((width * inner / system.tile.rows + 1) * system.tile.rows),
        entries_(hwy::AllocateAligned<double>(stride_ * (system.primes() + 1))),
        scales_(width, kZeroBinade) {
    if (!entries_) throw std::bad_alloc();
  }

  /// Entry `k` of line `i` is `first[i * line_stride + k * stride]`. Further lines are zero.
  void fill(const Mpfr* first, Index lines, Index line_stride, Index stride,
            const std::vector<double>& to_residues) {
    const ModularTile& tile = system_->tile;
    for (Index k = 0; k < inner_; ++k) {
      for (Index i = 0; i < lines; ++i) {
        scales_[i] = std::max(scales_[i], binade(first[i * line_stride + k * stride]));
      }
    }
    Matrix<double> digits(tile.rows, system_->digits);
    double* const moduli = residues(system_->primes());
    for (Index begin = 0, i = 0, k = 0; begin < width_ * inner_; begin += tile.rows) {
      digits.setZero();
      for (Index e = 0; e < tile.rows; ++e, ++i) {
        if (i == width_) i = 0, ++k;
        const bool real = i < lines && k < inner_ && scales_[i] != kNoBinade;
        moduli[begin + e] =
            real ? cut(first[i * line_stride + k * stride], scales_[i], &digits(e, 0)) : 0;
      }
      for (Index j = 0; j < system_->primes(); j += tile.columns) {
        tile.multiply({digits.data(), tile.rows}, &to_residues[j * system_->digits],
                      system_->digits, &system_->moduli[j], 1, {residues(j) + begin, stride_});
      }
    }
  }

  /// The binade of a line's largest entry.
  [[nodiscard]] std::int64_t scale(Index line) const { return scales_[line]; }

  /// After the last prime come the moduli, in units of the largest binade.
  [[nodiscard]] double* residues(Index prime) const { return entries_.get() + prime * stride_; }

 private:
  /// Writes the digits, the lowest first. Returns a modulus that is zero only if `x` is.
  double cut(const Mpfr& x, std::int64_t scale, double* digits) const {
    if (binade(x) == kZeroBinade) return 0;
    const mpfr_srcptr p = x.backend().data();
    const std::int64_t below = scale - binade(x);
    const int bits = system_->digit_bits;
    const Index stride = system_->tile.rows;
    const double sign = mpfr_signbit(p) ? -1 : 1;
    const auto* const lowest = static_cast<const mp_limb_t*>(mpfr_custom_get_significand(p));
    const mp_limb_t* limb = lowest + (mpfr_get_prec(p) + 63) / 64;
    // The next `held` bits are the last of `window`. Zeros lead up to the significand.
    __uint128_t window = 0;
    auto held = static_cast<int>(below % bits);
    for (std::int64_t s = system_->digits - 1 - below / bits; s >= 0; --s) {
      if (held < bits) {
        window = window << 64 | (limb != lowest ? *--limb : 0);
        held += 64;
      }
      held -= bits;
      const auto digit = static_cast<std::int64_t>(window >> held) & ((1 << bits) - 1);
      digits[s * stride] = sign * static_cast<double>(digit);
    }
    return power_of_two(-std::min<std::int64_t>(below, 500));
  }

  const ModularSystem* system_;
  Index width_;
  Index inner_;
  Index stride_;
  hwy::AlignedFreeUniquePtr<double[]> entries_;
  std::vector<std::int64_t> scales_;
};

/// One tile of the product after another.
class TileSums {
 public:
  explicit TileSums(const ModularSystem& system)
      : system_(system),
        tile_(system.tile),
        residues_((tile_.columns + 1) * tile_.rows, system.primes() + 1),
        moduli_(tile_.rows, tile_.columns),
        digits_(tile_.rows, system.sum_digits),
        limbs_(system.digit_bits * system.sum_digits / 64 + 2) {}

  void multiply(const ResidueLines& a, const ResidueLines& b, Index inner) {
    for (Index j = 0; j <= system_.primes(); ++j) {
      const bool prime = j < system_.primes();
      tile_.multiply({a.residues(j), tile_.rows}, b.residues(j), inner,
                     prime ? &system_.moduli[j] : nullptr, 0,
                     {prime ? &residues_(0, j) : moduli_.data(), tile_.rows});
    }
  }

  /// Finds the digits of a column, without carrying them.
  void reconstruct(Index column) {
    const Index primes = system_.primes();
    const ModularTile::Columns<const double> y{&residues_(column * tile_.rows, 0),
                                               residues_.rows()};
    tile_.multiply(y, system_.reciprocals.data(), primes, nullptr, 0, {digits_.data(), tile_.rows});
    residues_.col(primes).segment(column * tile_.rows, tile_.rows) = digits_.col(0).array().round();
    for (Index t = 0; t < system_.sum_digits; t += tile_.columns) {
      tile_.multiply(y, &system_.to_digits[t * (primes + 1)], primes + 1, nullptr, 0,
                     {&digits_(0, t), tile_.rows});
    }
  }

  /// Subtracts entry `i` of that `column` from `c`, unless the digits do not reach far enough for
  /// it. `scale` is the sum of its two lines' binades.
  bool subtract(Index i, Index column, std::int64_t scale, Mpfr& c) {
    const double modulus = moduli_(i, column);
    if (modulus == 0) return true;
    if (modulus < power_of_two(-kSpreadBits) && binade(c) < scale - kSpreadBits) return false;
    const Index size = std::ssize(limbs_);
    const bool negative = carry_digits(i);
    mpz_t whole;
    mpz_roinit_n(whole, limbs_.data(), negative ? -size : size);
    mpfr_set_z_2exp(product_.backend().data(), whole,
                    scale + 2 - 2 * system_.digit_bits * system_.digits, MPFR_RNDN);
    c -= product_;
    return true;
  }

 private:
  /// Sets `limbs_` to the modulus of an entry, and returns whether that is negative.
  bool carry_digits(Index i) {
    const int bits = system_.digit_bits;
    mp_limb_t* limb = limbs_.data();
    __int128_t window = 0;
    int filled = 0;
    for (Index t = 0; t < digits_.cols(); ++t, filled += bits) {
      if (filled >= 64) {
        *limb++ = static_cast<mp_limb_t>(window);
        window >>= 64;
        filled -= 64;
      }
      window += __int128_t{static_cast<std::int64_t>(digits_(i, t))} * (mp_limb_t{1} << filled);
    }
    for (; limb != limbs_.data() + limbs_.size(); window >>= 64) {
      *limb++ = static_cast<mp_limb_t>(window);
    }
    if (window < 0) mpn_neg(limbs_.data(), limbs_.data(), std::ssize(limbs_));
    return window < 0;
  }

  const ModularSystem& system_;
  ModularTile tile_;
  Matrix<double> residues_;  ///< A tile for each prime, and one for `q`; padded like the lines.
  Matrix<double> moduli_;
  Matrix<double> digits_;
  std::vector<mp_limb_t> limbs_;
  Mpfr product_ = 0;
};

void subtract_modular_block(const ModularSystem& system, Eigen::Ref<Matrix<Mpfr>> c,
                            const Eigen::Ref<const Matrix<Mpfr>>& a,
                            const Eigen::Ref<const Matrix<Mpfr>>& b) {
  const ModularTile& tile = system.tile;
  const Index inner = a.cols();
  const Index column_tiles = (c.cols() + tile.columns - 1) / tile.columns;
  std::vector<ResidueLines> columns;
  for (Index t = 0; t < column_tiles; ++t) columns.emplace_back(system, tile.columns, inner);
  const auto width = [&](Index t) { return std::min(tile.columns, c.cols() - t * tile.columns); };
  parallel_for(column_tiles, 2, [&](Index begin, Index end) {
    for (Index t = begin; t < end; ++t) {
      columns[t].fill(&b.coeffRef(0, t * tile.columns), width(t), b.outerStride(), 1,
                      system.to_residues[0]);
    }
  });
  parallel_for(c.rows(), tile.rows, [&](Index begin, Index end) {
    ResidueLines rows(system, tile.rows, inner);
    rows.fill(&a.coeffRef(begin, 0), end - begin, 1, a.outerStride(), system.to_residues[1]);
    TileSums sums(system);
    Mpfr scratch = 0;
    for (Index t = 0; t < column_tiles; ++t) {
      sums.multiply(rows, columns[t], inner);
      for (Index j = 0; j < width(t); ++j) {
        sums.reconstruct(j);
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

bool residues_pay(Index rows, Index inner, Index columns) {
  // The conversions grow with the square of the bits, which MPFR's own products come to beat.
  const int bits = precision_bits<Mpfr>();
  return bits <= 12'000 && std::min({rows, inner, columns}) >= 6 + bits / 1000;
}

void subtract_modular_product(Eigen::Ref<Matrix<Mpfr>> c, const Eigen::Ref<const Matrix<Mpfr>>& a,
                              const Eigen::Ref<const Matrix<Mpfr>>& b) {
  // Cutting errs by a last place in each factor of each term.
  const int growth = std::bit_width(static_cast<unsigned>(2 * ModularSystem::kMostTerms));
  const auto system =
      ModularSystem::of(precision_bits<Mpfr>() + kSpreadBits + growth, modular_tile());
  // The residues of all these columns are kept.
  constexpr Index kMostColumns = 256;
  for (Index k = 0; k < a.cols(); k += ModularSystem::kMostTerms) {
    const Index inner = std::min(ModularSystem::kMostTerms, a.cols() - k);
    for (Index j = 0; j < c.cols(); j += kMostColumns) {
      const Index columns = std::min(kMostColumns, c.cols() - j);
      subtract_modular_block(*system, c.middleCols(j, columns), a.middleCols(k, inner),
                             b.block(k, j, inner, columns));
    }
  }
}

}  // namespace radialis::detail
