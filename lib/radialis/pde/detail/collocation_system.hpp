#pragma once

#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/approximation/detail/local_weights.hpp"
#include "radialis/pde/collocation.hpp"
#include "radialis/pde/detail/sparse_rows.hpp"

namespace radialis::detail {

/// The weights of a local method in one process. Only Hermite RBF-FD has `unknowns` other than
/// values.
template <Real T>
LocalWeights<T> collocation_weights(const Functionals<T>& unknowns,
                                    const CollocationOptions<T>& options);

/// Its equations, each scaled to a largest entry of 1, which gives them their weights in a
/// least-squares solution.
template <Real T>
class CollocationSystem {
 public:
  CollocationSystem(SparseRows<T> rows, Index unknowns, const SolverPlan& plan);

  [[nodiscard]] std::optional<T> condition() const { return solver_->condition(); }

  /// The unknowns, for an entry of `right` per equation.
  [[nodiscard]] LinearSolution<T> solve(const Vector<T>& right) const {
    return solver_->solve(right.cwiseQuotient(divisors_));
  }

 private:
  Vector<T> divisors_;
  std::shared_ptr<const SparseSolver<T>> solver_;
};

}  // namespace radialis::detail
