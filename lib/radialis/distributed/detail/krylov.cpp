#include "radialis/distributed/detail/krylov.hpp"

#include "radialis/distributed/detail/petsc_matrix.hpp"

namespace radialis::distributed::detail {
namespace {

/// Scales each row to a largest entry of 1 and a diagonal that is not negative. Returns the scales.
Vector<double> scale_rows(Mat a) {
  PetscInt first = 0;
  PetscInt end = 0;
  check(MatGetOwnershipRange(a, &first, &end));
  Vector<double> scales(end - first);
  for (PetscInt row = first; row < end; ++row) {
    PetscInt length = 0;
    const PetscInt* columns = nullptr;
    const double* entries = nullptr;
    check(MatGetRow(a, row, &length, &columns, &entries));
    double largest = 0;
    double sign = 1;
    for (PetscInt k = 0; k < length; ++k) {
      largest = std::max(largest, std::abs(entries[k]));
      if (columns[k] == row && entries[k] < 0) sign = -1;
    }
    scales[row - first] = sign / largest;
    check(MatRestoreRow(a, row, &length, &columns, &entries));
  }
  check(MatDiagonalScale(a, view_of(scales).get(), nullptr));
  return scales;
}

double two_norm(const Vector<double>& x) {
  return std::sqrt(sum_over_ranks(x.squaredNorm()));
}

bool has_option(const char* name) {
  PetscBool found = PETSC_FALSE;
  check(PetscOptionsHasName(nullptr, nullptr, name, &found));
  return found == PETSC_TRUE;
}

/// Gives PETSc options that the user has not, for as long as it lives. The inner solvers of a
/// preconditioner can be reached in no other way before they are set up.
class DefaultOptions {
 public:
  DefaultOptions() = default;
  ~DefaultOptions() {
    for (const char* name : names_) PetscOptionsClearValue(nullptr, name);
  }
  DefaultOptions(const DefaultOptions&) = delete;
  DefaultOptions& operator=(const DefaultOptions&) = delete;

  void set(const char* name, const char* value) {
    if (has_option(name)) return;
    check(PetscOptionsSetValue(nullptr, name, value));
    names_.push_back(name);
  }

 private:
  std::vector<const char*> names_;
};

#ifdef PETSC_HAVE_HYPRE
constexpr bool kHasHypre = true;
#else
constexpr bool kHasHypre = false;
#endif

void choose_preconditioner(Preconditioner wanted, bool has_flux_rows, DefaultOptions& defaults) {
  if (wanted == Preconditioner::kIncompleteLu) {
    defaults.set("-pc_type", PCBJACOBI);
  } else {
    defaults.set("-pc_type", kHasHypre && !has_flux_rows ? PCHYPRE : PCGAMG);
  }
  defaults.set("-pc_gamg_threshold", "0.05");
  defaults.set("-mg_levels_ksp_type", KSPRICHARDSON);
  defaults.set("-mg_levels_ksp_max_it", "1");
  defaults.set("-mg_levels_pc_type", PCASM);
  // The row of a flux condition has so weak a diagonal that Gauss-Seidel diverges on it, and ILU
  // without fill often does.
  if (has_flux_rows) defaults.set("-mg_levels_sub_pc_factor_levels", "1");
}

class Krylov {
 public:
  Krylov(Owned<Mat> a, const IterativeOptions& options, bool has_flux_rows);

  /// Solves `A x = b`, starting from `x` unless `from_zero`, and returns the iterations.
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

Krylov::Krylov(Owned<Mat> a, const IterativeOptions& options, bool has_flux_rows)
    : matrix_(std::move(a)),
      row_scales_(scale_rows(matrix_.get())),
      solver_(created<KSP>(KSPCreate, world())) {
  radialis::detail::check_iterative_options(options);
  KSP ksp = solver_.get();
  check(KSPSetOperators(ksp, matrix_.get(), matrix_.get()));
  check(KSPSetType(ksp, KSPGMRES));
  check(KSPGMRESSetRestart(ksp, options.restart));
  check(KSPGMRESSetCGSRefinementType(ksp, KSP_GMRES_CGS_REFINE_IFNEEDED));
  check(KSPSetTolerances(ksp, options.tolerance, PETSC_DEFAULT, PETSC_DEFAULT,
                         options.max_iterations));
  DefaultOptions defaults;
  choose_preconditioner(options.preconditioner, has_flux_rows, defaults);
  check(KSPSetFromOptions(ksp));

  const auto is = [&](KSPType type) {
    PetscBool same = PETSC_FALSE;
    check(PetscObjectTypeCompare(reinterpret_cast<PetscObject>(ksp), type, &same));
    return same == PETSC_TRUE;
  };
  // Not every method that the user may choose can precondition from the right.
  const bool from_right =
      is(KSPGMRES) && !has_option("-ksp_pc_side") && !has_option("-ksp_norm_type");
  if (from_right) check(KSPSetPCSide(ksp, PC_RIGHT));
  iterates_ = !is(KSPPREONLY);
  checks_residual_ = from_right && !has_option("-ksp_atol") && !has_option("-ksp_convergence_test");
  check(KSPGetTolerances(ksp, &tolerance_, nullptr, nullptr, &max_iterations_));
  check(KSPSetUp(ksp));
  check(KSPSetUpOnBlocks(ksp));
}

int Krylov::solve(const Vector<double>& b, Vector<double>& x, bool from_zero) const {
  // With a right-hand side of size 1, no square overflows or underflows.
  Vector<double> right = row_scales_.cwiseProduct(b);
  const double size = max_over_ranks(max_norm(right));
  require<NumericalFailure>(isfinite(size), "the right-hand side overflows: scale the data");
  if (from_zero || size == 0) x.setZero(b.size());
  if (size == 0) return 0;
  right /= size;
  x /= size;

  int iterations = 0;
  if (checks_residual_) {
    const double norm = two_norm(right);
    const auto goal = [&] {
      return norm * radialis::detail::residual_goal(tolerance_, two_norm(x) / norm);
    };
    if (from_zero) {
      // The first goal needs the size of the solution, which the preconditioner roughly knows.
      PC preconditioner = nullptr;
      check(KSPGetPC(solver_.get(), &preconditioner));
      check(PCApply(preconditioner, view_of(right).get(), view_of(x).get()));
    }
    // GMRES follows its residual by a recurrence, which can drift from the true one.
    for (bool done = false; !done; from_zero = false) {
      check(KSPSetTolerances(solver_.get(), tolerance_ / 2, goal() / 2, PETSC_DEFAULT,
                             max_iterations_ - iterations));
      const int before = iterations;
      iterate(right, x, from_zero, iterations);
      done = (iterations == before && !from_zero) ||
             two_norm(right - multiplied(matrix_.get(), x)) <= goal();
    }
  } else {
    iterate(right, x, from_zero || !iterates_, iterations);
  }
  x *= size;
  require<NumericalFailure>(isfinite(max_over_ranks(max_norm(x))),
                            "the solution overflows: scale the data");
  return iterations;
}

void Krylov::iterate(const Vector<double>& b, Vector<double>& x, bool from_zero,
                     int& iterations) const {
  KSP ksp = solver_.get();
  check(KSPSetInitialGuessNonzero(ksp, from_zero ? PETSC_FALSE : PETSC_TRUE));
  check(KSPSolve(ksp, view_of(b).get(), view_of(x).get()));
  KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
  PetscInt count = 0;
  double residual = 0;
  check(KSPGetConvergedReason(ksp, &reason));
  check(KSPGetIterationNumber(ksp, &count));
  check(KSPGetResidualNorm(ksp, &residual));
  iterations += static_cast<int>(count);
  if (reason > 0) return;
  throw NumericalFailure(fmt::format(
      "PETSc's solver did not converge ({}): after {} iterations the relative residual is {:.1e}. "
      "The matrix may be singular, or far from elliptic: try another -pc_type, or a direct "
      "solver with -ksp_type preonly -pc_type lu",
      KSPConvergedReasons[reason], iterations, residual / two_norm(b)));
}

}  // namespace

radialis::detail::SystemSolver<double> petsc_solver(radialis::detail::SparseRows<double> rows,
                                                    const radialis::detail::SolverPlan& plan) {
  Owned<Mat> a = petsc_matrix(std::move(rows));
  return
      [krylov = std::make_shared<const Krylov>(std::move(a), plan.iterative, plan.has_flux_rows)](
          const Vector<double>& b, const Vector<double>& guess) {
        // A rank without nodes cannot tell by itself whether there is a guess.
        const bool from_zero = reduced<std::int64_t>(guess.size(), MPI_MAX) == 0;
        radialis::detail::LinearSolution<double> solution{guess};
        solution.iterations = krylov->solve(b, solution.x, from_zero);
        return solution;
      };
}

}  // namespace radialis::distributed::detail
