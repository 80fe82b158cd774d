#pragma once

#include "radialis/approximation/detail/weight_source.hpp"
#include "radialis/approximation/stencils.hpp"
#include "radialis/distributed/detail/partition.hpp"

namespace radialis::distributed::detail {

/// What decides the metric of a domain's nodes.
struct Closure {
  /// Empty, or one per axis.
  Point<double> periods;
  bool on_sphere = false;
};

/// The stencils that `Stencils` would find among the nodes of all ranks.
///
/// A rank fetches the nodes in a ball around each target. It accepts a stencil only if it holds
/// every node that is as near to the target as the stencil's farthest. Otherwise the ball grows,
/// and that target is tried again.
class RankWeights final : public radialis::detail::WeightSource<double> {
 public:
  /// The halo is recorded in `statistics`, which it refers to. The `unknowns` of the own nodes, of
  /// at most first order, are by default their values.
  RankWeights(Nodes nodes, StencilOptions<double> options, Solution& statistics,
              Closure closure = {}, const std::optional<Functionals<double>>& unknowns = {});

  /// There is a point for each own node, and the visitor must do nothing collective.
  void for_each(const PointSet<double>& points, const std::vector<int>& chosen,
                const radialis::detail::OperatorList<double>& operators,
                const Visitor& visit) const override;

  /// With the bits of the serial weights: a rank fetches the values of its halo.
  [[nodiscard]] radialis::detail::NodalRows<double> interpolation(
      const PointSet<double>& points, const std::vector<int>& chosen) const override;

  [[nodiscard]] Index first_column() const override { return first_column_; }
  [[nodiscard]] const Nodes& nodes() const { return nodes_; }
  [[nodiscard]] const StencilOptions<double>& options() const { return options_; }

 private:
  Nodes nodes_;
  StencilOptions<double> options_;
  Solution& statistics_;
  Closure closure_;
  /// A column per own node, with the factors of the value and of the gradient in its unknown. It
  /// has no rows if all ranks have only values.
  Matrix<double> factors_;
  Index first_column_ = nodes_.partition().offsets[rank()];
};

/// Throws `InvalidInput`, on all ranks, unless each has room for so many `copies` of a matrix of
/// stencils with `size` nodes.
void require_room(const Nodes& nodes, int size, int copies);

}  // namespace radialis::distributed::detail
