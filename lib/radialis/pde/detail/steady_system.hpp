#pragma once

#include "radialis/pde/detail/discretisation.hpp"
#include "radialis/pde/detail/sparse_rows.hpp"

namespace radialis::detail {

/// A linear boundary-value problem, discretised and factored, with the means to estimate errors.
/// For a local method that is defect correction, and for a global one a solve on fewer nodes.
template <Real T>
class SteadySystem {
 public:
  /// Throws as `BoundaryValueSolver` does.
  SteadySystem(const BoundaryValueProblem<T>& problem, const DomainNodes<T>& nodes,
               const CollocationOptions<T>& options);

  [[nodiscard]] const SharedDiscretisation<T>& method() const { return method_; }
  [[nodiscard]] bool has_free_constant() const { return free_constant_; }
  /// Whether the domain has no boundary.
  [[nodiscard]] bool is_closed() const { return closed_; }
  /// Whether that was asked for.
  [[nodiscard]] bool estimates() const { return estimates_; }

  /// About the exact solution less these `values`, at the nodes. Throws if it cannot be found.
  [[nodiscard]] Vector<T> errors(const Vector<T>& values, const Vector<T>& data) const;

  /// How far each of the `values` would have to move to meet its own equation on the finer
  /// stencils: large where the errors arise. It needs a local method.
  [[nodiscard]] Vector<T> local_errors(const Vector<T>& values, const Vector<T>& data) const;

  /// A warning that every solution deserves.
  [[nodiscard]] const std::optional<std::string>& doubt() const { return doubt_; }

  /// What a solution with a free constant gets for its mean.
  [[nodiscard]] const std::optional<T>& mean() const { return mean_; }

 private:
  void prepare_defect(const BoundaryValueProblem<T>& problem, const DomainNodes<T>& nodes,
                      const CollocationOptions<T>& options);
  /// Across closed streamlines the penalty on convection outweighs diffusion, so the system hides
  /// errors from a defect correction. A second solve of a higher degree shows them.
  void prepare_finer(const BoundaryValueProblem<T>& problem, const DomainNodes<T>& nodes,
                     int degree);
  [[nodiscard]] SharedDiscretisation<T> discretise(const BoundaryValueProblem<T>& problem,
                                                   const DomainNodes<T>& nodes,
                                                   const CollocationOptions<T>& options) const;
  void prepare_coarser(const BoundaryValueProblem<T>& problem, const DomainNodes<T>& nodes,
                       const CollocationOptions<T>& options);
  [[nodiscard]] Vector<T> defect(const Vector<T>& values, const Vector<T>& data) const;

  bool free_constant_;
  bool closed_;
  bool estimates_;
  std::optional<T> mean_;
  SharedDiscretisation<T> method_;

  std::optional<std::string> doubt_;
  /// Why no error can be estimated.
  std::optional<Message> obstacle_;
  SparseRows<T> finer_rows_;
  /// Takes the data to the nodal values of a second solution, if there is one.
  LinearMap<T> second_;
};

}  // namespace radialis::detail
