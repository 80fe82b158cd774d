#pragma once

#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/approximation/detail/weight_source.hpp"
#include "radialis/pde/detail/sparse_rows.hpp"

namespace radialis::detail {

/// Stencils whose weights give least-squares polynomials, for so many `nodes` in all, in a domain
/// of that intrinsic `dimension` within this `box`.
template <Real T>
StencilOptions<T> damping_stencils(const Box<T>& box, int dimension, int degree, Index nodes,
                                   StencilUse use = StencilUse::kDamping);

/// From a stencil of those at a node whose unknown is `own`, the row that gives the fit's residual
/// there, scaled to length 1. It vanishes on polynomials, and is about 1 on the roughest modes.
/// Empty if the fit passes through the node.
template <Real T>
SparseRow<T> residual_row(const StencilWeights<T>& stencil, Index own);

/// Adds `factor` times `addend` to `row`, for that `component` of a field with so many
/// `components`.
template <Real T>
void add_to_row(SparseRow<T>& row, const T& factor, const SparseRow<T>& addend, int components = 1,
                int component = 0) {
  for (const auto& [column, entry] : addend) {
    entry_at<T>(row, components * column + component) += factor * entry;
  }
}

/// The multiple of its `residual_row` that a one-sided `row` for a flux needs in space. Without it
/// some rough mode of the boundary nearly meets the condition, and errors grow a hundredfold.
template <Real T>
T flux_penalty(const SparseRow<T>& row) {
  // A quarter of this still leaves such modes, and four times as much doubles the error.
  return row_length<T>(row) / 2;
}

/// `u - B^T C B u`, which keeps a semi-Lagrangian scheme stable for short steps. Interpolation is
/// then a central difference, and on scattered nodes amplifies the roughest modes.
///
/// Row `i` of `B` is the `residual_row` of node `i`, and the diagonal `C` follows the local Courant
/// number. The damping is symmetric, and `C` is capped so that it never increases `|u|_2`. It keeps
/// polynomials and the nodal moments up to their degree `p`, and takes only `O(h^(2p+2))` of a
/// smooth mode.
template <Real T>
class Damping {
 public:
  /// `fits` has the weights of `damping_stencils` for that `dimension`.
  Damping(const WeightSource<T>& fits, const PointSet<T>& nodes, int dimension,
          const MapFactory<T>& make_map);

  /// For a step in which each node travels its distance. `diffusion` is `eps dt`, which does the
  /// same job where the cell Peclet number is small. Collective.
  void set_step(const Vector<T>& distances, const T& diffusion = 0);

  [[nodiscard]] Vector<T> operator()(const Vector<T>& u) const;

  /// The same, and it updates the amplitude of what the damping has `lost` of the solution. A
  /// second solve would not show that, since it loses those modes too. They would have decayed
  /// anyway under the least `diffusion`, `eps dt`. Collective.
  [[nodiscard]] Vector<T> operator()(const Vector<T>& u, T& lost, const T& diffusion,
                                     const Backend& backend) const;

 private:
  SparseMap<T> residuals_;
  Vector<T> inverse_spacings_;
  /// Takes nodal values to their means over the stencils.
  LinearMap<T> nearby_;
  Vector<T> caps_;
  Vector<T> strengths_;
};

}  // namespace radialis::detail
