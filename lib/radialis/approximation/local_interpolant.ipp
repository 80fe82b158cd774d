#include "radialis/approximation/detail/stencil_tally.hpp"
#include "radialis/approximation/detail/values.hpp"
#include "radialis/approximation/gram_system.hpp"
#include "radialis/approximation/local_interpolant.hpp"
#include "radialis/geometry/detail/spatial_order.hpp"
#include "radialis/numeric/blocks.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis {
namespace detail {

template <Real T>
Matrix<T> apply_to_columns(const StencilMatrix<T>& weights, const Matrix<T>& values) {
  Matrix<T> result(weights.rows(), values.cols());
  parallel_for(weights.rows(), 1024, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      const auto row = weights.row(i);
      for (Index j = 0; j < values.cols(); ++j) {
        T sum = 0;
        for (std::size_t k = 0; k < row.nodes.size(); ++k) {
          sum += row.weights[k] * values(row.nodes[k], j);
        }
        require<NumericalFailure>(isfinite(sum),
                                  "the interpolant overflows: scale the values down");
        result(i, j) = sum;
      }
    }
  });
  return result;
}

template <Real T>
Matrix<T> apply_stencils(const Stencils<T>& stencils, const Matrix<T>& values,
                         const PointSet<T>& points, const DifferentialOperator<T>& op) {
  // The weights of a 32nd of a block take a megabyte, and so stay in a core's cache. So do their
  // nodes, if those are few or the points lie together.
  const Index length =
      block_length<T>(32 * (stencils.options().neighbours + points.dimension())) * thread_count();
  constexpr Index kMostCachedNodes = 10'000;
  std::vector<int> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  if constexpr (std::same_as<T, double>) {
    if (stencils.data().size() > kMostCachedNodes && points.size() > kMostCachedNodes)
      order = spatial_order(points);
  }
  Matrix<T> result(points.size(), values.cols());
  StencilTally tally;
  for_each_block(points.size(), length, [&](Index begin, Index end) {
    const auto rows = std::span(order).subspan(begin, end - begin);
    const Matrix<T> block = apply_to_columns(stencils.weights(points.subset(rows), op), values);
    for (Index k = 0; k < block.rows(); ++k) result.row(rows[k]) = block.row(k);
  });
  tally.report();
  return result;
}

template <Real T>
StencilOptions<T> surrounding_by_default(StencilOptions<T> options) {
  options.choice = options.choice.value_or(StencilChoice::kSurrounding);
  return options;
}

RADIALIS_INSTANTIATE_FUNCTION(apply_to_columns)
RADIALIS_INSTANTIATE_FUNCTION(apply_stencils)

}  // namespace detail

template <Real T>
LocalInterpolant<T>::LocalInterpolant(Functionals<T> data, Matrix<T> values,
                                      StencilOptions<T> options)
    : stencils_(std::move(data), detail::surrounding_by_default(std::move(options))),
      values_(std::move(values)) {
  detail::require_values(values_, stencils_.data().size());
}

template <Real T>
T LocalInterpolant<T>::operator()(const Point<T>& x) const {
  return evaluate(PointSet<T>::single(x))(0, 0);
}

template <Real T>
Matrix<T> LocalInterpolant<T>::evaluate(const PointSet<T>& points,
                                        const DifferentialOperator<T>& op) const {
  return detail::apply_stencils(stencils_, values_, points, op);
}

template <Real T>
Matrix<T> LocalInterpolant<T>::leave_one_out_errors() const {
  const Functionals<T>& data = stencils_.data();
  const int size = stencils_.options().neighbours;
  require(data.all_values(), "local leave-one-out errors need point values as data");
  require(size < data.size(), "leaving one of {} nodes out leaves too few for {} neighbours",
          data.size(), size);
  return values_ - detail::apply_to_columns(stencils_.leave_one_out(), values_);
}

template <Real T>
T stencil_condition(const Stencils<T>& stencils, const PointSet<T>& points, Index samples) {
  require(samples >= 1 && points.size() >= 1, "a condition estimate needs at least one stencil");
  std::vector<int> chosen(std::min(samples, points.size()));
  for (Index k = 0; k < std::ssize(chosen); ++k) {
    chosen[k] = static_cast<int>(k * points.size() / std::ssize(chosen));
  }
  const StencilMatrix<T> weights = stencils.weights(points.subset(chosen));
  const StencilOptions<T>& options = stencils.options();
  Vector<T> conditions(weights.rows());
  parallel_for(weights.rows(), 16, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      conditions[i] = GramSystem<T>(stencils.local_data(weights.row(i).nodes, points[chosen[i]]),
                                    options.kernel, options.degree, options.smoothing)
                          .condition();
    }
  });
  return max_norm(conditions);
}

RADIALIS_INSTANTIATE_CLASS(LocalInterpolant)
RADIALIS_INSTANTIATE_FUNCTION(stencil_condition)

}  // namespace radialis
