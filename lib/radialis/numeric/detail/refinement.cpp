#include "radialis/numeric/detail/refinement.hpp"

#include "radialis/numeric/detail/gathered_dot.hpp"
#include "radialis/numeric/detail/multiword_matrix.hpp"
#include "radialis/numeric/sparse_lu.hpp"
#include "radialis/numeric/sparse_qr.hpp"

namespace radialis::detail {
namespace {

/// With more steps than this, a run of many solves would be faster with factors in `T`.
constexpr int kMostExpectedSteps = 30;

/// Whether no entry but zero is so far below the largest that `double` would lose its products.
template <Wide T>
bool fits_double(const T* x, Index count) {
  const std::int64_t largest = largest_binade(x, count);
  return std::all_of(x, x + count, [&](const T& entry) {
    const std::int64_t own = binade(entry);
    return own == kZeroBinade || (own != kNoBinade && largest - own < 500);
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
  if (!fits_double(a.valuePtr(), a.nonZeros())) return nullptr;
  const auto result = std::make_shared<Refinement>();
  result->scale_ = largest_binade(a.valuePtr(), a.nonZeros());
  Vector<double> entries(a.nonZeros());
  round_scaled(a.valuePtr(), a.nonZeros(), result->scale_, entries.data());
  const SparseMatrix<double> rounded = Eigen::Map<const SparseMatrix<double>>(
      a.rows(), a.cols(), a.nonZeros(), a.outerIndexPtr(), a.innerIndexPtr(), entries.data());
  if (least_squares) {
    const auto qr = std::make_shared<const SparseQr<double>>(rounded);
    result->condition_ = qr->condition();
    result->inverse_ = [qr](const Vector<double>& g) {
      return qr->solve_r(qr->solve_r_transposed(g));
    };
  } else {
    const SparseLu<double> lu(rounded);
    result->condition_ = lu.condition();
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
  if (!fits_double(b.data(), b.size())) return std::nullopt;
  const Index n = a_.cols();
  Vector<T> x = Vector<T>::Zero(n);
  Vector<double> correction(n);
  T step = 0;
  // Sizes are binades, relative to the last place of the solution.
  std::int64_t previous = kNoBinade;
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
    const std::int64_t size =
        std::ilogb(largest) + unit - (largest_binade(x.data(), n) - precision_bits<T>());
    // Rounding may keep the corrections above the last place, but not by the condition number.
    if (size <= 1 || (size >= previous && size <= std::ilogb(condition_))) {
      return fits_double(x.data(), n) ? std::optional(std::move(x)) : std::nullopt;
    }
    previous = size;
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
