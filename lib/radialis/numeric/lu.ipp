#include <Eigen/LU>

#include "radialis/numeric/condition.hpp"
#include "radialis/numeric/detail/triangular.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/lu.hpp"

namespace radialis {

template <Real T>
Lu<T>::Lu(Matrix<T> a) : factors_(std::move(a)), condition_(infinity<T>()) {
  require(factors_.rows() == factors_.cols() && size() > 0,
          "LU needs a square matrix that is not empty, not {} by {}", size(), factors_.cols());
  const T norm = one_norm(factors_);
  require<NumericalFailure>(isfinite(norm), "the matrix has an infinite or NaN entry");
  factor();
  for (Index i = 0; i < size(); ++i) {
    if (factors_(i, i) == 0) return;
  }
  condition_ = norm * estimate_one_norm<T>(
                          size(), [&](const Vector<T>& b) { return Vector<T>(solve_unchecked(b)); },
                          [&](const Vector<T>& b) { return Vector<T>(solve_transposed(b)); });
}

template <Real T>
void Lu<T>::factor() {
  if constexpr (std::same_as<T, double>) {
    if (detail::lapack::pays_off(size())) return detail::lapack::factor_lu(factors_, swaps_);
  }
  if constexpr (!std::floating_point<T>) {
    T scratch = 0;
    detail::eliminate(factors_, swaps_, scratch);
  } else {
    const Eigen::PartialPivLU<Eigen::Ref<Matrix<T>>> lu(factors_);
    // Eigen gives each row's destination; LAPACK's form, a sequence of swaps, applies in place.
    const auto& destination = lu.permutationP().indices();
    std::vector<int> order(destination.begin(), destination.end());
    for (auto row = order.begin(); row != order.end(); ++row) {
      const auto source = std::find(row, order.end(), row - order.begin());
      swaps_.push_back(static_cast<int>(source - order.begin()));
      std::iter_swap(row, source);
    }
  }
}

template <Real T>
bool Lu<T>::singular() const {
  return !(digits_left(condition_) > 0);
}

template <Real T>
T Lu<T>::determinant() const {
  T result = 1;
  for (Index i = 0; i < size(); ++i) result *= swaps_[i] == i ? factors_(i, i) : -factors_(i, i);
  return result;
}

template <Real T>
Matrix<T> Lu<T>::solve(Matrix<T> b) const {
  require_solvable(condition_, "the matrix");
  return solve_unchecked(std::move(b));
}

template <Real T>
Matrix<T> Lu<T>::solve_unchecked(Matrix<T> b) const {
  require(b.rows() == size(), "the right-hand side has {} rows, not {}", b.rows(), size());
  for (Index j = 0; j < b.cols(); ++j) {
    for (Index i = 0; i < size(); ++i) std::swap(b(i, j), b(swaps_[i], j));
  }
  detail::solve_triangular<Eigen::UnitLower>(factors_, b);
  detail::solve_triangular<Eigen::Upper>(factors_, b);
  return b;
}

template <Real T>
Matrix<T> Lu<T>::solve_transposed(Matrix<T> b) const {
  detail::solve_triangular<Eigen::Upper, true>(factors_, b);
  detail::solve_triangular<Eigen::UnitLower, true>(factors_, b);
  for (Index j = 0; j < b.cols(); ++j) {
    for (Index i = size() - 1; i >= 0; --i) std::swap(b(i, j), b(swaps_[i], j));
  }
  return b;
}

RADIALIS_INSTANTIATE_CLASS(Lu)

}  // namespace radialis
