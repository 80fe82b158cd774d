#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/threads.hpp"
#include "radialis/pde/detail/reconstruction.hpp"

namespace radialis::detail {

template <Real T>
StencilOptions<T> sized_stencils(const Kernel<T>& kernel, int degree, std::optional<int> neighbours,
                                 int per_polynomial, int dimension) {
  require(dimension >= 1, "the domain needs at least one dimension");
  const Index polynomials = std::max<Index>(polynomial_count(dimension, degree), dimension + 2);
  const int size = neighbours.value_or(std::min<Index>(polynomials, 1'000'000) * per_polynomial);
  require_enough_nodes(size, dimension, degree, "neighbours");
  return {.kernel = kernel, .degree = degree, .neighbours = size};
}

/// One row of `reconstruct`. The first `corners` nodes count as the nearest.
template <Real T>
T limited_value(const typename StencilMatrix<T>::Row& row, const Vector<T>& u, std::size_t corners,
                Limiter limiter, const std::optional<T>& widening) {
  const auto range_of = [&](std::span<const int> nodes) {
    const auto ends = std::ranges::minmax(nodes, {}, [&](int i) -> const T& { return u[i]; });
    return std::pair(u[ends.min], u[ends.max]);
  };
  const auto nearest = range_of(row.nodes.first(std::min(corners, row.nodes.size())));
  const T slack = widening && limiter != Limiter::kNone
                      ? *widening * (nearest.second - nearest.first)
                      : infinity<T>();
  const T least = nearest.first - slack;
  const T greatest = nearest.second + slack;
  T value = 0;
  for (std::size_t j = 0; j < row.nodes.size(); ++j) {
    value += row.weights[j] * std::clamp(u[row.nodes[j]], least, greatest);
  }
  if (limiter == Limiter::kNone) return value;
  const auto range = limiter == Limiter::kNearest ? nearest : range_of(row.nodes);
  return std::clamp(value, range.first, range.second);
}

template <Real T>
Vector<T> reconstruct(const Stencils<T>& stencils, const Vector<T>& u, const PointSet<T>& points,
                      Limiter limiter, const std::type_identity_t<std::optional<T>>& widening) {
  require(u.size() == stencils.data().size(), "there are {} values for {} nodes", u.size(),
          stencils.data().size());
  constexpr Index kBlock = 1 << 15;  // Bounds the memory that the weights take.
  const std::size_t corners = std::size_t{1} << std::min(points.dimension(), 30);
  Vector<T> values(points.size());
  for (Index begin = 0; begin < points.size(); begin += kBlock) {
    const StencilMatrix<T> weights =
        stencils.weights(points.slice(begin, std::min(begin + kBlock, points.size())));
    parallel_for(weights.rows(), 2048, [&](Index first, Index last) {
      for (Index k = first; k < last; ++k) {
        values[begin + k] = limited_value<T>(weights.row(k), u, corners, limiter, widening);
      }
    });
  }
  return values;
}

RADIALIS_INSTANTIATE_FUNCTION(sized_stencils)
RADIALIS_INSTANTIATE_FUNCTION(reconstruct)

}  // namespace radialis::detail
