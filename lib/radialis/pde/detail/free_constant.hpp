#pragma once

#include "radialis/pde/detail/discretisation.hpp"

namespace radialis::detail {

/// The solution of mean 0, for a problem to whose solutions any constant may be added.
///
/// It solves `L u + c = f` for `u` and the number `c`, which is 0 if the data balance. A term in
/// `u` at one node makes the matrix regular and keeps it sparse, and `c` is such that `u` vanishes
/// there. For the Laplacian with no flux `c` is the mean of `f`, to the order of the method, which
/// gives the mean of `u` without a quadrature.
template <Real T>
SharedDiscretisation<T> collocate_up_to_constant(const BoundaryValueProblem<T>& problem,
                                                 const DomainNodes<T>& nodes,
                                                 const CollocationOptions<T>& options);

/// Refuses data whose `Solved::imbalance` is large, and warns of one that errors may explain.
template <Real T>
void check_balance(const T& imbalance) {
  constexpr int kRefusedPercent = 25;
  const std::string fault = fmt::format(
      "a pure Neumann problem has a solution only if the source balances the flux, and these miss "
      "by {:.3g}% of their size",
      100 * to_double(imbalance));
  require(100 * imbalance <= kRefusedPercent,
          "{}. Mend the data, or give a part of the boundary a Dirichlet or a Robin condition, or "
          "the operator a term in u",
          fault);
  if (100 * imbalance > 1) {
    warn(fault + ", which was taken from the source. Mend the data, or use more nodes");
  }
}

}  // namespace radialis::detail
