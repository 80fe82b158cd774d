#pragma once

#include <optional>

#include "radialis/approximation/stencils.hpp"
#include "radialis/pde/nodal_field.hpp"

namespace radialis {

/// The values of a function at many points at once.
template <Real T>
using Sampler = std::function<Vector<T>(const PointSet<T>&)>;

/// The rules of Iske (2003), section 4.4. With `eta*` the largest indicator, he removes a node if
/// `eta < coarsen eta*`, and inserts its Voronoi points if `eta > refine eta*`.
///
/// The safeguards turn each threshold into a spacing: that at which `eta`, which goes as the square
/// of the spacing, would meet it. That spacing is bounded and graded. A node then goes only if a
/// neighbour that stays is nearer than the first spacing, and a Voronoi point comes in only if
/// every node is farther than the second. The faces of the domain keep nodes of their own.
template <Real T>
struct AdaptionRules {
  /// Iske's rules and thresholds, without safeguards, in one pass. Voronoi points outside the
  /// domain are dropped.
  static AdaptionRules as_printed() {
    return {.coarsen = T(1) / 1000, .refine = T(1) / 10, .passes = 1, .safeguarded = false};
  }

  T coarsen = T(7) / 100;
  T refine = T(1) / 10;
  /// The most rounds of coarsening and refinement in one adaption. One about halves the spacing.
  int passes = 8;
  /// With safeguards, the most needed nodes come first and the rest wait. Without them, to need
  /// more is an error.
  Index max_nodes = 100'000;
  /// Of the indicator's thin-plate spline; by default `4 (d + 1)`.
  std::optional<int> neighbours;

  /// Whether the safeguards apply, and with them the members below.
  bool safeguarded = true;
  /// A new inner node is at least this far from the others. By default a tenth of
  /// `max_spacing`.
  std::optional<T> min_spacing;
  /// An empty ball of a larger radius gets a node. By default 1/25 of the domain's shortest side.
  std::optional<T> max_spacing;
  /// The most that the spacing may grow per unit of distance.
  T grading = T(2) / 5;
  /// No node is refined for an indicator below this.
  T tolerance = 0;
};

/// Throws `InvalidInput` if the rules cannot be applied on `domain`.
template <Real T>
void check_adaption(const AdaptionRules<T>& rules, const Box<T>& domain);

/// `eta(x) = |u(x) - s(x)|` at each node `x`, where the thin-plate spline `s` interpolates `u` at
/// the nearest other nodes (Iske 2003, section 4.4). It vanishes where `u` is linear.
template <Real T>
Vector<T> error_indicator(const NodalField<T>& u, std::optional<int> neighbours = std::nullopt);

/// Coarsens and refines the nodes of `u`, which must lie in `domain`, in any dimension. A node that
/// stays keeps its value, and a new one gets it from `values_at`. As with neighbours, the choice of
/// nodes is made in `double`.
template <Real T>
NodalField<T> adapt_nodes(NodalField<T> u, const Box<T>& domain,
                          const std::type_identity_t<Sampler<T>>& values_at,
                          const AdaptionRules<T>& rules = {});

/// The same for a known function, such as initial data. `nodes` must be close enough to see each of
/// its features.
template <Real T>
NodalField<T> adapt_to_function(const std::type_identity_t<Function<T>>& f,
                                const PointSet<T>& nodes, const Box<T>& domain,
                                const AdaptionRules<T>& rules = {});

}  // namespace radialis
