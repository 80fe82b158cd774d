#include "radialis/certify/detail/regular_system.hpp"

#include <mutex>

#include "radialis/numeric/threads.hpp"

namespace radialis::certify::detail {
namespace {

void require_regular(bool shown) {
  require<SingularMatrix>(shown, "the matrix is singular, or too nearly so for {} bits",
                          working_bits());
}

Ball row_norm(const BallMatrix& a) {
  Ball largest;
  for (int i = 0; i < a.rows(); ++i) {
    Ball sum;
    for (int j = 0; j < a.columns(); ++j) sum += abs(a(i, j));
    largest = max(largest, sum);
  }
  return largest;
}

}  // namespace

/// Guesses by LU factors at the working precision.
class RegularSystem::WideSolver {
 public:
  explicit WideSolver(const BallMatrix& a) : a_(a), lu_(a.rows(), a.rows()), swaps_(a.rows()) {
    require_regular(arb_mat_approx_lu(swaps_.data(), lu_.value, a_.value, working_bits()) != 0);
  }

  /// A row of exact numbers for each row of `b`.
  [[nodiscard]] BallMatrix guess(const BallMatrix& b) const {
    ArbMatrix x(b.columns(), b.rows());
    arb_mat_approx_solve_lu_precomp(x.value, swaps_.data(), lu_.value,
                                    ArbMatrix(b.transposed()).value, working_bits());
    return BallMatrix(b.rows(), b.columns(),
                      [&](int i, int j) { return midpoint(Ball(arb_mat_entry(x.value, j, i))); });
  }

  /// `b - x A`.
  [[nodiscard]] BallMatrix residuals(const BallMatrix& x, const BallMatrix& b) const {
    ArbMatrix r(b.rows(), b.columns());
    arb_mat_mul(r.value, ArbMatrix(x).value, a_.value, working_bits());
    return BallMatrix(b.rows(), b.columns(),
                      [&](int i, int j) { return b(i, j) - Ball(arb_mat_entry(r.value, i, j)); });
  }

 private:
  ArbMatrix a_;
  ArbMatrix lu_;
  std::vector<slong> swaps_;
};

RegularSystem::RegularSystem(BallMatrix a, const ProgressObserver& progress) : size_(a.rows()) {
  require(size_ > 0 && a.columns() == size_, "a {} by {} matrix is not regular", size_,
          a.columns());
  require_regular(std::ranges::all_of(a.entries(), &Ball::finite));
  if (prove_in_double(a)) return;
  wide_ = std::make_shared<const WideSolver>(a);
  // One solve tells whether the costly inverse has any chance.
  const BallMatrix first(1, size_, [](int, int j) { return j == 0 ? 1 : 0; });
  require_regular(exponent_of(row_norm(wide_->guess(first)) * row_norm(a)) < working_bits() - 8);
  prove_in_balls(progress);
}

bool RegularSystem::prove_in_double(const BallMatrix& a) {
  FloatMatrix matrix(a);
  if (!matrix.middle().allFinite()) return false;
  Lu<double> lu(matrix.middle());
  if (lu.singular()) return false;
  const Matrix<double> inverse = lu.solve_unchecked(Matrix<double>::Identity(size_, size_));
  const double defect = matrix.residual_norm(inverse);
  const double norm = largest_of(weighted_column_sums(inverse, Vector<double>::Ones(size_)));
  // Refinement gains about the bits that the defect lacks of 1, or more.
  if (!(defect < 0x1p-4) || !std::isfinite(norm)) return false;
  inverse_norm_ = FloatBall(norm, 0).ball() / (1 - FloatBall(defect, 0).ball());
  rounded_ = {std::move(matrix), std::move(lu), PackedMatrix(a)};
  return true;
}

void RegularSystem::prove_in_balls(const ProgressObserver& progress) {
  constexpr Index kRowsPerTask = 128;
  std::vector<Ball> norms((size_ + kRowsPerTask - 1) / kRowsPerTask), defects(norms.size());
  std::mutex mutex;
  double done = 0;
  parallel_for(size_, kRowsPerTask, [&](Index begin, Index end) {
    const BallMatrix units(end - begin, size_,
                           [&](int i, int j) { return begin + i == j ? 1 : 0; });
    const BallMatrix inverse = wide_->guess(units);
    norms[begin / kRowsPerTask] = row_norm(inverse);
    defects[begin / kRowsPerTask] = row_norm(wide_->residuals(inverse, units));
    const std::scoped_lock lock(mutex);
    done += units.rows();
    if (progress) progress(done / size_);
  });
  const Ball margin = 1 - largest_modulus(defects.data(), std::ssize(defects));
  require_regular(margin.positive());
  inverse_norm_ = largest_modulus(norms.data(), std::ssize(norms)) / margin;
}

void RegularSystem::widen(Ball* x, const Ball* residual) const {
  const Ball error = inverse_norm_ * largest_modulus(residual, size_);
  for (int j = 0; j < size_; ++j) x[j].widen(error);
}

void RegularSystem::refine(Ball* b) const {
  std::vector<Ball> residual(size_);
  std::swap_ranges(residual.begin(), residual.end(), b);
  Matrix<double> guess(size_, 1);
  std::vector<std::int64_t> correction(size_);
  Ball term;
  // It ends when the radii, which no correction shrinks, make up most of the residual.
  for (int before = std::numeric_limits<int>::max(), left = working_bits(); left > 0; --left) {
    const Ball size = largest_modulus(residual.data(), size_);
    const int exponent = exponent_of(size);
    if (!size.positive() || exponent >= before) break;
    before = exponent;
    for (int j = 0; j < size_; ++j) guess(j, 0) = rounded_midpoint(residual[j], -exponent);
    if (8 * max_norm(guess) < 1) break;
    guess = rounded_->factors.solve_unchecked(std::move(guess));
    if (!std::isnormal(max_norm(guess))) break;
    const int unit = std::ilogb(max_norm(guess)) + 1 - PackedMatrix::kFactorBits;
    for (int j = 0; j < size_; ++j) {
      correction[j] = static_cast<std::int64_t>(std::scalbn(guess(j, 0), -unit));
      arf_set_si_2exp_si(arb_midref(term.get()), correction[j], exponent + unit);
      b[j] += term;
    }
    rounded_->packed.subtract_product(correction, exponent + unit, residual);
  }
  widen(b, residual.data());
}

BallMatrix RegularSystem::solve(const BallMatrix& b) const {
  require(b.columns() == size_, "a right side has {} entries, not {}", b.columns(), size_);
  BallMatrix x = wide_ ? wide_->guess(b) : b;
  if (wide_) {
    const BallMatrix r = wide_->residuals(x, b);
    for (int i = 0; i < x.rows(); ++i) widen(&x(i, 0), &r(i, 0));
  } else {
    for (int i = 0; i < x.rows(); ++i) refine(&x(i, 0));
  }
  return x;
}

}  // namespace radialis::certify::detail
