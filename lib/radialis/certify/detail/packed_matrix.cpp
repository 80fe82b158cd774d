#include "radialis/certify/detail/packed_matrix.hpp"

#include <bit>

#include "radialis/certify/detail/arb_matrix.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::certify::detail {
namespace {

constexpr Index kRowsPerBlock = 256;  // So that a sum stays in the first cache.

}  // namespace

PackedMatrix::PackedMatrix(const BallMatrix& a)
    : unit_exponent_(exponent_of(max(largest_modulus(&a(0, 0), std::ssize(a.entries())), 1)) -
                     working_bits()),
      // A digit holds a whole sum, and its sign.
      digit_bits_(working_bits() + kFactorBits +
                  static_cast<int>(std::bit_width(static_cast<unsigned>(a.columns()))) + 2),
      blocks_((a.rows() + kRowsPerBlock - 1) / kRowsPerBlock) {
  std::vector<Ball> radii(blocks_.size());
  parallel_for(a.rows(), kRowsPerBlock, [&](Index begin, Index end) {
    std::vector<Fmpz>& columns = blocks_[begin / kRowsPerBlock];
    mag_struct* widest = arb_radref(radii[begin / kRowsPerBlock].get());
    columns.resize(a.columns());
    FmpzPoly digits;
    fmpz_poly_fit_length(digits.get(), end - begin);
    for (int j = 0; j < a.columns(); ++j) {
      for (auto i = static_cast<int>(begin); i < end; ++i) {
        arf_get_fmpz_fixed_si(digits.get()->coeffs + (i - begin), arb_midref(a(i, j).get()),
                              unit_exponent_);
        mag_max(widest, widest, arb_radref(a(i, j).get()));
      }
      digits.get()->length = end - begin;
      _fmpz_poly_normalise(digits.get());
      fmpz_poly_bit_pack(columns[j].get(), digits.get(), digit_bits_);
    }
  });
  error_ = largest_modulus(radii.data(), std::ssize(radii)) + scaled_by_two(1, unit_exponent_);
}

void PackedMatrix::subtract_product(std::span<const std::int64_t> x, int exponent,
                                    std::span<Ball> y) const {
  Fmpz length;
  for (const std::int64_t factor : x) fmpz_add_ui(length.get(), length.get(), std::abs(factor));
  Ball error;
  arb_mul_fmpz(error.get(), error_.get(), length.get(), working_bits());
  error = scaled_by_two(error, exponent);
  parallel_for(std::ssize(y), kRowsPerBlock, [&](Index begin, Index end) {
    const std::vector<Fmpz>& columns = blocks_[begin / kRowsPerBlock];
    std::array<Fmpz, 2> sums;  // By sign, since a sum that changes its sign is negated in full.
    for (std::size_t j = 0; j < x.size(); ++j) {
      Fmpz& sum = sums[x[j] * fmpz_sgn(columns[j].get()) < 0 ? 1 : 0];
      (x[j] < 0 ? fmpz_submul_ui : fmpz_addmul_ui)(sum.get(), columns[j].get(), std::abs(x[j]));
    }
    fmpz_add(sums[0].get(), sums[0].get(), sums[1].get());
    FmpzPoly digits;
    fmpz_poly_bit_unpack(digits.get(), sums[0].get(), digit_bits_);
    Ball term;
    for (Index i = begin; i < end; ++i) {
      y[i].widen(error);
      if (i - begin >= digits.get()->length) continue;
      arb_set_fmpz(term.get(), digits.get()->coeffs + (i - begin));
      arb_mul_2exp_si(term.get(), term.get(), slong{unit_exponent_} + exponent);
      y[i] -= term;
    }
  });
}

}  // namespace radialis::certify::detail
