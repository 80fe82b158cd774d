#pragma once

#include "radialis/pde/boundary_value_problem.hpp"
#include "radialis/pde/detail/assembly.hpp"
#include "radialis/pde/detail/backend.hpp"

namespace radialis::detail {

template <std::copyable Condition>
std::vector<std::string> labels_of(const std::map<std::string, Condition>& conditions) {
  std::vector<std::string> labels;
  labels.reserve(conditions.size());
  for (const auto& entry : conditions) labels.push_back(entry.first);
  return labels;
}

/// Throws `InvalidInput` unless the keys of `conditions` are the labels of the boundary.
template <Real T, std::copyable Condition>
void require_conditions(const DomainNodes<T>& nodes,
                        const std::map<std::string, Condition>& conditions) {
  nodes.require_conditions_on(labels_of(conditions));
}

/// A boundary-value problem on the own nodes of either back end. It refers to all that it is given.
template <Real T>
class PosedProblem {
 public:
  /// On the nodes of one process, once their labels have been checked.
  static PosedProblem on(const BoundaryValueProblem<T>& problem, const DomainNodes<T>& nodes,
                         const Backend& backend);

  /// Throws `InvalidInput` unless the operator is.
  void require_second_order() const;
  /// Whether a term in `u` itself, inside or on the boundary, fixes the constant.
  [[nodiscard]] bool is_anchored() const;
  /// Throws `InvalidInput` unless both hold.
  void require_well_posed() const;

  /// `f` inside, and `g` on the boundary.
  [[nodiscard]] Vector<T> data() const;

  /// Sets the rows of the inner nodes.
  void collocate_interior(Assembly<T>& assembly) const;
  /// Sets the others, and returns whether any process needed a stencil for one.
  bool collocate_boundary(Assembly<T>& assembly) const;

  /// Both, on these weights.
  [[nodiscard]] SparseRows<T> rows(const WeightSource<T>& weights) const;
  /// From three dimensions on, adds the `flux_penalty` to the `rows` of conditions on the flux. It
  /// calls `make_fits` for the `penalty_weights` if there are any.
  void stabilise_fluxes(SparseRows<T>& rows,
                        const std::function<SharedWeights<T>()>& make_fits) const;

  const BoundaryValueProblem<T>& problem;
  const PointSet<T>& nodes;
  /// Null at an inner node.
  std::function<const BoundaryCondition<T>*(Index)> condition;
  std::function<Point<T>(Index)> normal;
  const Backend& backend;
};

}  // namespace radialis::detail
