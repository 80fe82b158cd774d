#pragma once

#include <numeric>

#include "radialis/approximation/detail/weight_source.hpp"
#include "radialis/pde/detail/sparse_rows.hpp"

namespace radialis::detail {

/// The equations of a local method, for a field of one or more components, on either back end.
/// Unknown `components * i + c` is component `c` at node `i`, and the rows of the points are
/// numbered likewise. It refers to the source and the points.
template <Real T>
class Assembly {
 public:
  /// For a point's index, an equation per component. Entry `c * operators + k` multiplies operator
  /// `k` of component `c`.
  using Equations = std::function<Matrix<T>(Index)>;

  /// `at_nodes` says that the points are the source's own nodes.
  Assembly(const WeightSource<T>& source, const PointSet<T>& points, bool at_nodes,
           int components = 1);

  /// Whether the unknowns are the values at the points, which then need no stencil.
  [[nodiscard]] bool knows_values() const { return knows_values_; }

  /// Sets the rows of the `chosen` points.
  void collocate(const std::vector<int>& chosen, const OperatorList<T>& operators,
                 const Equations& equations);

  /// Sets the row of a point of a scalar field to `factor` times its own unknown.
  void prescribe(int point, const T& factor);

  /// Those that were not set are empty.
  [[nodiscard]] SparseRows<T> rows() && { return std::move(rows_); }

 private:
  /// Each operator's weights, a column apiece.
  [[nodiscard]] Matrix<T> weight_table(const StencilWeights<T>& stencil,
                                       const std::vector<bool>& is_value) const;
  void require_sound(bool sound, int point) const;

  const WeightSource<T>& source_;
  const PointSet<T>& points_;
  bool knows_values_;
  int components_;
  SparseRows<T> rows_;
};

/// The rows of `op` at the `chosen` of the source's own `nodes`.
template <Real T>
SparseRows<T> operator_rows(const WeightSource<T>& source, const PointSet<T>& nodes,
                            const std::vector<int>& chosen, const DifferentialOperator<T>& op) {
  Assembly<T> assembly(source, nodes, true);
  assembly.collocate(chosen, {op},
                     [](Index /*node*/) -> Matrix<T> { return Matrix<T>::Ones(1, 1); });
  return std::move(assembly).rows();
}

inline std::vector<int> indices_between(Index begin, Index end) {
  std::vector<int> indices(end - begin);
  std::iota(indices.begin(), indices.end(), begin);
  return indices;
}

/// The value, and then the derivative along each axis: what boundary conditions are made of.
template <Real T>
OperatorList<T> value_and_gradient(int dimension) {
  OperatorList<T> operators{DifferentialOperator<T>::identity()};
  for (int axis = 0; axis < dimension; ++axis) {
    operators.push_back(DifferentialOperator<T>::along(axis));
  }
  return operators;
}

}  // namespace radialis::detail
