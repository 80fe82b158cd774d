#pragma once

#include "radialis/numeric/condition.hpp"
#include "radialis/numeric/iterative.hpp"

namespace radialis::detail {

/// A square operator `A` that is known only by its action. Its rows should be scaled to entries of
/// about 1.
template <Real T>
struct LinearOperator {
  LinearMap<T> apply;
  /// An approximation of `A^-1`.
  LinearMap<T> precondition = [](const Vector<T>& b) { return b; };
};

template <Real T>
struct LinearSolution {
  Vector<T> x;
  int iterations = 0;
  T residual = 0;  ///< `|b - A x|_2 / |b|_2`, if it was found by iteration.
};

/// Throws `InvalidInput` for a tolerance or a limit out of range.
void check_iterative_options(const IterativeOptions& options);

/// The residual at which an iteration stops, for `|b|_2 = 1` and `|x|_2 = size`: the tolerance, or
/// the rounding error of `A x` if that is larger. A huge `x` means that `A` is nearly singular, so
/// rounding excuses no residual above a millionth.
template <Real T>
T residual_goal(const T& tolerance, const T& size) {
  return std::max<T>(tolerance, std::min<T>(T(1) / 1'000'000, 4 * epsilon<T>() * size));
}

/// Restarted GMRES (Saad and Schultz 1986) on `A x = b`, preconditioned from the right, from
/// `guess` or if that is empty from zero. Throws `NumericalFailure` short of `residual_goal`.
template <Real T>
LinearSolution<T> gmres(const LinearOperator<T>& a, const Vector<T>& b, const Vector<T>& guess,
                        const IterativeOptions& options);

}  // namespace radialis::detail
