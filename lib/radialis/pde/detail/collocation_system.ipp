#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/collocation_system.hpp"

namespace radialis::detail {

template <Real T>
LocalWeights<T> collocation_weights(const Functionals<T>& unknowns,
                                    const CollocationOptions<T>& options) {
  const int dimension = unknowns.dimension();
  if (options.method != Method::kMls && options.method != Method::kGfdm) {
    const auto space = LocalSpace<T>::of(options, StencilUse::kCollocation);
    return LocalWeights<T>(Stencils<T>(unknowns, space.stencils(dimension, unknowns.size())));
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
  return LocalWeights<T>(MovingLeastSquares<T>(unknowns.points(), std::move(fit)));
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
RADIALIS_INSTANTIATE_CLASS(CollocationSystem)

}  // namespace radialis::detail
