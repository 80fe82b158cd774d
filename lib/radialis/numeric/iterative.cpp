#include "radialis/numeric/iterative.hpp"

#include "radialis/numeric/detail/sparse_solver.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis {

void detail::check_iterative_options(const IterativeOptions& options) {
  require(options.tolerance > 0 && options.tolerance < 1,
          "the tolerance must lie between 0 and 1, not {}", options.tolerance);
  require(options.max_iterations >= 1 && options.restart >= 1,
          "the iteration limit and the restart length must be at least 1, not {} and {}",
          options.max_iterations, options.restart);
}

IterativeSolver::IterativeSolver(const SparseMatrix<double>& a, const IterativeOptions& options)
    : solver_(std::make_shared<const detail::SparseSolver<double>>(
          a, detail::SolverPlan{"the matrix", LinearSolver::kIterative, options})) {}

IterativeSolution IterativeSolver::solve(const Vector<double>& b,
                                         const Vector<double>& guess) const {
  detail::LinearSolution<double> solution = solver_->solve(b, guess);
  return {std::move(solution.x), solution.iterations, solution.residual};
}

}  // namespace radialis
