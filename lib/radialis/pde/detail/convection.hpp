#pragma once

#include "radialis/numeric/detail/operator_parts.hpp"
#include "radialis/pde/boundary_value_problem.hpp"
#include "radialis/pde/detail/sparse_rows.hpp"

namespace radialis::detail {

/// Where convection outweighs diffusion over a spacing, collocation is a central difference, and
/// oscillates. This finds those places among the inner nodes of a steady problem.
template <Real T>
class Convection {
 public:
  Convection(const VariableOperator<T>& op, const DomainNodes<T>& nodes);

  /// Whether it does so anywhere.
  [[nodiscard]] bool dominates() const { return strengths_.size() > 0; }

  /// All nodes but those where the flow leaves through a prescribed value, in a layer that is
  /// thinner than the spacing.
  [[nodiscard]] std::vector<int> outside_layers(const BoundaryValueProblem<T>& problem,
                                                const DomainNodes<T>& nodes) const;

  /// Adds to the inner `rows` a multiple of their `residual_row`, which keeps the order of the
  /// scheme. `unknowns` starts with the same inner nodes.
  void stabilise(SparseRows<T>& rows, const Functionals<T>& unknowns, int degree,
                 const SharedMetric<T>& metric) const;

 private:
  /// For each inner node, the velocity times the spacing over the diffusivity along it.
  Matrix<T> peclet_;
  /// The factors of the residuals, with the sign of the operator. Empty if all are zero.
  Vector<T> strengths_;
};

}  // namespace radialis::detail
