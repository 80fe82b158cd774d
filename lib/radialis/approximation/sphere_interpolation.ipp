#include "radialis/approximation/detail/bending.hpp"
#include "radialis/approximation/detail/stencil_tally.hpp"
#include "radialis/approximation/lebesgue.hpp"
#include "radialis/approximation/sphere_interpolation.hpp"
#include "radialis/geometry/detail/sphere_metric.hpp"
#include "radialis/geometry/sphere_spacing.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {

template <Real T>
Stencils<T> sphere_stencils(const PointSet<T>& nodes, StencilOptions<T> options) {
  return {onto_sphere(nodes), std::move(options),
          std::make_shared<const detail::SphereMetric<T>>()};
}

template <Real T>
Maximum<T> sphere_lebesgue_constant(const Stencils<T>& stencils) {
  require(stencils.tangent_dimension() < stencils.data().dimension(),
          "these stencils are not on the sphere: make them with `sphere_stencils`");
  detail::StencilTally tally;
  Maximum<T> peak = maximise_on_sphere<T>(
      [&](const PointSet<T>& points) { return local_lebesgue_function(stencils, points); },
      stencils.data().points());
  tally.report();
  return peak;
}

template <Real T>
SphereInterpolant<T>::SphereInterpolant(const PointSet<T>& nodes, const Matrix<T>& values,
                                        const InterpolantOptions<T>& options)
    : nodes_(onto_sphere(nodes)),
      system_(detail::checked_system<T>(
          PolynomialBasis(3, options.degree.value_or(options.kernel.least_degree())).linear_from(2),
          nodes_, options)),
      coefficients_(system_.coefficients(values)) {
  require(values.cols() > 0, "there is no column of values to interpolate");
}

template <Real T>
Matrix<T> SphereInterpolant<T>::evaluate(const PointSet<T>& points,
                                         const DifferentialOperator<T>& op) const {
  op.require_dimension(3);
  const PointSet<T> x = onto_sphere(points);
  const auto tangential_axes = [&](Index i) {
    Matrix<T> axes(3, 3);
    for (int k = 0; k < 3; ++k) axes.col(k) = detail::tangential<T>(Point<T>::Unit(3, k), x[i]);
    return axes;
  };
  return detail::sum_of_terms<T>(detail::sphere_terms<T>(x, op, tangential_axes), x.size(),
                                 coefficients_.cols(), [&](const DifferentialOperator<T>& partial) {
                                   return system_.evaluate(coefficients_, x, partial);
                                 });
}

template <Real T>
Vector<T> SphereInterpolant<T>::lebesgue_function(const PointSet<T>& points) const {
  return detail::lebesgue_sums(system_, onto_sphere(points));
}

template <Real T>
Maximum<T> SphereInterpolant<T>::lebesgue_constant() const {
  return maximise_on_sphere<T>([&](const PointSet<T>& points) { return lebesgue_function(points); },
                               nodes_);
}

RADIALIS_INSTANTIATE_FUNCTION(sphere_stencils)
RADIALIS_INSTANTIATE_FUNCTION(sphere_lebesgue_constant)
RADIALIS_INSTANTIATE_CLASS(SphereInterpolant)

}  // namespace radialis
