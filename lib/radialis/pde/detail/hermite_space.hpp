#pragma once

#include "radialis/pde/detail/own_nodes.hpp"
#include "radialis/pde/transport_problem.hpp"

namespace radialis::detail {

/// The condition at one node of the boundary: `alpha u + direction . grad u = g`.
template <Real T>
struct NodeCondition {
  /// At the point `x` of that `part` of the boundary. Its slope is taken along `outward`.
  static NodeCondition of(const TransportCondition<T>& given, const Point<T>& x,
                          const BoundaryPoint<T>& part, const Point<T>& outward) {
    NodeCondition result{given.alpha(x), given.beta(x) * outward, &given.g};
    const T slope = max_norm(result.direction);
    if (!isfinite(result.alpha + slope) || (result.alpha == 0 && slope == 0)) {
      throw InvalidInput(
          fmt::format("at {} on the boundary '{}', the left side of the condition is zero or not "
                      "finite. A flux needs a "
                      "diffusivity across the boundary",
                      describe_point(x), part.label));
    }
    if (slope == 0) result.direction.resize(0);
    return result;
  }

  [[nodiscard]] bool gives_value() const { return direction.size() == 0; }

  /// The node's unknown in a `HermiteSpace`: `g`, or for a condition on the value that value.
  [[nodiscard]] T datum(const Point<T>& x, const Point<T>& normal, const T& t) const {
    const T value = g ? (*g)(x, normal, t) : T(0);
    if (isfinite(value)) return gives_value() ? T(value / alpha) : value;
    throw InvalidInput(fmt::format("the boundary value at {} at t = {:g} is infinite or NaN",
                                   describe_point(x), to_double(t)));
  }

  T alpha = 1;
  /// Empty if it is zero.
  Point<T> direction;
  /// Null for `g = 0`.
  const TimedBoundaryData<T>* g = nullptr;
  /// Whether there is no condition after all, and the node evolves as an inner one does.
  bool is_free = false;
};

/// Stencils in which the unknown of a node with a condition on the flux is the left side of that
/// condition. One-sided rows for the conditions would be unstable in three dimensions.
template <Real T>
class HermiteSpace {
 public:
  /// There is a condition for each of `nodes.outer`.
  HermiteSpace(const OwnNodes<T>& nodes, const std::vector<NodeCondition<T>>& conditions,
               const StencilOptions<T>& options) {
    using Op = DifferentialOperator<T>;
    Functionals<T> unknowns(nodes.points);
    for (std::size_t k = 0; k < conditions.size(); ++k) {
      if (conditions[k].gives_value()) continue;
      flux_nodes_.push_back(nodes.outer[k]);
      unknowns.set_op(nodes.outer[k], conditions[k].alpha * Op::identity() +
                                          Op::directional(conditions[k].direction));
    }
    weights_ = nodes.weights(unknowns, options);
    flux_values_ = weights_->interpolation(nodes.points, flux_nodes_);
  }

  [[nodiscard]] const WeightSource<T>& weights() const { return *weights_; }

  /// `u` at all own nodes.
  [[nodiscard]] Vector<T> values(Vector<T> unknowns) const {
    const Vector<T> recovered = (*flux_values_)(unknowns);
    for (Index k = 0; k < recovered.size(); ++k) unknowns[flux_nodes_[k]] = recovered[k];
    return unknowns;
  }

 private:
  SharedWeights<T> weights_;
  std::vector<int> flux_nodes_;
  std::optional<NodalRows<T>> flux_values_;
};

}  // namespace radialis::detail
