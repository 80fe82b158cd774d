#include <Eigen/Jacobi>

#include "radialis/numeric/detail/gmres.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis::detail {

/// Up to `steps` steps of GMRES on `A e = residual`, fewer if the residual falls to `goal`. Adds
/// `e` to the solution.
template <Real T>
void gmres_cycle(const LinearOperator<T>& a, const Vector<T>& residual, const T& goal, int steps,
                 LinearSolution<T>& solution) {
  std::vector<Vector<T>> basis{residual.normalized()};
  Matrix<T> hessenberg = Matrix<T>::Zero(steps + 1, steps);
  Vector<T> right = residual.norm() * Vector<T>::Unit(steps + 1, 0);
  std::vector<Eigen::JacobiRotation<T>> rotations(steps);
  int k = 0;
  for (; k < steps && abs(right[k]) > goal; ++k) {
    Vector<T> w = a.apply(a.precondition(basis[k]));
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
  Vector<T> combination = Vector<T>::Zero(residual.size());
  for (int i = k - 1; i >= 0; --i) {
    const T y = right[i] / hessenberg(i, i);
    right.head(i) -= y * hessenberg.col(i).head(i);
    combination += y * basis[i];
  }
  solution.x += a.precondition(combination);
  solution.iterations += k;
}

template <Real T>
LinearSolution<T> gmres(const LinearOperator<T>& a, const Vector<T>& b, const Vector<T>& guess,
                        const IterativeOptions& options) {
  LinearSolution<T> solution{.x = Vector<T>::Zero(b.size())};
  // With a right-hand side of norm 1, no square overflows or underflows.
  const T size = b.stableNorm();
  if (size == 0) return solution;
  const Vector<T> right = b / size;
  if (guess.size() > 0) solution.x = guess / size;
  while (true) {
    const Vector<T> residual = right - a.apply(solution.x);
    solution.residual = residual.norm();
    const T goal = residual_goal<T>(options.tolerance, solution.x.norm());
    if (solution.residual <= goal) break;
    const int steps = std::min(options.restart, options.max_iterations - solution.iterations);
    require<NumericalFailure>(
        steps > 0 && isfinite(solution.residual),
        "GMRES did not converge: after {} iterations the relative residual is {:.1e}, not {:.1e}. "
        "The matrix may be singular, or far from elliptic: use a direct solver",
        solution.iterations, to_double(solution.residual), to_double(goal));
    // A cycle follows its residual by a recurrence, which can drift from the true one.
    gmres_cycle<T>(a, residual, goal / 2, steps, solution);
  }
  solution.x *= size;
  return solution;
}

RADIALIS_INSTANTIATE_FUNCTION(gmres)

}  // namespace radialis::detail
