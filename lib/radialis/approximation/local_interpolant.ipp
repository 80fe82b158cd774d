#include "radialis/approximation/detail/stencil_tally.hpp"
#include "radialis/approximation/detail/values.hpp"
#include "radialis/approximation/gram_system.hpp"
#include "radialis/approximation/local_interpolant.hpp"
#include "radialis/numeric/blocks.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis {
namespace detail {

template <Real T>
void apply_to_columns(const StencilMatrix<T>& weights, const Matrix<T>& values, Index first,
                      Matrix<T>& result) {
  parallel_for(weights.rows(), 1024, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      const auto row = weights.row(i);
      for (Index j = 0; j < values.cols(); ++j) {
        T sum = 0;
        for (std::size_t k = 0; k < row.nodes.size(); ++k) {
          sum += row.weights[k] * values(row.nodes[k], j);
        }
        require<NumericalFailure>(isfinite(sum), "the interpolant overflows at point {}",
                                  first + i);
        result(first + i, j) = sum;
      }
    }
  });
}

template <Real T>
Matrix<T> apply_stencils(const Stencils<T>& stencils, const Matrix<T>& values,
                         const PointSet<T>& points, const DifferentialOperator<T>& op) {
  Matrix<T> result(points.size(), values.cols());
  // Long blocks let nearby points share their nodes in the cache. If all the nodes fit there, short
  // ones are faster, since they reuse their memory: 100,000 nodes take a few MB, and a 32nd of a
  // block one more.
  const Index shortening = stencils.data().size() <= 100'000 ? 32 : 1;
  const Index per_point = stencils.options().neighbours + points.dimension();
  StencilTally tally;
  for_each_block(
      points.size(), block_length<T>(shortening * per_point), [&](Index begin, Index end) {
        apply_to_columns(stencils.weights(points.slice(begin, end), op), values, begin, result);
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
  Matrix<T> predicted(values_.rows(), values_.cols());
  detail::apply_to_columns(stencils_.leave_one_out(), values_, 0, predicted);
  return values_ - predicted;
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
