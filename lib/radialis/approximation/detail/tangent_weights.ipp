#include "radialis/approximation/detail/tangent_weights.hpp"
#include "radialis/numeric/detail/operator_parts.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis::detail {

/// The `operators` in `dimension` axes, if they are the same in every frame: sums of the identity
/// and the Laplacian.
template <Real T>
std::optional<OperatorList<T>> isotropic_operators(const OperatorList<T>& operators,
                                                   int coordinates, int dimension) {
  using Op = DifferentialOperator<T>;
  OperatorList<T> flat;
  for (const Op& op : operators) {
    const auto parts = OperatorParts<T>::of(op, coordinates);
    const auto in = [&](int d) {
      return parts.zeroth * Op::identity() + parts.second(0, 0) * Op::laplacian(d);
    };
    if (op != in(coordinates)) return std::nullopt;
    flat.push_back(in(dimension));
  }
  return flat;
}

/// Those of an operator with these `parts`, from the `weights` of the `partials` in each frame.
template <Real T>
StencilMatrix<T> combined_weights(const Metric<T>& metric, const PointSet<T>& targets,
                                  const OperatorParts<T>& parts, const OperatorList<T>& partials,
                                  const std::vector<StencilMatrix<T>>& weights) {
  const StencilMatrix<T>& first = weights.front();
  const Index size = targets.size() > 0 ? std::ssize(first.row(0).nodes) : 1;
  Eigen::MatrixXi nodes = Eigen::MatrixXi::Zero(size, targets.size());
  Matrix<T> table = Matrix<T>::Zero(size, targets.size());
  std::vector<typename StencilMatrix<T>::Irregular> irregular;
  for (Index i = 0; i < targets.size(); ++i) {
    const OperatorParts<T> local = parts.along(metric.frame(targets[i]).transpose());
    const std::span<const int> stencil = first.row(i).nodes;
    Vector<T> row = Vector<T>::Zero(std::ssize(stencil));
    for (std::size_t k = 0; k < partials.size(); ++k) {
      const T factor = local.coefficient(partials[k].terms().front().alpha);
      if (factor == 0) continue;
      row += factor * Eigen::Map<const Vector<T>>(weights[k].row(i).weights.data(), row.size());
    }
    if (row.size() == size) {
      std::ranges::copy(stencil, &nodes(0, i));
      table.col(i) = row;
    } else {
      irregular.push_back({i, {stencil.begin(), stencil.end()}, std::move(row)});
    }
  }
  return {first.cols(), std::move(nodes), std::move(table), std::move(irregular)};
}

template <Real T>
std::vector<StencilMatrix<T>> tangent_weights(const Metric<T>& metric, const PointSet<T>& targets,
                                              const OperatorList<T>& operators,
                                              const FrameSolver<T>& solve) {
  const int coordinates = targets.dimension();
  const int dimension = metric.tangent_dimension(coordinates);
  if (dimension == coordinates) return solve(operators);
  for (const auto& op : operators) op.require_dimension(coordinates);
  if (const auto flat = isotropic_operators(operators, coordinates, dimension)) return solve(*flat);
  const OperatorList<T> partials = surface_partials(operators, dimension);
  const std::vector<StencilMatrix<T>> weights = solve(partials);
  std::vector<StencilMatrix<T>> combined;
  combined.reserve(operators.size());
  for (const auto& op : operators) {
    combined.push_back(combined_weights(metric, targets, OperatorParts<T>::of(op, coordinates),
                                        partials, weights));
  }
  return combined;
}

RADIALIS_INSTANTIATE_FUNCTION(tangent_weights)

}  // namespace radialis::detail
