#pragma once

#include <memory>

#include "radialis/numeric/matrix.hpp"

namespace radialis {
namespace detail {
template <Real T>
class Refinement;
}  // namespace detail

/// Sparse LU with partial pivoting and a fill-reducing column order (COLAMD), in any precision.
/// In `Quad` and `Mpfr` it refines the solution of factors in `double`, where their condition
/// allows.
template <Real T>
class SparseLu {
 public:
  /// Factors a square matrix with finite entries. A singular one shows in `condition()`.
  explicit SparseLu(const SparseMatrix<T>& a);

  /// An estimate of `|A|_1 |A^-1|_1`; infinite if a pivot is zero.
  [[nodiscard]] const T& condition() const { return condition_; }

  /// `A^-1 b`. Throws `SingularMatrix` if the condition number leaves no digit.
  [[nodiscard]] Vector<T> solve(const Vector<T>& b) const;

 private:
  template <Real Other>
  friend class detail::Refinement;
  struct Factors;

  /// Of `L` and `U`.
  [[nodiscard]] Index entries() const;

  std::shared_ptr<Factors> factors_;
  T condition_;
};

}  // namespace radialis
