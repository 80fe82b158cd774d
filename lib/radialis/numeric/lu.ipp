#include <Eigen/LU>

#include "radialis/numeric/condition.hpp"
#include "radialis/numeric/detail/inverse_norm.hpp"
#include "radialis/numeric/detail/triangular.hpp"
#include "radialis/numeric/detail/wide_factors.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/lu.hpp"

namespace radialis {

template <Real T>
Lu<T>::Lu(Matrix<T> a) : size_(a.rows()), factors_(std::move(a)), condition_(infinity<T>()) {
  require(size() == factors_.cols() && size() > 0,
          "LU needs a square matrix that is not empty, not {} by {}", size(), factors_.cols());
  const T norm = one_norm(factors_);
  require<NumericalFailure>(isfinite(norm), "the matrix has an infinite or NaN entry");
  if (!factor()) return;
  if constexpr (detail::Wide<T>) {
    condition_ = norm * wide_->inverse_norm();
  } else {
    condition_ = norm * detail::estimate_inverse_norm<T>(
                            factors_.diagonal(), swaps_,
                            [&](const Vector<T>& b) { return Vector<T>(solve_unchecked(b)); },
                            [&](const Vector<T>& b) { return Vector<T>(solve_transposed(b)); });
  }
}

namespace detail {

template <std::floating_point T>
void factor_in_hardware(Matrix<T>& a, std::vector<int>& swaps) {
  if constexpr (std::same_as<T, double>) {
    if (lapack::pays_off(a.rows())) return lapack::factor_lu(a, swaps);
  }
  const Eigen::PartialPivLU<Eigen::Ref<Matrix<T>>> lu(a);
  // Eigen gives each row's destination; LAPACK's form, a sequence of swaps, applies in place.
  const auto& destination = lu.permutationP().indices();
  std::vector<int> order(destination.begin(), destination.end());
  for (auto row = order.begin(); row != order.end(); ++row) {
    const auto source = std::find(row, order.end(), row - order.begin());
    swaps.push_back(static_cast<int>(source - order.begin()));
    std::iter_swap(row, source);
  }
}

}  // namespace detail

template <Real T>
bool Lu<T>::factor() {
  if constexpr (detail::Wide<T>) {
    wide_ = std::make_shared<const detail::WideFactors<T>>(std::move(factors_),
                                                           detail::Factorisation::kPivoted);
    return wide_->regular();
  } else {
    detail::factor_in_hardware(factors_, swaps_);
    return (factors_.diagonal().array() != 0).all();
  }
}

template <Real T>
bool Lu<T>::singular() const {
  return !(digits_left(condition_) > 0);
}

template <Real T>
T Lu<T>::determinant() const {
  if constexpr (detail::Wide<T>) return wide_->determinant();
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
  if constexpr (detail::Wide<T>) return wide_->solve(std::move(b));
  detail::swap_rows(b, swaps_);
  detail::solve_triangular<Eigen::UnitLower>(factors_, b);
  detail::solve_triangular<Eigen::Upper>(factors_, b);
  return b;
}

template <Real T>
Matrix<T> Lu<T>::solve_transposed(Matrix<T> b) const {
  detail::solve_transposed_factors(factors_, swaps_, b);
  return b;
}

RADIALIS_INSTANTIATE_CLASS(Lu)

}  // namespace radialis
