#include <Eigen/Householder>

#include "radialis/numeric/condition.hpp"
#include "radialis/numeric/detail/lapack.hpp"
#include "radialis/numeric/detail/multiword_conversion.hpp"
#include "radialis/numeric/detail/refinement.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/numeric/sparse_qr.hpp"

namespace radialis {
namespace detail {

/// Applies `I - tau v v^T` to `x`, where `v` is 1 and then the `length - 1` entries of `below`.
template <Real T>
void reflect_column(const T* below, const T& tau, Index length, T* x) {
  const Eigen::Map<const Vector<T>> v(below, length - 1);
  Eigen::Map<Vector<T>> rest(x + 1, length - 1);
  const T projection = tau * (*x + v.dot(rest));
  if (projection == 0) return;
  *x -= projection;
  rest -= projection * v;
}

template <Real T>
void reflect_columns(Matrix<T>& a, Vector<T>& tau) {
  if constexpr (std::same_as<T, double>) {
    if (lapack::pays_off(a.cols())) return reflect_front(a, tau);
  }
  for (Index k = 0; k < tau.size(); ++k) {
    const Index length = a.rows() - k;
    T diagonal;
    a.col(k).tail(length).makeHouseholderInPlace(tau[k], diagonal);
    a(k, k) = diagonal;
    for (Index j = k + 1; j < a.cols(); ++j) reflect_column(&a(k, k) + 1, tau[k], length, &a(k, j));
  }
}

}  // namespace detail

template <Real T>
SparseQr<T>::SparseQr(const SparseMatrix<T>& a) : SparseQr(a, true) {}

template <Real T>
SparseQr<T>::SparseQr(const SparseMatrix<T>& a, [[maybe_unused]] bool may_refine)
    : rows_(a.rows()), columns_(a.cols()), condition_(infinity<T>()) {
  require(rows_ >= columns_ && columns_ > 0,
          "QR needs some columns, and at least as many rows, not {} by {}", rows_, columns_);
  require(a.isCompressed(), "sparse QR needs a compressed matrix: call makeCompressed()");
  require<NumericalFailure>(
      isfinite(max_norm(Eigen::Map<const Vector<T>>(a.valuePtr(), a.nonZeros()))),
      "the matrix has an infinite or NaN entry");
  if constexpr (detail::Wide<T>) {
    const auto direct = [](const SparseMatrix<T>& same) -> LinearMap<T> {
      return [qr = SparseQr(same, false)](const Vector<T>& b) { return qr.least_squares(b); };
    };
    if (may_refine) refinement_ = detail::Refinement<T>::of(a, true, direct);
    if (refinement_ && refinement_->pays()) {
      condition_ = refinement_->condition();
      return;
    }
    refinement_.reset();
  }
  fronts_ = detail::dissect(rows_, {a.outerIndexPtr(), a.outerIndexPtr() + columns_ + 1},
                            a.innerIndexPtr());
  double bytes = 0;
  for (const detail::Front& front : fronts_) {
    bytes += 2 * array_bytes<T>(front.pivots, std::ssize(front.columns));
  }
  require_memory(bytes, fmt::format("sparse QR on {} unknowns", columns_), "use fewer nodes");

  if (factor(a)) condition_ = estimate_condition();
}

template <Real T>
bool SparseQr<T>::factor(const SparseMatrix<T>& a) {
  std::vector<int> local(columns_);
  std::vector<std::pair<const detail::Front*, Matrix<T>>> waiting;
  Index pivots = 0;
  for (const detail::Front& front : fronts_) {
    const Index width = std::ssize(front.columns);
    for (int j = 0; j < width; ++j) local[front.columns[j]] = j;
    const std::size_t children = front.rows.empty() ? 2 : 0;
    Index height = std::ssize(front.rows);
    for (const auto& child : std::span(waiting).last(children)) height += child.second.rows();
    if (height < front.pivots) return false;
    Matrix<T> dense = Matrix<T>::Zero(height, width);
    for (Index j = 0; j < width; ++j) {
      for (Index i = 0; i < std::ssize(front.rows); ++i) {
        dense(i, j) = a.coeff(front.rows[i], front.columns[j]);
      }
    }
    Index top = 0;
    for (const auto& [child, rows] : std::span(waiting).last(children)) {
      for (Index j = 0; j < rows.cols(); ++j) {
        dense.col(local[child->columns[child->pivots + j]]).segment(top, rows.rows()) = rows.col(j);
      }
      top += rows.rows();
    }
    waiting.resize(waiting.size() - children);
    waiting.emplace_back(&front, eliminate(std::move(dense), front.pivots));
    pivots += front.pivots;
  }
  return pivots >= columns_;
}

template <Real T>
T SparseQr<T>::estimate_condition() const {
  Vector<T> sums = Vector<T>::Zero(columns_);
  for (std::size_t f = 0; f < fronts_.size(); ++f) {
    const Matrix<T>& r = blocks_[f].r;
    for (Index k = 0; k < r.cols(); ++k) {
      if (r(k, k) == 0) return infinity<T>();
      for (Index j = k; j < r.rows(); ++j) sums[fronts_[f].columns[j]] += abs(r(j, k));
    }
  }
  return max_norm(sums) * estimate_one_norm<T>(
                              columns_, [&](const Vector<T>& y) { return solve_r(y); },
                              [&](const Vector<T>& y) { return solve_r_transposed(y); });
}

template <Real T>
Matrix<T> SparseQr<T>::eliminate(Matrix<T> front, Index pivots) {
  // A tall front is reduced to a triangle, so that no more rows than columns go on.
  const Index steps = front.rows() > front.cols() ? front.cols() : pivots;
  Vector<T> tau(steps);
  detail::reflect_columns(front, tau);
  const Index left = std::min(front.rows(), front.cols()) - pivots;
  Matrix<T> rest = front.block(pivots, pivots, left, front.cols() - pivots);
  for (Index j = 0; j < steps - pivots; ++j) rest.col(j).tail(left - j - 1).setZero();
  blocks_.push_back(
      {front.leftCols(steps), std::move(tau), front.topRows(pivots).transpose(), left});
  return rest;
}

template <Real T>
Vector<T> SparseQr<T>::solve_r(Vector<T> y) const {
  for (Index f = std::ssize(fronts_) - 1; f >= 0; --f) {
    const std::vector<int>& columns = fronts_[f].columns;
    const Matrix<T>& r = blocks_[f].r;
    for (Index k = r.cols() - 1; k >= 0; --k) {
      T sum = y[columns[k]];
      for (Index j = k + 1; j < r.rows(); ++j) sum -= r(j, k) * y[columns[j]];
      y[columns[k]] = sum / r(k, k);
    }
  }
  return y;
}

template <Real T>
Vector<T> SparseQr<T>::solve_r_transposed(Vector<T> y) const {
  for (std::size_t f = 0; f < fronts_.size(); ++f) {
    const std::vector<int>& columns = fronts_[f].columns;
    const Matrix<T>& r = blocks_[f].r;
    for (Index k = 0; k < r.cols(); ++k) {
      const T value = y[columns[k]] /= r(k, k);
      for (Index j = k + 1; j < r.rows(); ++j) y[columns[j]] -= r(j, k) * value;
    }
  }
  return y;
}

template <Real T>
Vector<T> SparseQr<T>::least_squares(const Vector<T>& b) const {
  require(b.size() == rows_, "the right-hand side has {} rows, not {}", b.size(), rows_);
  require_solvable(condition_, "the sparse matrix");
  if constexpr (detail::Wide<T>) {
    if (refinement_) return refinement_->solve(b);
  }
  Vector<T> y(columns_);
  // The entries of each front lie on top of this stack, where its children left them.
  std::vector<T> stack;
  for (std::size_t f = 0; f < fronts_.size(); ++f) {
    const detail::Front& front = fronts_[f];
    const Block& block = blocks_[f];
    for (const int i : front.rows) stack.push_back(b[i]);
    const Index height = block.reflectors.rows();
    const Index base = std::ssize(stack) - height;
    for (Index k = 0; k < block.tau.size(); ++k) {
      detail::reflect_column(&block.reflectors(k, k) + 1, block.tau[k], height - k,
                             &stack[base + k]);
    }
    for (Index k = 0; k < front.pivots; ++k) y[front.columns[k]] = stack[base + k];
    stack.erase(stack.begin() + base, stack.begin() + base + front.pivots);
    stack.resize(base + block.left);
  }
  return solve_r(std::move(y));
}

RADIALIS_INSTANTIATE_CLASS(SparseQr)

}  // namespace radialis
