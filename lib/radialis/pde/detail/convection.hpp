#pragma once

#include "radialis/pde/boundary_value_problem.hpp"
#include "radialis/pde/detail/sparse_rows.hpp"

namespace radialis::detail {

/// An operator as `second : grad grad + first . grad + zeroth`, with `second` symmetric.
template <Real T>
struct OperatorParts {
  /// Terms beyond the second order are left out.
  static OperatorParts of(const DifferentialOperator<T>& op, int dimension) {
    OperatorParts parts{Matrix<T>::Zero(dimension, dimension), Point<T>::Zero(dimension)};
    for (const auto& [alpha, coefficient] : op.terms()) {
      std::vector<int> axes;
      for (int axis = 0; axis < std::ssize(alpha); ++axis)
        axes.insert(axes.end(), alpha[axis], axis);
      if (axes.size() == 1) parts.first[axes[0]] += coefficient;
      if (axes.size() != 2) continue;
      parts.second(axes[0], axes[1]) += coefficient / 2;
      parts.second(axes[1], axes[0]) += coefficient / 2;
    }
    return parts;
  }

  Matrix<T> second;
  Point<T> first;
};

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
