#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/approximation/detail/local_weights.hpp"
#include "radialis/approximation/detail/stencil_tally.hpp"
#include "radialis/numeric/blocks.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis::detail {

template <Real T>
bool LocalWeights<T>::nodal() const {
  const auto* fits = std::get_if<MovingLeastSquares<T>>(&method_);
  return fits == nullptr || fits->options().method == LocalFit::kGfdm;
}

template <Real T>
std::vector<StencilMatrix<T>> LocalWeights<T>::weights_of_each(
    const PointSet<T>& targets, const OperatorList<T>& operators) const {
  return std::visit([&](const auto& method) { return method.weights_of_each(targets, operators); },
                    method_);
}

template <Real T>
Index LocalWeights<T>::targets_per_block(const OperatorList<T>& operators) const {
  const auto* fits = std::get_if<MovingLeastSquares<T>>(&method_);
  const Index size = fits ? stencil_size(StencilUse::kLeastSquares, fits->options().neighbours,
                                         fits->nodes().dimension(), fits->options().degree)
                          : std::get<Stencils<T>>(method_).options().neighbours;
  return block_length<T>(2 * size * std::ssize(operators));  // A weight and its node.
}

template <Real T>
void LocalWeights<T>::for_each(const PointSet<T>& points, const std::vector<int>& chosen,
                               const OperatorList<T>& operators,
                               const typename WeightSource<T>::Visitor& visit) const {
  std::vector<Index> columns;
  std::vector<std::span<const T>> weights(operators.size());
  StencilTally tally;
  for_each_block(std::ssize(chosen), targets_per_block(operators), [&](Index begin, Index end) {
    const std::span<const int> targets = std::span(chosen).subspan(begin, end - begin);
    const std::vector<StencilMatrix<T>> block = weights_of_each(points.subset(targets), operators);
    for (Index i = 0; i < end - begin; ++i) {
      const std::span<const int> nodes = block.front().row(i).nodes;
      columns.assign(nodes.begin(), nodes.end());
      for (std::size_t k = 0; k < block.size(); ++k) weights[k] = block[k].row(i).weights;
      visit({targets[i], columns, weights});
    }
  });
  tally.report();
}

template <Real T>
std::vector<Matrix<T>> LocalWeights<T>::evaluate(const Matrix<T>& unknowns,
                                                 const PointSet<T>& targets,
                                                 const OperatorList<T>& operators) const {
  std::vector<Matrix<T>> values(operators.size(), Matrix<T>(targets.size(), unknowns.cols()));
  StencilTally tally;
  for_each_block(targets.size(), targets_per_block(operators), [&](Index begin, Index end) {
    const std::vector<StencilMatrix<T>> block =
        weights_of_each(targets.slice(begin, end), operators);
    for (Index j = 0; j < unknowns.cols(); ++j) {
      const Vector<T> column = unknowns.col(j);
      for (std::size_t k = 0; k < block.size(); ++k) {
        values[k].col(j).segment(begin, end - begin) = block[k] * column;
      }
    }
  });
  tally.report();
  return values;
}

RADIALIS_INSTANTIATE_CLASS(LocalWeights)

}  // namespace radialis::detail
