#pragma once

#include <functional>
#include <span>
#include <vector>

#include "radialis/geometry/point_set.hpp"
#include "radialis/numeric/differential_operator.hpp"

namespace radialis::detail {

template <Real T>
using OperatorList = std::vector<DifferentialOperator<T>>;

/// The weights at one target. They last until the visitor returns.
template <Real T>
struct StencilWeights {
  int target;
  /// The unknowns of the stencil, nearest node first.
  std::span<const Index> columns;
  /// For each operator, a weight per column.
  std::span<const std::span<const T>> weights;
};

/// Weights that turn an unknown per node into derivatives anywhere, whatever the method and
/// wherever the nodes are kept.
template <Real T>
class WeightSource {
 public:
  using Visitor = std::function<void(const StencilWeights<T>&)>;

  virtual ~WeightSource() = default;

  /// Visits the `chosen` of the `points`, in no particular order, on the calling thread.
  virtual void for_each(const PointSet<T>& points, const std::vector<int>& chosen,
                        const OperatorList<T>& operators, const Visitor& visit) const = 0;

  /// Whether an unknown is its functional of the solution. Those of MLS are mere coefficients.
  [[nodiscard]] virtual bool nodal() const { return true; }

  /// The column of this process's first node.
  [[nodiscard]] virtual Index first_column() const { return 0; }
};

}  // namespace radialis::detail
