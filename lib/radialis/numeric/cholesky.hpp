#pragma once

#include <memory>

#include "radialis/numeric/matrix.hpp"

namespace radialis {
namespace detail {
template <Real T>
class WideFactors;
}  // namespace detail

/// `A = L L^T` for a symmetric matrix. `double` is factored in its own storage, by LAPACK if it is
/// large. `Quad` and `Mpfr` are factored on all threads, in multiword numbers or by blocks.
template <Real T>
class Cholesky {
 public:
  /// Reads the lower triangle of `a`. A matrix that is not positive definite shows in `definite()`.
  explicit Cholesky(Matrix<T> a);

  /// Whether every pivot was positive. Rounding decides this when `A` is nearly singular.
  [[nodiscard]] bool definite() const { return definite_; }

  /// An estimate of `|A|_1 |A^-1|_1`; infinite unless `definite()`.
  [[nodiscard]] const T& condition() const { return condition_; }

  /// `A^-1 b`. Throws `SingularMatrix` if `A` is not definite or no digit is left.
  [[nodiscard]] Matrix<T> solve(Matrix<T> b) const;

 private:
  bool factor();
  [[nodiscard]] Matrix<T> substitute(Matrix<T> b) const;

  Index size_;
  Matrix<T> factor_;
  std::shared_ptr<const detail::WideFactors<T>> wide_;  ///< The factors in `Quad` and `Mpfr`.
  bool definite_ = false;
  T condition_;
};

}  // namespace radialis
