#pragma once

#include <functional>

#include "radialis/numeric/condition.hpp"

namespace radialis::detail {

/// Preconditioned conjugate gradients on `A x = b`, from zero. The
/// caller takes the steps, and so decides when to stop.
template <Real T>
class ConjugateGradients {
 public:
  /// `M r` and `r . M r`, for a positive definite `M` near `A^-1`.
  using Precondition = std::function<std::pair<Vector<T>, T>(const Vector<T>&)>;

  ConjugateGradients(LinearMap<T> apply, Precondition precondition, Vector<T> b)
      : apply_(std::move(apply)),
        precondition_(std::move(precondition)),
        x_(Vector<T>::Zero(b.size())),
        direction_(x_),
        residual_(std::move(b)) {}

  /// False, with `x` as it was, if `A` proves not to be definite.
  bool step() {
    const auto [preconditioned, current] = precondition_(residual_);
    direction_ = preconditioned + direction_ * T(current / previous_);
    previous_ = current;
    const Vector<T> image = apply_(direction_);
    const T curvature = direction_.dot(image);
    if (!(curvature > 0)) return false;
    x_ += direction_ * T(current / curvature);
    residual_ -= image * T(current / curvature);
    return true;
  }

  [[nodiscard]] const Vector<T>& x() const { return x_; }
  /// `b - A x` by a recurrence, which goes on falling where rounding holds up the true one.
  [[nodiscard]] const Vector<T>& residual() const { return residual_; }

 private:
  LinearMap<T> apply_;
  Precondition precondition_;
  Vector<T> x_;
  Vector<T> direction_;
  Vector<T> residual_;
  T previous_ = 1;
};

}  // namespace radialis::detail
