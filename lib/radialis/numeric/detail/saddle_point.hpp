#pragma once

#include <functional>
#include <optional>

#include "radialis/numeric/cholesky.hpp"
#include "radialis/numeric/lu.hpp"

namespace radialis::detail {

/// The factored system `[A Q; Q^T 0]`, for a symmetric `A` and orthonormal columns `Q`.
///
/// Pivoted LU solves it in general. A large `A` that is definite on the null space of `Q^T` takes
/// half the work: with the projector `Pi = I - Q Q^T` and any `gamma > 0`, the matrix
/// `Pi A Pi + gamma Q Q^T` is then positive definite, and Cholesky's method applies.
template <Real T>
class SaddlePoint {
 public:
  /// Writes `A` into the top left corner of its argument. It may be called twice.
  using Fill = std::function<void(Matrix<T>&)>;

  SaddlePoint(const Fill& fill, Matrix<T> q);

  [[nodiscard]] const Matrix<T>& q() const { return q_; }

  /// About the largest modulus of an entry of `A`.
  [[nodiscard]] const T& magnitude() const { return magnitude_; }

  /// An estimate of the condition number, with the blocks scaled to one size.
  [[nodiscard]] const T& condition() const {
    return lu_ ? lu_->condition() : cholesky_->condition();
  }

  /// Throws `SingularMatrix` if the condition number leaves no digit.
  [[nodiscard]] Matrix<T> solve(Matrix<T> b) const;

 private:
  void factor_projected(const Fill& fill);
  void factor_bordered(const Fill& fill);

  Matrix<T> q_;
  Matrix<T> aq_;  ///< `A Q`, for the projected form.
  T magnitude_;   ///< Also the factor on `Q` in the bordered form.
  std::optional<Cholesky<T>> cholesky_;
  std::optional<Lu<T>> lu_;
};

}  // namespace radialis::detail
