#include <Eigen/Cholesky>

#include "radialis/numeric/cholesky.hpp"
#include "radialis/numeric/condition.hpp"
#include "radialis/numeric/detail/inverse_norm.hpp"
#include "radialis/numeric/detail/triangular.hpp"
#include "radialis/numeric/detail/wide_factors.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {

template <Real T>
Cholesky<T>::Cholesky(Matrix<T> a)
    : size_(a.rows()), factor_(std::move(a)), condition_(infinity<T>()) {
  require(factor_.rows() == factor_.cols() && factor_.rows() > 0,
          "Cholesky needs a square matrix that is not empty, not {} by {}", factor_.rows(),
          factor_.cols());
  const Index n = factor_.rows();
  Vector<T> sums = Vector<T>::Zero(n);
  for (Index j = 0; j < n; ++j) {
    sums[j] += factor_.col(j).tail(n - j).cwiseAbs().sum();
    sums.tail(n - j - 1) += factor_.col(j).tail(n - j - 1).cwiseAbs();
  }
  const T norm = max_norm(sums);
  require<NumericalFailure>(isfinite(norm), "the matrix has an infinite or NaN entry");
  definite_ = factor();
  if (!definite_) return;
  if constexpr (detail::Wide<T>) {
    condition_ = norm * wide_->inverse_norm();
  } else {
    const LinearMap<T> inverse = [&](const Vector<T>& b) { return Vector<T>(substitute(b)); };
    condition_ = norm * detail::estimate_inverse_norm<T>(factor_.diagonal().cwiseAbs2(), {},
                                                         inverse, inverse);
  }
}

template <Real T>
bool Cholesky<T>::factor() {
  if constexpr (std::same_as<T, double>) {
    if (detail::lapack::pays_off(factor_.rows())) return detail::lapack::factor_cholesky(factor_);
  }
  if constexpr (detail::Wide<T>) {
    wide_ = std::make_shared<const detail::WideFactors<T>>(std::move(factor_),
                                                           detail::Factorisation::kDefinite);
    return wide_->regular();
  } else {
    return Eigen::LLT<Eigen::Ref<Matrix<T>>>(factor_).info() == Eigen::Success;
  }
}

template <Real T>
Matrix<T> Cholesky<T>::substitute(Matrix<T> b) const {
  if constexpr (detail::Wide<T>) return wide_->solve(std::move(b));
  detail::solve_triangular<Eigen::Lower>(factor_, b);
  detail::solve_triangular<Eigen::Lower, true>(factor_, b);
  return b;
}

template <Real T>
Matrix<T> Cholesky<T>::solve(Matrix<T> b) const {
  require(b.rows() == size_, "the right-hand side has {} rows, not {}", b.rows(), size_);
  require<SingularMatrix>(definite_, "the matrix is not positive definite at this precision");
  require_solvable(condition_, "the matrix");
  return substitute(std::move(b));
}

RADIALIS_INSTANTIATE_CLASS(Cholesky)

}  // namespace radialis
