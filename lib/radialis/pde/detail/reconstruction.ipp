#include "radialis/numeric/blocks.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/limiting.hpp"
#include "radialis/pde/detail/reconstruction.hpp"

namespace radialis::detail {

/// The product of a row with `u`, clipped first to the `widening` of its nearest nodes' range.
template <Real T>
T widened_product(const typename StencilMatrix<T>::Row& row, const Vector<T>& u, Index corners,
                  const std::optional<T>& widening) {
  const auto nearest = ValueRange<T>::of(u, row.nodes, Limiter::kNearest, corners);
  const T slack = widening ? *widening * (nearest.greatest - nearest.least) : infinity<T>();
  const ValueRange<T> widened{nearest.least - slack, nearest.greatest + slack};
  T value = 0;
  for (std::size_t j = 0; j < row.nodes.size(); ++j) {
    value += row.weights[j] * widened.clip(u[row.nodes[j]]);
  }
  return value;
}

template <Real T>
Vector<T> reconstruct(const Stencils<T>& stencils, const Vector<T>& u, const PointSet<T>& points,
                      Limiter limiter, const std::type_identity_t<std::optional<T>>& widening) {
  require(u.size() == stencils.data().size(), "there are {} values for {} nodes", u.size(),
          stencils.data().size());
  const Index corners = corner_count(points.dimension(), u.size());
  const std::optional<T> slack = limiter == Limiter::kNone ? std::nullopt : widening;
  Vector<T> values(points.size());
  const Index length =
      block_length<T>(2 * stencils.options().neighbours);  // A weight and its node.
  for_each_block(points.size(), length, [&](Index begin, Index end) {
    const StencilMatrix<T> weights = stencils.weights(points.slice(begin, end));
    Vector<T> block(end - begin);
    parallel_for(block.size(), kRowsPerChunk, [&](Index first, Index last) {
      for (Index k = first; k < last; ++k) {
        block[k] = widened_product<T>(weights.row(k), u, corners, slack);
      }
    });
    values.segment(begin, end - begin) = limited(std::move(block), weights, u, limiter, corners);
  });
  return values;
}

RADIALIS_INSTANTIATE_FUNCTION(reconstruct)

}  // namespace radialis::detail
