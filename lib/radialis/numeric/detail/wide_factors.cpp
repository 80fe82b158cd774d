#include "radialis/numeric/detail/wide_factors.hpp"

#include <atomic>

#include "radialis/numeric/detail/blocked_elimination.hpp"
#include "radialis/numeric/detail/inverse_norm.hpp"
#include "radialis/numeric/detail/triangular.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::detail {

template <Real T>
WideFactors<T>::WideFactors(Matrix<T> a, Factorisation kind) : kind_(kind), a_(std::move(a)) {
  using Outcome = MultiwordFactors::Outcome;
  if (const int words = words_for<T>(); words > 0) factor_in_multiword(words);
  if (multiword_ && multiword_->outcome() == Outcome::kLost) multiword_.reset();
  regular_ = multiword_ ? multiword_->outcome() == Outcome::kFactored : factor_in_place();
}

template <Real T>
void WideFactors<T>::factor_in_multiword(int words) {
  const Index n = a_.rows();
  const bool definite = kind_ == Factorisation::kDefinite;
  // Without room for a second copy, the matrix can still be factored in its own storage.
  if (array_bytes<T>(n, n) + array_bytes<double>(n, n * words) > memory_limit()) return;
  scale_ = definite ? largest_binade(a_.data(), n, n + 1) : largest_binade(a_.data(), a_.size());
  MultiwordMatrix copy(multiword_loops(words), n, n);
  std::atomic<bool> in_range = true;
  constexpr Index kColumnsPerTask = 64;
  parallel_for(n, kColumnsPerTask, [&](Index begin, Index end) {
    for (Index j = begin; j < end; ++j) {
      for (Index i = definite ? j : 0; i < n; ++i) {
        if (!copy.set(i, j, a_(i, j), scale_)) in_range = false;
      }
    }
  });
  multiword_.emplace(std::move(copy), kind_, !in_range);
}

template <Real T>
bool WideFactors<T>::factor_in_place() const {
  std::call_once(factored_, [&] {
    regular_in_place_ = kind_ == Factorisation::kDefinite ? factor_definite_by_blocks(a_)
                                                          : factor_by_blocks(a_, swaps_);
  });
  return regular_in_place_;
}

template <Real T>
Vector<T> WideFactors<T>::pivots() const {
  if (!multiword_) return a_.diagonal();
  Vector<T> diagonal(a_.rows());
  for (Index i = 0; i < diagonal.size(); ++i) multiword_->entries().get(i, i, scale_, diagonal[i]);
  return diagonal;
}

template <Real T>
T WideFactors<T>::determinant() const {
  T result = pivots().prod();
  for (Index i = 0; i < std::ssize(swaps()); ++i) {
    if (swaps()[i] != i) result = -result;
  }
  return result;
}

template <Real T>
bool WideFactors<T>::solve_in_multiword(Matrix<T>& b, Index begin, Index end, bool transposed,
                                        bool entrywise) const {
  const Index n = b.rows();
  MultiwordMatrix x(multiword_->entries().loops(), n, end - begin);
  std::vector<std::int64_t> scales;
  bool underflow = false;
  for (Index j = begin; j < end; ++j) {
    scales.push_back(largest_binade(&b(0, j), n));
    for (Index i = 0; i < n; ++i) underflow |= !x.set(i, j - begin, b(i, j), scales.back());
  }
  underflow |= multiword_->solve(x, transposed);
  const MultiwordMatrix::Extremes extremes = x.extremes();
  if (extremes.overflow()) return false;
  // Underflow errs by some 2^-1000 of the largest entry, which only the smallest can notice.
  const double least = power_of_two(-kProductRange) * std::max(extremes.largest, 1.0);
  for (Index j = begin; j < end && underflow && entrywise; ++j) {
    const bool zero = std::all_of(&b(0, j), &b(0, j) + n, [](const T& y) { return y == 0; });
    for (Index i = 0; i < n && !zero; ++i) {
      if (abs(*x.at(i, j - begin)) < least) return false;
    }
  }
  for (Index j = begin; j < end; ++j) {
    for (Index i = 0; i < n; ++i) x.get(i, j - begin, scales[j - begin] - scale_, b(i, j));
  }
  return true;
}

template <Real T>
void WideFactors<T>::solve_in_place(Matrix<T>& b, bool transposed) const {
  factor_in_place();
  if (transposed) return solve_transposed_factors(a_, swaps_, b);
  swap_rows(b, swaps_);
  solve_by_blocks(a_, b);
}

template <Real T>
Matrix<T> WideFactors<T>::solve(Matrix<T> b) const {
  if (!multiword_) {
    solve_in_place(b, false);
    return b;
  }
  constexpr Index kColumnsPerTask = 16;
  std::vector<char> solved(b.cols() / kColumnsPerTask + 1);
  parallel_for(b.cols(), kColumnsPerTask, [&](Index begin, Index end) {
    solved[begin / kColumnsPerTask] = solve_in_multiword(b, begin, end, false, true);
  });
  std::vector<Index> left;
  for (Index j = 0; j < b.cols(); ++j) {
    if (solved[j / kColumnsPerTask] == 0) left.push_back(j);
  }
  if (left.empty()) return b;
  Matrix<T> rest = b(Eigen::all, left);
  solve_in_place(rest, false);
  b(Eigen::all, left) = rest;
  return b;
}

template <Real T>
T WideFactors<T>::inverse_norm() const {
  const auto inverse = [&](bool transposed) {
    return [this, transposed](const Vector<T>& b) -> Vector<T> {
      Matrix<T> x = b;
      if (!multiword_ || !solve_in_multiword(x, 0, 1, transposed, false)) {
        solve_in_place(x, transposed);
      }
      return x;
    };
  };
  return estimate_inverse_norm<T>(pivots(), swaps(), inverse(false),
                                  inverse(kind_ == Factorisation::kPivoted));
}

template class WideFactors<Quad>;
template class WideFactors<Mpfr>;

}  // namespace radialis::detail
