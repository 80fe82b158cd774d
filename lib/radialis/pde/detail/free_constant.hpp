#pragma once

#include "radialis/pde/detail/discretisation.hpp"
#include "radialis/pde/detail/posed_problem.hpp"

namespace radialis::detail {

/// Solves for an entry of data per own node. Collective.
template <Real T>
using NodalSolver = std::function<Solved<T>(const Vector<T>&)>;

/// Discretises a problem whose constant is fixed, on the nodes at hand. Collective.
template <Real T>
using ProblemFactory = std::function<NodalSolver<T>(const BoundaryValueProblem<T>&)>;

/// The solution of mean 0, for a problem to whose solutions any constant may be added.
///
/// It solves `L u + c = f` for `u` and the number `c`, which is 0 if the data balance. A term in
/// `u` at one node makes the matrix regular and keeps it sparse, and `c` is such that `u` vanishes
/// there. For the Laplacian with no flux `c` is the mean of `f`, to the order of the method, which
/// gives the mean of `u` without a quadrature.
///
/// The first problem that it gives the `factory` is the one that the unknowns belong to. `spacing`
/// is about that of the nodes near a point. The result refers to the back end.
template <Real T>
NodalSolver<T> solver_up_to_constant(const PosedProblem<T>& posed, const Function<T>& spacing,
                                     const ProblemFactory<T>& factory);

/// The same in one process.
template <Real T>
SharedDiscretisation<T> collocate_up_to_constant(const BoundaryValueProblem<T>& problem,
                                                 const DomainNodes<T>& nodes,
                                                 const CollocationOptions<T>& options);

/// Throws `InvalidInput` if a `mean` was given that the problem has no use for.
template <Real T>
void require_use_for(const std::optional<T>& mean, bool free_constant) {
  require(!mean || (free_constant && isfinite(*mean)),
          "a `mean` must be finite, and suits only a problem whose constant is free");
}

/// Refuses data whose `Solved::imbalance` is large, and warns of one that errors may explain. It
/// also warns unless the user `chose_mean`. A `closed` domain has no boundary.
template <Real T>
void check_free_constant(const T& imbalance, bool chose_mean, bool closed,
                         const Backend& backend = Backend()) {
  constexpr int kRefusedPercent = 25;
  const std::string fault = fmt::format(
      "{} by {:.3g}% of their size",
      closed
          ? "without a boundary, there is a solution only if the source balances itself, and its "
            "positive and negative parts miss"
          : "a pure Neumann problem has a solution only if the source balances the flux, and "
            "these miss",
      100 * to_double(imbalance));
  require(100 * imbalance <= kRefusedPercent,
          "{}. Mend the data, or give {}the operator a term in u", fault,
          closed ? "" : "a part of the boundary a Dirichlet or a Robin condition, or ");
  if (!backend.leads()) return;
  if (100 * imbalance > 1) {
    warn(fault + ", which was taken from the source. Mend the data, or use more nodes");
  }
  if (chose_mean) return;
  warn(fmt::format(
      "any constant may be added to a solution of this {}problem, so the one of mean 0 was taken. "
      "Set `mean` to choose",
      closed ? "" : "pure Neumann "));
}

}  // namespace radialis::detail
