#pragma once

#include "radialis/numeric/scalar.hpp"

namespace radialis {

/// How a global system is solved.
enum class GlobalSolver {
  /// Fast beyond `kMostDenseNodes` if that solver takes the system, and otherwise dense.
  kAutomatic,
  /// A factorisation, in `O(n^3)` time and `O(n^2)` memory.
  kDense,
  /// Preconditioned conjugate gradients on a `FastSum`, in about `O(n)` time and memory. It takes
  /// `double`, up to three dimensions, and radial kernels of unbounded support with the polynomials
  /// that make them definite. A solve that misses its tolerance is repeated by the dense solver,
  /// with a warning, if that fits in memory; otherwise it throws `NumericalFailure`.
  kFast,
};

inline constexpr Index kMostDenseNodes = 10'000;
inline constexpr double kDefaultFitTolerance = 1e-8;

/// What the fast solver did, for the column of values that is worst in each.
struct FastSolve {
  int iterations = 0;
  /// In the measure of the tolerance, with twice the error of the fast sums on a sample added.
  double residual = 0;
};

}  // namespace radialis
