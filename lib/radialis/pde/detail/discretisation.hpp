#pragma once

#include <memory>

#include "radialis/pde/boundary_value_problem.hpp"
#include "radialis/pde/collocation.hpp"

namespace radialis::detail {

template <Real T>
struct Solved {
  Vector<T> unknowns;
  /// `u` at the nodes.
  Vector<T> values;
  int iterations = 0;
  /// Where the constant is free, the part of the data that no solution can meet, from 0 to 1.
  T imbalance = 0;
};

/// A method's factored system, and the function that its unknowns stand for.
template <Real T>
class Discretisation {
 public:
  virtual ~Discretisation() = default;
  [[nodiscard]] virtual std::optional<T> condition() const = 0;
  /// For an entry of `data` per node.
  [[nodiscard]] virtual Solved<T> solve(const Vector<T>& data) const = 0;
  [[nodiscard]] virtual Vector<T> evaluate(const Vector<T>& unknowns, const PointSet<T>& points,
                                           const DifferentialOperator<T>& op) const = 0;
};

template <Real T>
using SharedDiscretisation = std::shared_ptr<const Discretisation<T>>;

/// That of `options.method`, for a problem whose constant is fixed.
template <Real T>
SharedDiscretisation<T> collocate(const BoundaryValueProblem<T>& problem,
                                  const DomainNodes<T>& nodes,
                                  const CollocationOptions<T>& options);

/// Some of the nodes, and the problem with only the conditions that they need.
template <Real T>
class PartOfProblem {
 public:
  /// `kept` ascends.
  static PartOfProblem of(BoundaryValueProblem<T> problem, const DomainNodes<T>& nodes,
                          const std::vector<int>& kept);

  BoundaryValueProblem<T> problem;
  DomainNodes<T> nodes;
};

}  // namespace radialis::detail
