#pragma once

#include "radialis/distributed/detail/petsc.hpp"
#include "radialis/numeric/iterative.hpp"

namespace radialis::distributed::detail {

/// PETSc's solver for one matrix, set up as `IterativeSolver` is: rows scaled to a largest entry of
/// 1, and GMRES preconditioned from the right. Multigrid is BoomerAMG; with flux conditions, or
/// without hypre, it is GAMG smoothed by incomplete LU. PETSc's options override all of this.
class Krylov {
 public:
  Krylov(Owned<Mat> a, const IterativeOptions& options, bool has_flux_rows = false);

  /// Solves `A x = b`, starting from `x` unless `from_zero`, and returns the iterations. Like the
  /// serial solver, it stops early where the residual is the rounding error of `A x`. Throws
  /// `NumericalFailure` unless it converges.
  int solve(const Vector<double>& b, Vector<double>& x, bool from_zero) const;

 private:
  /// One call of PETSc's solver, which adds to `iterations`.
  void iterate(const Vector<double>& b, Vector<double>& x, bool from_zero, int& iterations) const;

  Owned<Mat> matrix_;
  Vector<double> row_scales_;
  Owned<KSP> solver_;
  bool iterates_ = true;
  /// False if the user's options chose another test of convergence, which then stands alone.
  bool checks_residual_ = true;
  double tolerance_ = 0;
  PetscInt max_iterations_ = 0;
};

}  // namespace radialis::distributed::detail
