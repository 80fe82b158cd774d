#pragma once

#include <optional>

#include "radialis/approximation/gram_system.hpp"
#include "radialis/approximation/stencils.hpp"

namespace radialis::detail {

/// An approximate inverse of a kernel matrix on the coefficients that annihilate polynomials.
///
/// Order the nodes from coarse to fine, and let `z_j` be the coefficients of the Lagrange function
/// of node `j` on the nodes up to `j`. The `z_j` are conjugate, so the inverse is exactly
/// `sum_j z_j z_j^T / z_jj`. Here the coarsest nodes share one dense system, and each other `z_j`
/// is found on a stencil of the nearest coarser nodes, which screen off the rest (Faul, Goodsell
/// and Powell 2005; Schaefer, Katzfuss and Owhadi 2021). The stencils thus have every size from the
/// domain's to the spacing's, and the sum stays positive definite.
class LagrangePreconditioner {
 public:
  /// `space.neighbours` is the size of a stencil. Its smoothing must outweigh rounding. The columns
  /// of `polynomials` span those of the degree under the functionals. Throws `SingularMatrix` if a
  /// stencil has no solution.
  LagrangePreconditioner(const Functionals<double>& data, const StencilOptions<double>& space,
                         const Matrix<double>& polynomials);

  [[nodiscard]] Vector<double> operator()(const Vector<double>& residual) const;

 private:
  std::vector<int> coarse_nodes_;
  std::optional<GramSystem<double>> coarse_;
  NeighbourTable stencils_;   ///< A column for each other node, which comes first in it.
  Matrix<double> functions_;  ///< `z_j / sqrt(z_jj)`.
};

}  // namespace radialis::detail
