#pragma once

#include <numeric>

#include "radialis/approximation/axis_map.hpp"
#include "radialis/approximation/moving_least_squares.hpp"
#include "radialis/approximation/stencils.hpp"
#include "radialis/numeric/blocks.hpp"
#include "radialis/numeric/memory.hpp"

// The result of `weights`, by any method.

namespace radialis::cli {

template <Real T>
struct WeightMethod {
  [[nodiscard]] int degree_for(const DifferentialOperator<T>& op) const {
    return degree.value_or(fit ? std::max(2, op.order())
                               : kernel.value_or(thin_plate<T>()).least_degree());
  }

  std::optional<LocalFit> fit;      ///< Nothing for RBF-FD.
  std::optional<Kernel<T>> kernel;  ///< Of a `fit`, the window.
  std::optional<int> degree;
  std::optional<int> neighbours;
  StencilChoice stencils;
};

/// The entries of a sparse operator, by point and then by node.
template <Real T>
struct WeightList {
  WeightList(Index points, Index entries)
      : starts(points + 1), nodes(entries), weights(entries, 1) {}

  static WeightList of(const StencilMatrix<T>& stencils) {
    Index entries = 0;
    for (Index i = 0; i < stencils.rows(); ++i) entries += std::ssize(stencils.row(i).nodes);
    WeightList list(stencils.rows(), entries);
    for (Index i = 0; i < stencils.rows(); ++i) {
      const typename StencilMatrix<T>::Row row = stencils.row(i);
      for (std::size_t k = 0; k < row.nodes.size(); ++k) {
        // On a stencil, counting is several times as fast as sorting, which mispredicts.
        int rank = 0;
        for (const int other : row.nodes) rank += other < row.nodes[k] ? 1 : 0;
        list.nodes[list.starts[i] + rank] = row.nodes[k];
        list.weights(list.starts[i] + rank) = row.weights[k];
      }
      list.starts[i + 1] = list.starts[i] + std::ssize(row.nodes);
    }
    return list;
  }

  /// The point of each entry.
  [[nodiscard]] std::vector<int> points() const {
    std::vector<int> all;
    for (int i = 0; i + 1 < std::ssize(starts); ++i) all.resize(starts[i + 1], i);
    return all;
  }

  std::vector<Index> starts;  ///< Of each point's entries, and then their end.
  std::vector<int> nodes;
  Matrix<T> weights;  ///< One column.
};

/// All is in the flat coordinates of the `axes`.
template <Real T>
WeightList<T> list_weights(const WeightMethod<T>& method, const AxisMap<T>& axes, int degree,
                           const PointSet<T>& nodes, const PointSet<T>& points,
                           const DifferentialOperator<T>& op) {
  const Kernel<T> kernel = method.kernel.value_or(thin_plate<T>());
  const std::optional<int> neighbours = method.neighbours;
  if (method.fit) {
    MovingLeastSquaresOptions<T> fitting{*method.fit, degree, neighbours};
    if (method.kernel) fitting.window = kernel;
    return WeightList<T>::of(
        MovingLeastSquares<T>(nodes, fitting, axes.metric(nodes)).weights(points, op));
  }
  if (neighbours) {
    const StencilOptions<T> local{
        .kernel = kernel, .degree = degree, .neighbours = *neighbours, .choice = method.stencils};
    return WeightList<T>::of(Stencils<T>(nodes, local, axes.metric(nodes)).weights(points, op));
  }
  const Index n = nodes.size();
  require_memory(array_bytes<T>(n, n + 4 * points.size()),
                 fmt::format("a dense operator from {} nodes to {} points", n, points.size()),
                 Message("use local stencils, such as ", Remedy{Setting::kNeighbours, "30"}));
  const GramSystem<T> system = axes.system(nodes, {kernel, degree});
  WeightList<T> list(points.size(), n * points.size());
  constexpr Index kBlock = 256;  // Bounds the copies that the solve holds.
  for_each_block(points.size(), kBlock, [&](Index begin, Index end) {
    list.weights.middleRows(n * begin, n * (end - begin)) =
        system.weights(axes.bent_targets(points.slice(begin, end), op)).reshaped();
  });
  for (Index i = 0; i < points.size(); ++i) {
    std::iota(&list.nodes[n * i], &list.nodes[n * i] + n, 0);
    list.starts[i + 1] = n * (i + 1);
  }
  return list;
}

}  // namespace radialis::cli
