#pragma once

#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/approximation/detail/local_weights.hpp"
#include "radialis/geometry/domain.hpp"
#include "radialis/pde/collocation.hpp"
#include "radialis/pde/detail/sparse_rows.hpp"

namespace radialis::detail {

/// The weights of a local method in one process. Only Hermite RBF-FD has `unknowns` other than
/// values.
template <Real T>
LocalWeights<T> collocation_weights(const Functionals<T>& unknowns,
                                    const CollocationOptions<T>& options, SharedMetric<T> metric);

/// Those that measure the defect of a solution by these `options`, in the `space` of
/// `with_defect_stencils`. In space a least-squares method is judged by GFDM, since at edges
/// the weights of an interpolant magnify its rough errors tenfold. In the plane GFDM's own do.
template <Real T>
LocalWeights<T> defect_weights(const DomainNodes<T>& nodes, const StencilOptions<T>& space,
                               const CollocationOptions<T>& options);

/// Those from which rows of that `degree` get their `residual_row`.
template <Real T>
LocalWeights<T> penalty_weights(const PointSet<T>& nodes, int degree, SharedMetric<T> metric);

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
