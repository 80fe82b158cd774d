#pragma once

#include <functional>
#include <mutex>
#include <optional>

#include "radialis/numeric/condition.hpp"
#include "radialis/numeric/detail/multiword_dots.hpp"
#include "radialis/numeric/matrix.hpp"

namespace radialis::detail {

/// Solves a sparse system in `Quad` or `Mpfr` by iterative refinement (Moler 1967): factors in
/// `double` give corrections, from residuals in multiword numbers. Each step gains the digits that
/// the condition number leaves to `double`. For least squares the corrections solve the seminormal
/// equations (Björck 1987).
template <Real T>
class Refinement {
 public:
  /// Factors a matrix in `T` itself.
  using Direct = std::function<LinearMap<T>(const SparseMatrix<T>&)>;

  /// For a compressed matrix with finite entries. Null if `double` cannot hold its entries, or if
  /// its condition number would call for too many steps.
  static std::shared_ptr<const Refinement> of(const SparseMatrix<T>& a, bool least_squares,
                                              Direct direct);

  /// Whether a run of some tens of solves is faster than with factors in `T`. It is not where those
  /// have little fill, as in one dimension.
  [[nodiscard]] bool pays() const;

  /// That of the factors in `double`.
  [[nodiscard]] double condition() const { return condition_; }

  /// Each unknown to its own last place, as far as the rounding of the others allows.
  /// None if the steps do not converge, or an entry of `b` or the solution is too small beside the
  /// largest for `double`.
  [[nodiscard]] std::optional<Vector<T>> refine(const Vector<T>& b) const;

  /// That, or else the direct solution. The first such call factors the matrix in `T`.
  [[nodiscard]] Vector<T> solve(const Vector<T>& b) const;

 private:
  [[nodiscard]] Vector<T> residual(const Vector<T>& x, const Vector<T>& b) const;

  SparseMatrix<T> a_;
  SparseMatrix<T> residual_rows_;  ///< The rows of `[-A I]`, as columns.
  std::shared_ptr<KeptRows> kept_ = kept_rows_for<T>();
  bool least_squares_ = false;
  std::int64_t scale_ = 0;  ///< The factors are of `A / 2^scale_`.
  double condition_ = 0;
  Index fill_ = 0;  ///< The entries of the factors.
  /// `A^-1`, or for least squares `(A^T A)^-1`.
  LinearMap<double> inverse_;
  Direct make_direct_;
  mutable std::once_flag factored_;
  mutable LinearMap<T> direct_;
};

}  // namespace radialis::detail
