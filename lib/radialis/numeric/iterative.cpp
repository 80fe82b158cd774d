#include "radialis/numeric/iterative.hpp"

#include <Eigen/Jacobi>

#include "radialis/numeric/detail/multigrid.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis {
namespace {

/// Up to `steps` steps of GMRES on `A e = residual`, fewer if the residual falls to `goal`. Adds
/// `e` to the solution.
void gmres_cycle(const detail::Multigrid& multigrid, const Vector<double>& residual, double goal,
                 int steps, IterativeSolution& solution) {
  std::vector<Vector<double>> basis{residual.normalized()};
  Matrix<double> hessenberg = Matrix<double>::Zero(steps + 1, steps);
  Vector<double> right = residual.norm() * Vector<double>::Unit(steps + 1, 0);
  std::vector<Eigen::JacobiRotation<double>> rotations(steps);
  int k = 0;
  for (; k < steps && abs(right[k]) > goal; ++k) {
    Vector<double> w = detail::multiply_rows(multigrid.matrix(), multigrid.cycle(basis[k]));
    auto column = hessenberg.col(k);
    for (int i = 0; i <= k; ++i) {
      column[i] = basis[i].dot(w);
      w -= column[i] * basis[i];
    }
    column[k + 1] = w.norm();
    basis.emplace_back(w.normalized());
    for (int i = 0; i < k; ++i) column.applyOnTheLeft(i, i + 1, rotations[i].adjoint());
    rotations[k].makeGivens(column[k], column[k + 1]);
    column.applyOnTheLeft(k, k + 1, rotations[k].adjoint());
    right.applyOnTheLeft(k, k + 1, rotations[k].adjoint());
  }
  Vector<double> combination = Vector<double>::Zero(residual.size());
  for (int i = k - 1; i >= 0; --i) {
    const double y = right[i] / hessenberg(i, i);
    right.head(i) -= y * hessenberg.col(i).head(i);
    combination += y * basis[i];
  }
  solution.x += multigrid.cycle(combination);
  solution.iterations += k;
}

}  // namespace

IterativeSolver::IterativeSolver(const SparseMatrix<double>& a, const IterativeOptions& options)
    : options_(options), row_scales_(a.rows()) {
  require(a.rows() == a.cols() && a.rows() > 0,
          "the iterative solver needs a square matrix that is not empty, not {} by {}", a.rows(),
          a.cols());
  require(options.tolerance > 0 && options.tolerance < 1,
          "the tolerance must lie between 0 and 1, not {}", options.tolerance);
  require(options.max_iterations >= 1 && options.restart >= 1,
          "the iteration limit and the restart length must be at least 1, not {} and {}",
          options.max_iterations, options.restart);
  detail::CompressedRows rows = a;
  for (Index i = 0; i < rows.rows(); ++i) {
    const int* start = rows.outerIndexPtr() + i;
    Eigen::Map<Vector<double>> row(rows.valuePtr() + start[0], start[1] - start[0]);
    const double largest = max_norm(row);
    require<NumericalFailure>(isfinite(largest), "the matrix has an infinite or NaN entry");
    require<SingularMatrix>(largest > 0, "the matrix is singular: row {} is zero", i);
    row_scales_[i] = (rows.coeff(i, i) < 0 ? -1 : 1) / largest;
    row *= row_scales_[i];
  }
  multigrid_ = std::make_shared<const detail::Multigrid>(
      rows, options.preconditioner == Preconditioner::kMultigrid);
}

IterativeSolution IterativeSolver::solve(const Vector<double>& b,
                                         const Vector<double>& guess) const {
  const Index n = row_scales_.size();
  require(b.size() == n, "the right-hand side has {} rows, not {}", b.size(), n);
  require(guess.size() == 0 || guess.size() == n, "the guess has {} rows, not {}", guess.size(), n);
  require(isfinite(max_norm(b)) && isfinite(max_norm(guess)),
          "the right-hand side or the guess holds an infinite or NaN value");
  IterativeSolution solution{.x = Vector<double>::Zero(n)};
  // With a right-hand side of norm 1, no square overflows or underflows.
  const double size = row_scales_.cwiseProduct(b).stableNorm();
  if (size == 0) return solution;
  const Vector<double> right = row_scales_.cwiseProduct(b) / size;
  if (guess.size() == n) solution.x = guess / size;
  while (true) {
    const Vector<double> residual = right - detail::multiply_rows(multigrid_->matrix(), solution.x);
    solution.residual = residual.norm();
    const double rounding = std::min(4 * epsilon<double>() * solution.x.norm(), 1e-6);
    const double goal = std::max(options_.tolerance, rounding);
    if (solution.residual <= goal) break;
    const int steps = std::min(options_.restart, options_.max_iterations - solution.iterations);
    require<NumericalFailure>(
        steps > 0 && isfinite(solution.residual),
        "GMRES did not converge: after {} iterations the relative residual is {:.1e}, not {:.1e}. "
        "The matrix may be singular, or far from elliptic: use a direct solver",
        solution.iterations, solution.residual, goal);
    gmres_cycle(*multigrid_, residual, goal / 2, steps, solution);
  }
  solution.x *= size;
  return solution;
}

}  // namespace radialis
