#include <Eigen/SparseLU>

#include "radialis/numeric/condition.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/sparse_lu.hpp"

namespace radialis {

template <Real T>
struct SparseLu<T>::Factors : Eigen::SparseLU<SparseMatrix<T>> {};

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
  factors_->compute(a);
  if (factors_->info() != Eigen::Success) return;
  condition_ =
      norm * estimate_one_norm<T>(
                 a.rows(), [&](const Vector<T>& b) -> Vector<T> { return factors_->solve(b); },
                 [&](const Vector<T>& b) -> Vector<T> { return factors_->transpose().solve(b); });
}

template <Real T>
Vector<T> SparseLu<T>::solve(const Vector<T>& b) const {
  require_solvable(condition_, "the sparse matrix");
  require(b.size() == factors_->rows(), "the right-hand side has {} rows, not {}", b.size(),
          factors_->rows());
  return factors_->solve(b);
}

RADIALIS_INSTANTIATE_CLASS(SparseLu)

}  // namespace radialis
