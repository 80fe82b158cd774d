#include "radialis/numeric/detail/refinement.hpp"

#include "radialis/numeric/detail/gathered_dot.hpp"
#include "radialis/numeric/detail/multiword_matrix.hpp"
#include "radialis/numeric/sparse_lu.hpp"
#include "radialis/numeric/sparse_qr.hpp"

namespace radialis::detail {
namespace {

constexpr int kMostExpectedSteps = 30;

/// Whether no entry but zero is so far below the binade `top` that `double` would lose its
/// products.
template <Wide T>
bool fits_double(const T* x, Index count, std::int64_t top) {
  return std::all_of(x, x + count, [&](const T& entry) {
    const std::int64_t own = binade(entry);
    return own == kZeroBinade || (own != kNoBinade && top - own < 500);
  });
}

/// Writes each `x / 2^scale`, to a rounding or two.
template <Wide T>
void round_scaled(const T* x, Index count, std::int64_t scale, double* out) {
  Words words;
  for (Index k = 0; k < count; ++k) {
    if constexpr (std::same_as<T, Mpfr>) {
      long exponent = 0;
      const double fraction = mpfr_get_d_2exp(&exponent, x[k].backend().data(), MPFR_RNDN);
      words[0] = fraction == 0 ? 0 : fraction * power_of_two(exponent - scale);
    } else {
      split_scaled(x[k], scale, kWordCounts.front(), words.data(), 1);
    }
    out[k] = words[0];
  }
}

template <Wide T>
SparseMatrix<T> residual_rows(const SparseMatrix<T>& a) {
  SparseMatrix<T> both(a.rows(), a.cols() + a.rows());
  both.reserve(a.nonZeros() + a.rows());
  for (Index j = 0; j < both.cols(); ++j) {
    both.startVec(j);
    if (j >= a.cols()) {
      both.insertBack(j - a.cols(), j) = 1;
      continue;
    }
    for (typename SparseMatrix<T>::InnerIterator entry(a, j); entry; ++entry) {
      both.insertBackByOuterInnerUnordered(j, entry.row()) = -entry.value();
    }
  }
  both.finalize();
  return both.transpose();
}

}  // namespace

template <Real T>
auto Refinement<T>::of(const SparseMatrix<T>& a, bool least_squares, Direct direct)
    -> std::shared_ptr<const Refinement> {
  const auto result = std::make_shared<Refinement>();
  result->scale_ = largest_binade(a.valuePtr(), a.nonZeros());
  if (!fits_double(a.valuePtr(), a.nonZeros(), result->scale_)) return nullptr;
  Vector<double> entries(a.nonZeros());
  round_scaled(a.valuePtr(), a.nonZeros(), result->scale_, entries.data());
  const SparseMatrix<double> rounded = Eigen::Map<const SparseMatrix<double>>(
      a.rows(), a.cols(), a.nonZeros(), a.outerIndexPtr(), a.innerIndexPtr(), entries.data());
  if (least_squares) {
    const auto qr = std::make_shared<const SparseQr<double>>(rounded);
    result->condition_ = qr->condition();
    for (const auto& block : qr->blocks_) result->fill_ += block.reflectors.size() + block.r.size();
    result->inverse_ = [qr](const Vector<double>& g) {
      return qr->solve_r(qr->solve_r_transposed(g));
    };
  } else {
    const SparseLu<double> lu(rounded);
    result->condition_ = lu.condition();
    result->fill_ = lu.entries();
    result->inverse_ = [lu](const Vector<double>& r) { return lu.solve(r); };
  }
  const double gain = digits_left(result->condition_);
  if (!(gain >= 2 && gain * kMostExpectedSteps >= precision_digits<T>())) return nullptr;
  result->a_ = a;
  result->residual_rows_ = residual_rows(a);
  result->least_squares_ = least_squares;
  result->make_direct_ = std::move(direct);
  return result;
}

template <Real T>
bool Refinement<T>::pays() const {
  // In multiply-adds of `T`, for each unknown. One in multiword numbers costs about a sixth.
  const auto n = static_cast<double>(a_.cols());
  const double products = (least_squares_ ? 2 : 1) * static_cast<double>(a_.nonZeros()) / n;
  const double steps = precision_digits<T>() / digits_left(condition_) + 1;
  const double refined = steps * (products / (words_for<T>() > 0 ? 6 : 1) + 3);
  const double substituted = static_cast<double>(fill_) / n;
  const double factored = substituted * substituted / 2;
  constexpr int kSolves = 50;
  return kSolves * refined < factored + kSolves * substituted;
}

/// In one sum with `b`, so that only the result is rounded.
template <Real T>
Vector<T> Refinement<T>::residual(const Vector<T>& x, const Vector<T>& b) const {
  Vector<T> both(x.size() + b.size());
  both << x, b;
  return column_dots(residual_rows_, both, kept_.get());
}

template <Real T>
std::optional<Vector<T>> Refinement<T>::refine(const Vector<T>& b) const {
  require(b.size() == a_.rows(), "the right-hand side has {} rows, not {}", b.size(), a_.rows());
  if (!fits_double(b.data(), b.size(), largest_binade(b.data(), b.size()))) return std::nullopt;
  const Index n = a_.cols();
  Vector<T> x = Vector<T>::Zero(n);
  Vector<double> correction(n);
  T step = 0;
  const int bits = precision_bits<T>();
  // For each unknown, the binade of its last correction; or that of zero once it has stalled.
  std::vector<std::int64_t> last(n, kNoBinade);
  for (int steps = 0; steps < 2 * kMostExpectedSteps; ++steps) {
    Vector<T> r = steps == 0 ? b : residual(x, b);
    if (least_squares_) r = column_dots(a_, r);
    const std::int64_t size_of_r = largest_binade(r.data(), n);
    round_scaled(r.data(), n, size_of_r, correction.data());
    correction = inverse_(correction);
    const double largest = max_norm(correction);
    if (!isfinite(largest)) return std::nullopt;
    if (largest == 0) return x;
    const std::int64_t unit = size_of_r - (least_squares_ ? 2 : 1) * scale_;
    for (Index i = 0; i < n; ++i) {
      join(&correction[i], 1, 1, unit, step);
      x[i] += step;
    }
    // Rounding may keep the corrections above the last place, but not by the condition number.
    const std::int64_t noise = largest_binade(x.data(), n) - bits + std::ilogb(condition_) + 1;
    // The small unknowns need further steps, until they too reach their last place or stall.
    bool settled = true;
    for (Index i = 0; i < n; ++i) {
      const std::int64_t size = correction[i] == 0 ? kZeroBinade : std::ilogb(correction[i]) + unit;
      const bool stalls = size <= noise && size >= last[i] - 1;
      const bool done = stalls || size == kZeroBinade || size <= binade(x[i]) - bits + 1;
      last[i] = stalls ? kZeroBinade : size;
      settled = settled && done;
    }
    if (!settled) continue;
    if (!fits_double(x.data(), n, std::ilogb(largest) + unit)) return std::nullopt;
    return x;
  }
  return std::nullopt;
}

template <Real T>
Vector<T> Refinement<T>::solve(const Vector<T>& b) const {
  if (std::optional<Vector<T>> x = refine(b)) return std::move(*x);
  std::call_once(factored_, [&] { direct_ = make_direct_(a_); });
  return direct_(b);
}

template class Refinement<Quad>;
template class Refinement<Mpfr>;

}  // namespace radialis::detail
