#include <Eigen/SparseLU>

#include "radialis/numeric/condition.hpp"
#include "radialis/numeric/detail/multiword_conversion.hpp"
#include "radialis/numeric/detail/refinement.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/sparse_lu.hpp"

namespace radialis {

template <Real T>
struct SparseLu<T>::Factors : Eigen::SparseLU<SparseMatrix<T>> {
  /// If there is one, it takes the place of the factors in `T`.
  std::shared_ptr<const detail::Refinement<T>> refinement;
};

template <Real T>
SparseLu<T>::SparseLu(const SparseMatrix<T>& a)
    : factors_(std::make_shared<Factors>()), condition_(infinity<T>()) {
  require(a.rows() == a.cols() && a.rows() > 0,
          "LU needs a square matrix that is not empty, not {} by {}", a.rows(), a.cols());
  require(a.isCompressed(), "sparse LU needs a compressed matrix: call makeCompressed()");
  Vector<T> sums = Vector<T>::Zero(a.cols());
  for (Index j = 0; j < a.cols(); ++j) {
    for (typename SparseMatrix<T>::InnerIterator entry(a, j); entry; ++entry) {
      sums[j] += abs(entry.value());
    }
  }
  const T norm = max_norm(sums);
  require<NumericalFailure>(isfinite(norm), "the matrix has an infinite or NaN entry");
  if (sums.minCoeff() == 0) return;
  if constexpr (detail::Wide<T>) {
    factors_->refinement = detail::Refinement<T>::of(a, false, [](const SparseMatrix<T>& same) {
      const auto lu = std::make_shared<Factors>();
      lu->compute(same);
      require<SingularMatrix>(lu->info() == Eigen::Success, "the sparse matrix is singular");
      return [lu](const Vector<T>& b) -> Vector<T> { return lu->solve(b); };
    });
    if (factors_->refinement && factors_->refinement->pays()) {
      condition_ = factors_->refinement->condition();
      return;
    }
    factors_->refinement.reset();
  }
  factors_->compute(a);
  if (factors_->info() != Eigen::Success) return;
  condition_ =
      norm * estimate_one_norm<T>(
                 a.rows(), [&](const Vector<T>& b) -> Vector<T> { return factors_->solve(b); },
                 [&](const Vector<T>& b) -> Vector<T> { return factors_->transpose().solve(b); });
}

template <Real T>
Index SparseLu<T>::entries() const {
  return isfinite(condition_) ? factors_->nnzL() + factors_->nnzU() : 0;
}

template <Real T>
Vector<T> SparseLu<T>::solve(const Vector<T>& b) const {
  require_solvable(condition_, "the sparse matrix");
  if constexpr (detail::Wide<T>) {
    if (factors_->refinement) return factors_->refinement->solve(b);
  }
  require(b.size() == factors_->rows(), "the right-hand side has {} rows, not {}", b.size(),
          factors_->rows());
  return factors_->solve(b);
}

RADIALIS_INSTANTIATE_CLASS(SparseLu)

}  // namespace radialis
