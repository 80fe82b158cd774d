#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/local_method.hpp"

namespace radialis::detail {

template <Real T>
MovingLeastSquaresOptions<T> collocation_fit_options(const PointSet<T>& nodes,
                                                     const CollocationOptions<T>& options) {
  const bool mls = options.method == Method::kMls;
  MovingLeastSquaresOptions<T> fit{.method = mls ? LocalFit::kMls : LocalFit::kGfdm,
                                   .degree = options.degree,
                                   .neighbours = options.neighbours,
                                   .window = options.kernel};
  if (!mls || nodes.dimension() != 3) return fit;
  // In space the true second derivatives are too rough to collocate on the default supports, so
  // these are wider and their core is twice as large.
  const Index ample = std::max<Index>(3 * polynomial_count(3, options.degree), 50);
  if (!fit.neighbours) fit.neighbours = std::min(ample, nodes.size());
  if (!fit.window) fit.window = peaked_window<T>(options.degree / 2, 2 / cbrt(T(*fit.neighbours)));
  return fit;
}

template <Real T>
LocalMethod<T>::LocalMethod(const Functionals<T>& unknowns, const CollocationOptions<T>& options)
    : nodal_(options.method != Method::kMls) {
  if (options.method == Method::kMls || options.method == Method::kGfdm) {
    fits_.emplace(unknowns.points(), collocation_fit_options(unknowns.points(), options));
    return;
  }
  const Index ample = 2 * polynomial_count(unknowns.dimension(), options.degree) + 4;
  stencils_.emplace(
      unknowns, StencilOptions<T>{
                    .kernel = options.kernel.value_or(polyharmonic<T>(5)),
                    .degree = options.degree,
                    .neighbours = options.neighbours.value_or(std::min(ample, unknowns.size()))});
}

template <Real T>
std::vector<StencilMatrix<T>> LocalMethod<T>::weights(const PointSet<T>& targets,
                                                      const Operators& operators) const {
  return fits_ ? fits_->weights_of_each(targets, operators)
               : stencils_->weights_of_each(targets, operators);
}

template <Real T>
void LocalMethod<T>::for_each_block(const PointSet<T>& targets, const Operators& operators,
                                    const BlockVisitor& visit) const {
  constexpr Index kBlock = 32768;
  for (Index first = 0; first < targets.size(); first += kBlock) {
    visit(first,
          weights(targets.slice(first, std::min(first + kBlock, targets.size())), operators));
  }
}

template <Real T>
StencilMatrix<T> LocalMethod<T>::values_at(const PointSet<T>& targets) const {
  return std::move(weights(targets, {DifferentialOperator<T>::identity()}).front());
}

template <Real T>
std::vector<Matrix<T>> LocalMethod<T>::evaluate(const Matrix<T>& unknowns,
                                                const PointSet<T>& targets,
                                                const Operators& operators) const {
  std::vector<Matrix<T>> values(operators.size(), Matrix<T>(targets.size(), unknowns.cols()));
  for_each_block(targets, operators, [&](Index first, const std::vector<StencilMatrix<T>>& block) {
    for (Index j = 0; j < unknowns.cols(); ++j) {
      const Vector<T> column = unknowns.col(j);
      for (std::size_t k = 0; k < block.size(); ++k) {
        values[k].col(j).segment(first, block[k].rows()) = block[k] * column;
      }
    }
  });
  return values;
}

RADIALIS_INSTANTIATE_CLASS(LocalMethod)

}  // namespace radialis::detail
