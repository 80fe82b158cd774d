#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/collocation_system.hpp"
#include "radialis/pde/detail/damping.hpp"

namespace radialis::detail {

template <Real T>
LocalWeights<T> collocation_weights(const Functionals<T>& unknowns,
                                    const CollocationOptions<T>& options, SharedMetric<T> metric) {
  const int dimension = tangent_dimension(metric, unknowns.dimension());
  if (options.method != Method::kMls && options.method != Method::kGfdm) {
    StencilOptions<T> space =
        LocalSpace<T>::of(options, StencilUse::kCollocation).stencils(dimension, unknowns.size());
    // The default size is a minimum, which the faces of a grid are bound to exceed.
    space.warn_of_growth = options.neighbours.has_value();
    return LocalWeights<T>(Stencils<T>(unknowns, std::move(space), std::move(metric)));
  }
  const bool mls = options.method == Method::kMls;
  const int size =
      stencil_size(mls ? StencilUse::kLeastSquaresCollocation : StencilUse::kLeastSquares,
                   options.neighbours, dimension, options.degree, unknowns.size());
  MovingLeastSquaresOptions<T> fit{.method = mls ? LocalFit::kMls : LocalFit::kGfdm,
                                   .degree = options.degree,
                                   .neighbours = size,
                                   .window = options.kernel};
  if (mls && dimension == 3 && !fit.window) {
    // Twice the default core, which smooths the true second derivatives.
    fit.window = peaked_window<T>(options.degree / 2, 2 / cbrt(T(size)));
  }
  return LocalWeights<T>(
      MovingLeastSquares<T>(unknowns.points(), std::move(fit), std::move(metric)));
}

template <Real T>
LocalWeights<T> defect_weights(const DomainNodes<T>& nodes, const StencilOptions<T>& space,
                               const CollocationOptions<T>& options) {
  if ((options.method == Method::kMls || options.method == Method::kGfdm) &&
      nodes.intrinsic_dimension() >= 3 && *space.degree > options.degree) {
    return collocation_weights<T>(nodes.points(), {Method::kGfdm, *space.degree}, nodes.metric());
  }
  return LocalWeights<T>(Stencils<T>(nodes.points(), space, nodes.metric()));
}

template <Real T>
LocalWeights<T> penalty_weights(const PointSet<T>& nodes, int degree, SharedMetric<T> metric) {
  const StencilOptions<T> fits =
      damping_stencils(nodes.bounding_box(), tangent_dimension(metric, nodes.dimension()), degree,
                       nodes.size(), StencilUse::kPenalty);
  return LocalWeights<T>(Stencils<T>(nodes, fits, std::move(metric)));
}

template <Real T>
CollocationSystem<T>::CollocationSystem(SparseRows<T> rows, Index unknowns, const SolverPlan& plan)
    : divisors_(Vector<T>::Zero(std::ssize(rows))) {
  for (Index i = 0; i < divisors_.size(); ++i) {
    for (const auto& entry : rows[i]) divisors_[i] = std::max<T>(divisors_[i], abs(entry.second));
    for (auto& entry : rows[i]) entry.second /= divisors_[i];
  }
  solver_ = std::make_shared<const SparseSolver<T>>(compressed<T>(std::move(rows), unknowns), plan);
}

RADIALIS_INSTANTIATE_FUNCTION(collocation_weights)
RADIALIS_INSTANTIATE_FUNCTION(penalty_weights)
RADIALIS_INSTANTIATE_FUNCTION(defect_weights)
RADIALIS_INSTANTIATE_CLASS(CollocationSystem)

}  // namespace radialis::detail
