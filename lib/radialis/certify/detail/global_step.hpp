#pragma once

#include "radialis/certify/detail/interpolation_system.hpp"
#include "radialis/certify/detail/stencil_rows.hpp"

namespace radialis::certify::detail {

/// A step that interpolates on all nodes, `S = B M^-1`, without forming `S` in balls: that would
/// take `n^3` operations in Arb, and this takes `n^2` a step.
///
/// It interpolates the midpoints of `u`. Their radii pass through `|S|`, which is bounded by its
/// value in floating point and the residual of that.
class GlobalStep {
 public:
  /// Nothing if the system is too ill conditioned for floating point to bound `|S|`.
  static std::optional<GlobalStep> of(const TracedScheme& scheme);

  [[nodiscard]] std::vector<Ball> operator()(const std::vector<Ball>& u) const;

 private:
  /// The targets from `first` on.
  struct Block {
    Index first;
    BallMatrix basis;        ///< A row per target.
    Matrix<double> weights;  ///< A column per target.
    double error;            ///< Bounds the sum of the errors of each column.
  };

  explicit GlobalStep(const TracedScheme& scheme);

  const TracedScheme& scheme_;
  InterpolationSystem global_;
  std::vector<Block> blocks_;
};

}  // namespace radialis::certify::detail
