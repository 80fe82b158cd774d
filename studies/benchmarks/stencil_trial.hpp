#pragma once

#include "radialis/approximation/stencils.hpp"
#include "radialis/kernels/kernel_spec.hpp"
#include "suite.hpp"

namespace radialis::bench {

template <Real T>
Eigen::Map<const Matrix<T>> weights_of(const StencilMatrix<T>& matrix) {
  return {matrix.row(0).weights.data(), std::ssize(matrix.row(0).weights), matrix.rows()};
}

template <Real T>
StencilOptions<T> options_of(const peer::Recipe& recipe) {
  constexpr std::array kKernels{"thin-plate", "polyharmonic:power=3", "gaussian", "multiquadric",
                                "wendland:d=3,k=2"};
  return {.kernel = parse_kernel<T>(kKernels[recipe.kernel]).with_scale(recipe.scale),
          .degree = recipe.degree,
          .neighbours = recipe.size};
}

template <Real T>
using PeerWeights = std::function<void(const PointSet<T>& nodes, const PointSet<T>& targets,
                                       const int* table, T* weights)>;

/// Assembly and solve, where both sides get the neighbours.
template <Real T>
Trial given_stencils_trial(const peer::Recipe& recipe, const PointSet<T>& nodes,
                           const PointSet<T>& targets, const PeerWeights<T>& peer) {
  using Op = DifferentialOperator<T>;
  const Stencils<T> stencils(nodes, options_of<T>(recipe));
  const NeighbourTable table = stencils.search().nearest(targets, recipe.size);
  const auto ours = std::make_shared<std::vector<StencilMatrix<T>>>();
  const auto theirs = std::make_shared<Matrix<T>>(recipe.size, targets.size());
  const auto spare = std::make_shared<NeighbourTable>();  // The result keeps its table.
  const Op op = recipe.laplacian ? Op::laplacian(nodes.dimension()) : Op::identity();
  return {
      .items = targets.size(),
      .reset =
          [=] {
            ours->clear();
            *spare = table;
          },
      .ours = [=] { *ours = stencils.weights_on(std::move(*spare), targets, {op}); },
      .peer =
          [=] { return seconds_of([&] { peer(nodes, targets, table.data(), theirs->data()); }); },
      .difference = [=] { return relative_difference<T>(weights_of(ours->front()), *theirs); },
      .tolerance = 4e6 * to_double(epsilon<T>())};
}

/// The RBF-FD Laplacian of the unit square, with Dirichlet rows on its sides.
template <Real T>
SparseMatrix<T> poisson_matrix(const PointSet<T>& nodes) {
  SparseMatrix<T> a = Stencils<T>(nodes, {polyharmonic<T>(3), 2, 13})
                          .weights(nodes, -DifferentialOperator<T>::laplacian(2))
                          .to_sparse();
  const auto on_side = [&](Index i) {
    return nodes[i].minCoeff() == 0 || nodes[i].maxCoeff() == 1;
  };
  a.prune([&](Index i, Index j, const T& /*entry*/) { return i == j || !on_side(i); });
  return a;
}

}  // namespace radialis::bench
