#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/approximation/detail/stencil_tally.hpp"
#include "radialis/approximation/lebesgue.hpp"
#include "radialis/numeric/blocks.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis {
namespace detail {

template <Real T>
Vector<T> lebesgue_sums(const GramSystem<T>& system, const PointSet<T>& points) {
  Vector<T> sums(points.size());
  const auto fill = [&](Index begin, Index end) {
    const Matrix<T> lambda = system.weights(points.slice(begin, end));
    for (Index i = begin; i < end; ++i) sums[i] = lambda.col(i - begin).cwiseAbs().sum();
  };
  // In `double`, LAPACK brings its own threads and wants wide blocks.
  if constexpr (std::same_as<T, double>) {
    for_each_block(points.size(), targets_per_solve(system), fill);
  } else {
    parallel_for(points.size(), 8, fill);
  }
  return sums;
}

RADIALIS_INSTANTIATE_FUNCTION(lebesgue_sums)

}  // namespace detail

template <Real T>
LagrangeBasis<T>::LagrangeBasis(PointSet<T> nodes, const InterpolantOptions<T>& options)
    : nodes_(std::move(nodes)), options_(options), system_(global_system<T>(nodes_, options)) {}

template <Real T>
LagrangeBasis<T>::LagrangeBasis(PointSet<T> nodes, const InterpolantOptions<T>& options,
                                AxisMap<T> axes)
    : nodes_(std::move(nodes)),
      options_(options),
      axes_(std::move(axes)),
      system_(axes_->system(nodes_, options)) {}

template <Real T>
Matrix<T> LagrangeBasis<T>::evaluate(const PointSet<T>& points,
                                     const DifferentialOperator<T>& op) const {
  return system_.weights(axes_ ? axes_->bent_targets(points, op) : Functionals<T>(points, op));
}

template <Real T>
Vector<T> LagrangeBasis<T>::lebesgue_function(const PointSet<T>& points) const {
  return detail::lebesgue_sums(system_, axes_ ? axes_->bent(points) : points);
}

template <Real T>
Maximum<T> LagrangeBasis<T>::lebesgue_constant(const ConvexRegion<T>& region) const {
  const auto exact = [&](const PointSet<T>& points) { return lebesgue_function(points); };
  constexpr Index kMostSampledExactly = 2000;
  if (nodes_.size() <= kMostSampledExactly) return maximise<T>(exact, region, nodes_);
  const int size = detail::proxy_neighbours(nodes_.dimension(), system_.degree(), nodes_.size());
  const Stencils<T> stencils(nodes_,
                             {.kernel = options_.kernel,
                              .degree = system_.degree(),
                              .neighbours = size,
                              .smoothing = options_.smoothing,
                              .choice = StencilChoice::kSurrounding},
                             axes_ ? axes_->metric(nodes_) : nullptr);
  const auto local = [&](const PointSet<T>& points) -> Vector<T> {
    const detail::StencilTally unreported;
    try {
      return local_lebesgue_function(stencils, points);
    } catch (const NotUnisolvent&) {
      return exact(points);
    } catch (const SingularMatrix&) {
      return exact(points);
    }
  };
  return maximise_screened<T>(exact, local, region, nodes_);
}

template <Real T>
Vector<T> local_lebesgue_function(const Stencils<T>& stencils, const PointSet<T>& points) {
  Vector<T> sums = Vector<T>::Zero(points.size());
  const Index length = block_length<T>(stencils.options().neighbours);
  detail::StencilTally tally;
  for_each_block(points.size(), length, [&](Index begin, Index end) {
    const StencilMatrix<T> weights = stencils.weights(points.slice(begin, end));
    for (Index i = begin; i < end; ++i) {
      for (const T& w : weights.row(i - begin).weights) sums[i] += abs(w);
    }
  });
  tally.report();
  return sums;
}

template <Real T>
Maximum<T> local_lebesgue_constant(const Stencils<T>& stencils, const ConvexRegion<T>& region) {
  detail::StencilTally tally;
  Maximum<T> peak = maximise<T>(
      [&](const PointSet<T>& points) { return local_lebesgue_function(stencils, points); }, region,
      stencils.data().points());
  tally.report();
  return peak;
}

RADIALIS_INSTANTIATE_CLASS(LagrangeBasis)
RADIALIS_INSTANTIATE_FUNCTION(local_lebesgue_function)
RADIALIS_INSTANTIATE_FUNCTION(local_lebesgue_constant)

}  // namespace radialis
