#include "radialis/certify/detail/fixed_point_step.hpp"

#include "radialis/certify/detail/arb_matrix.hpp"
#include "radialis/certify/detail/flint_handles.hpp"
#include "radialis/certify/detail/float_ball.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::certify::detail {
namespace {

constexpr Index kSumsPerTask = 128;
/// Between the widest radius and the last bit that is kept, so that cutting off adds little to it.
constexpr int kGuardBits = 24;

int words_for(int bits) {
  return std::max((bits + FLINT_BITS - 1) / FLINT_BITS, 1);
}

/// An `e` with `|x| < 2^e` for all of `count` balls.
int top_of(const Ball* x, Index count) {
  const Ball largest = count > 0 ? largest_modulus(x, count) : 0;
  constexpr int kFarthest = 1 << 28;
  const int top = largest.positive() ? std::max(exponent_of(largest), -kFarthest) : -kFarthest;
  require<NumericalFailure>(top < kFarthest, "the values have grown beyond 2^{}", kFarthest);
  return top;
}

std::vector<Index> starts_of(const SteadyStep& step) {
  std::vector<Index> starts{0};
  for (const SteadyStep::Row& row : step.rows)
    starts.push_back(starts.back() + std::ssize(row.weights));
  return starts;
}

int top_of(const SteadyStep& step) {
  int top = top_of(nullptr, 0);
  for (const SteadyStep::Row& row : step.rows) {
    top = std::max(top, top_of(row.weights.data(), std::ssize(row.weights)));
  }
  return top;
}

Ball widest_of(const std::vector<Ball>& x) {
  Ball widest;
  for (const Ball& each : x) {
    mag_max(arb_radref(widest.get()), arb_radref(widest.get()), arb_radref(each.get()));
  }
  return radius(widest);
}

}  // namespace

FixedPointStep::Numbers::Numbers(Index count, int top, int length)
    : exponent(top), words(length), digits(count * words), negative(count) {}

void FixedPointStep::Numbers::set(Index k, const Ball& x) {
  Fmpz whole;
  arf_get_fmpz_fixed_si(whole.get(), arb_midref(x.get()), exponent - slong{words} * FLINT_BITS);
  negative[k] = fmpz_sgn(whole.get()) < 0 ? 1 : 0;
  fmpz_abs(whole.get(), whole.get());
  fmpz_get_ui_array(&digits[k * words], words, whole.get());
}

FixedPointStep::FixedPointStep(const SteadyStep& step, std::vector<Ball> u,
                               const std::optional<Rational>& norm)
    : step_(step),
      starts_(starts_of(step)),
      weights_(starts_.back(), top_of(step), words_for(working_bits())),
      moduli_(starts_.back()),
      radii_(step.rows.size()),
      norm_(norm),
      u_(std::move(u)),
      distance_(sqrt(Ball(u_.size())) * widest_of(u_)) {
  parallel_for(std::ssize(step.rows), kSumsPerTask, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      Index k = starts_[i];
      for (const Ball& weight : step.rows[i].weights) {
        weights_.set(k, weight);
        moduli_[k++] = FloatBall(scaled_by_two(weight, -weights_.exponent)).size();
      }
      radii_[i] = widest_of(step.rows[i].weights);
    }
  });
}

Ball FixedPointStep::row_sum(Index i, const Numbers& values) const {
  const int words = values.words;
  const int length = 2 * words + 1;  // The last word takes the carries.
  std::vector<mp_limb_t> space(3 * length);
  mp_limb_t* product = &space[2 * length];  // After the sums of the positive and negative terms.
  Index k = starts_[i];
  for (const int j : step_.rows[i].columns) {
    mpn_mul_n(product, weights_.leading(k, words), values.leading(j, words), words);
    mp_limb_t* sum = &space[(weights_.negative[k++] ^ values.negative[j]) * length];
    mpn_add_n(sum, sum, product, length);
  }
  Fmpz plus, minus;
  fmpz_set_ui_array(plus.get(), space.data(), length);
  fmpz_set_ui_array(minus.get(), &space[length], length);
  fmpz_sub(plus.get(), plus.get(), minus.get());
  Ball sum;
  arb_set_fmpz(sum.get(), plus.get());
  return scaled_by_two(std::move(sum),
                       slong{weights_.exponent} + values.exponent - 2L * words * FLINT_BITS);
}

void FixedPointStep::take() {
  const Index n = std::ssize(u_);
  const int top = top_of(u_.data(), n);
  const Ball widest = widest_of(u_);
  const int accurate = widest.positive() ? top - exponent_of(widest) : working_bits();
  Numbers values(n, top, std::min(words_for(accurate + kGuardBits), weights_.words));

  // With `w` and `v` as they are cut off, `|W U - w v| <= |W| |U - v| + |W - w| |v|`.
  const slong kept = slong{values.words} * FLINT_BITS;
  const Ball cut = scaled_by_two(1, top - kept);
  const Ball unit = widest + cut;  // Of the errors, which may lie below the range of `double`.
  std::vector<double> errors(n);
  parallel_for(n, kSumsPerTask, [&](Index begin, Index end) {
    const ScopedBits rough(FLINT_BITS);
    for (Index j = begin; j < end; ++j) {
      values.set(j, u_[j]);
      errors[j] = FloatBall((radius(u_[j]) + cut) / unit).size();
    }
  });

  const Ball root = sqrt(Ball(n));
  const Ball limit = norm_ ? *norm_ * (distance_ + root * cut) : Ball();  // Of `|W (U - v)|_2`.
  std::vector<Ball> fresh(n);                                             // The other errors.
  parallel_for(n, kSumsPerTask, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      const SteadyStep::Row& row = step_.rows[i];
      const Index count = std::ssize(row.columns);
      u_[i] = row_sum(i, values) + row.source;
      const ScopedBits rough(FLINT_BITS);
      const Ball weight_error = radii_[i] + scaled_by_two(1, weights_.exponent - kept);
      u_[i].widen(scaled_by_two(count * weight_error, top));
      fresh[i] = radius(u_[i]);
      double spread = 0;
      for (Index k = 0; k < count; ++k) spread += moduli_[starts_[i] + k] * errors[row.columns[k]];
      const Ball carried = scaled_by_two(
          unit * FloatBall(FloatBall::above(spread, count + 1), 0).ball(), weights_.exponent);
      if (count > 0) u_[i].widen(norm_ ? min(carried, limit) : carried);
    }
  });
  if (norm_ && n > 0) distance_ = limit + root * largest_modulus(fresh.data(), n);
}

}  // namespace radialis::certify::detail
