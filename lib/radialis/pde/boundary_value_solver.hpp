#pragma once

#include <memory>
#include <optional>

#include "radialis/pde/boundary_value_problem.hpp"
#include "radialis/pde/collocation.hpp"

namespace radialis {
namespace detail {
template <Real T>
class Discretisation;
template <Real T>
class SteadySystem;
}  // namespace detail

template <Real T>
class BoundaryValueSolution {
 public:
  /// Made by `BoundaryValueSolver`.
  BoundaryValueSolution(const detail::SteadySystem<T>& system, const Vector<T>& data);

  /// `u` at the nodes.
  [[nodiscard]] const Vector<T>& values() const { return values_; }

  /// `(L u)(x)` at any points, by the method's own approximation.
  [[nodiscard]] Vector<T> evaluate(
      const PointSet<T>& points,
      const DifferentialOperator<T>& op = DifferentialOperator<T>::identity()) const;

  /// Of the largest error in `values`, unless the options ask for none. Infinite if it failed.
  [[nodiscard]] const std::optional<T>& estimate() const { return estimate_; }

  /// An estimate for the system as it was solved; none if that was by iteration.
  [[nodiscard]] std::optional<T> condition() const;
  /// Of GMRES; 0 for a direct solve.
  [[nodiscard]] int iterations() const { return iterations_; }

 private:
  std::shared_ptr<const detail::Discretisation<T>> discretisation_;
  int iterations_ = 0;
  Vector<T> unknowns_;
  /// The constant that the unknowns lack.
  T offset_;
  Vector<T> values_;
  std::optional<T> estimate_;
};

/// The left-hand sides of a problem, discretised and factored once for any number of data.
template <Real T>
class BoundaryValueSolver {
 public:
  /// Throws as `BoundaryValueProblem::check` does, but takes a pure Neumann problem. Throws
  /// `SingularMatrix` if no digit is left.
  BoundaryValueSolver(const BoundaryValueProblem<T>& problem, const DomainNodes<T>& nodes,
                      const CollocationOptions<T>& options = {});

  /// `data` has an entry per node, like `BoundaryValueProblem::data`. Throws `NumericalFailure` if
  /// `LinearSolver::kIterative` does not converge, and `InvalidInput` for pure Neumann data that do
  /// not balance.
  [[nodiscard]] BoundaryValueSolution<T> solve(const Vector<T>& data) const;

 private:
  Index size_;
  std::shared_ptr<const detail::SteadySystem<T>> system_;
};

/// Solves the problem on these nodes.
template <Real T>
BoundaryValueSolution<T> solve(const BoundaryValueProblem<T>& problem, const DomainNodes<T>& nodes,
                               const CollocationOptions<T>& options = {}) {
  const Vector<T> data = problem.data(nodes);
  return BoundaryValueSolver<T>(problem, nodes, options).solve(data);
}

}  // namespace radialis
