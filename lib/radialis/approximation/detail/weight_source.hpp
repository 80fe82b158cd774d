#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "radialis/approximation/stencil_matrix.hpp"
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

/// Rows of weights, which may reach the nodes of other processes.
template <Real T>
struct NodalRows {
  /// The own entries of `u`, and then the others that `matrix` reads. Collective.
  [[nodiscard]] Vector<T> held(const Vector<T>& u) const { return fetch ? fetch(u) : u; }
  Vector<T> operator()(const Vector<T>& u) const { return fetch ? matrix * fetch(u) : matrix * u; }

  StencilMatrix<T> matrix;
  /// Empty in a single process.
  std::function<Vector<T>(const Vector<T>&)> fetch;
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

  /// A row of weights for the value at each of the `chosen` points, which must ascend.
  [[nodiscard]] virtual NodalRows<T> interpolation(const PointSet<T>& points,
                                                   const std::vector<int>& chosen) const = 0;

  /// Whether an unknown is its functional of the solution. Those of MLS are mere coefficients.
  [[nodiscard]] virtual bool nodal() const { return true; }

  /// The column of this process's first node.
  [[nodiscard]] virtual Index first_column() const { return 0; }
};

template <Real T>
using SharedWeights = std::shared_ptr<const WeightSource<T>>;

}  // namespace radialis::detail
