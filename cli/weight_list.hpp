#pragma once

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
  void add(Index point, int node, const T& weight) {
    points.push_back(static_cast<int>(point));
    nodes.push_back(node);
    weights.push_back(weight);
  }

  void add(const StencilMatrix<T>& stencils) {
    std::vector<std::pair<int, std::size_t>> by_node;
    for (Index i = 0; i < stencils.rows(); ++i) {
      const typename StencilMatrix<T>::Row row = stencils.row(i);
      by_node.clear();
      for (std::size_t k = 0; k < row.nodes.size(); ++k) by_node.emplace_back(row.nodes[k], k);
      std::ranges::sort(by_node);
      for (const auto& [node, k] : by_node) add(i, node, row.weights[k]);
    }
  }

  std::vector<int> points;
  std::vector<int> nodes;
  std::vector<T> weights;
};

/// All is in the flat coordinates of the `axes`.
template <Real T>
WeightList<T> list_weights(const WeightMethod<T>& method, const AxisMap<T>& axes, int degree,
                           const PointSet<T>& nodes, const PointSet<T>& points,
                           const DifferentialOperator<T>& op) {
  const Kernel<T> kernel = method.kernel.value_or(thin_plate<T>());
  const std::optional<int> neighbours = method.neighbours;
  WeightList<T> list;
  if (method.fit) {
    MovingLeastSquaresOptions<T> fitting{*method.fit, degree, neighbours};
    if (method.kernel) fitting.window = kernel;
    list.add(MovingLeastSquares<T>(nodes, fitting, axes.metric(nodes)).weights(points, op));
  } else if (neighbours) {
    const StencilOptions<T> local{
        .kernel = kernel, .degree = degree, .neighbours = *neighbours, .choice = method.stencils};
    list.add(Stencils<T>(nodes, local, axes.metric(nodes)).weights(points, op));
  } else {
    require_memory(
        array_bytes<T>(nodes.size(), nodes.size() + 4 * points.size()),
        fmt::format("a dense operator from {} nodes to {} points", nodes.size(), points.size()),
        Message("use local stencils, such as ", Remedy{Setting::kNeighbours, "30"}));
    const GramSystem<T> system = axes.system(nodes, {kernel, degree});
    constexpr Index kBlock = 256;  // Bounds the dense weights that are held at once.
    for_each_block(points.size(), kBlock, [&](Index begin, Index end) {
      const Matrix<T> block = system.weights(axes.bent_targets(points.slice(begin, end), op));
      for (Index i = 0; i < block.cols(); ++i) {
        for (int node = 0; node < block.rows(); ++node) list.add(begin + i, node, block(node, i));
      }
    });
  }
  return list;
}

}  // namespace radialis::cli
