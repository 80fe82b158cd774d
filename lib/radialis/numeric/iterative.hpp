#pragma once

#include <memory>

#include "radialis/numeric/matrix.hpp"

namespace radialis {
namespace detail {
template <Real T>
class SparseSolver;
}

/// For the sparse system of a local method.
enum class LinearSolver {
  /// Iterative for a large scalar problem in `double`; otherwise, or if that fails, direct.
  kAutomatic,
  kDirect,
  kIterative,  ///< For scalar problems in `double`.
};

enum class Preconditioner {
  kMultigrid,     ///< A V-cycle of smoothed aggregation, with ILU(0) as its smoother.
  kIncompleteLu,  ///< ILU(0) alone: for matrices near the identity, such as a short implicit step.
};

struct IterativeOptions {
  /// For `|D (b - A x)|_2 / |D b|_2`, where `D` scales each row of `A` to a largest entry of 1.
  double tolerance = 1e-12;
  int max_iterations = 400;
  /// The number of Krylov vectors kept.
  int restart = 50;
  Preconditioner preconditioner = Preconditioner::kMultigrid;
};

struct IterativeSolution {
  Vector<double> x;
  int iterations = 0;
  double residual = 0;  ///< The true one, in the measure of the tolerance.
};

/// Restarted GMRES (Saad and Schultz 1986), preconditioned from the right, for the matrices of
/// scalar elliptic equations. They need be neither symmetric nor M-matrices, but equation `i` must
/// belong to unknown `i`. No result depends on the number of threads.
class IterativeSolver {
 public:
  /// Builds the preconditioner for a square matrix with finite entries.
  explicit IterativeSolver(const SparseMatrix<double>& a, const IterativeOptions& options = {});

  /// Solves `A x = b`, from `guess` or from zero. It stops at the tolerance, or where the residual
  /// is the rounding error of `A x` and below `1e-6`. Otherwise it throws `NumericalFailure`.
  [[nodiscard]] IterativeSolution solve(const Vector<double>& b,
                                        const Vector<double>& guess = {}) const;

 private:
  std::shared_ptr<const detail::SparseSolver<double>> solver_;
};

}  // namespace radialis
