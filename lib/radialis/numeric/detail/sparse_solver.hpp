#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "radialis/numeric/detail/gmres.hpp"

namespace radialis::detail {

/// What is known of a sparse system, and what the user asked for. Every choice of solver is made
/// from this, in one process or on PETSc.
struct SolverPlan {
  /// A scalar elliptic equation. Multigrid overtakes a factorisation sooner in space, where the
  /// fill is greater.
  static SolverPlan elliptic(int dimension, LinearSolver method, const IterativeOptions& options) {
    return {"the collocation matrix", method, options, dimension <= 2 ? 20'000 : 5'000};
  }

  /// `I - eps dt Laplacian`, whose diagonal grows like `eps dt / h^2`. Until that is large, coarse
  /// grids cost more than they save.
  static SolverPlan implicit_step(double mean_diagonal) {
    constexpr double kStiffDiagonal = 50;
    const Preconditioner preconditioner =
        mean_diagonal > kStiffDiagonal ? Preconditioner::kMultigrid : Preconditioner::kIncompleteLu;
    return {.name = "the matrix of the implicit step",
            .iterative = {.preconditioner = preconditioner}};
  }

  /// For messages.
  std::string name;
  LinearSolver method = LinearSolver::kAutomatic;
  IterativeOptions iterative;
  /// The automatic choice iterates on more unknowns than this.
  Index iterate_above = 0;
  /// Whether some row is a Neumann or Robin condition, and so has a weak diagonal.
  bool has_flux_rows = false;
};

class Multigrid;

/// Solves `A x = b`, in the least-squares sense if `A` is tall. It iterates where the plan says so,
/// on square systems in `double`, and otherwise factors `A`. An iteration that was its own choice
/// and fails gives way to the factorisation for good, with a warning.
template <Real T>
class SparseSolver {
 public:
  /// Throws `SingularMatrix` if a factorisation leaves no digit, and warns if it leaves few.
  SparseSolver(const SparseMatrix<T>& a, SolverPlan plan);

  /// An iteration starts from `guess`, unless that is empty.
  [[nodiscard]] LinearSolution<T> solve(const Vector<T>& b, const Vector<T>& guess = {}) const;

  /// An estimate, if `A` has been factored.
  [[nodiscard]] std::optional<T> condition() const;

 private:
  class Factors;

  /// Sets `multigrid_` up, on rows with a largest entry of 1 and a diagonal that is not negative.
  void precondition(const SparseMatrix<T>& a);
  [[nodiscard]] std::shared_ptr<const Factors> factors() const;
  void fall_back() const;

  SolverPlan plan_;
  Vector<T> row_scales_;
  std::shared_ptr<const Multigrid> multigrid_;
  mutable std::mutex mutex_;
  mutable std::shared_ptr<const Factors> factors_;
};

}  // namespace radialis::detail
