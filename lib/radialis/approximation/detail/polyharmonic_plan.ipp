#include "radialis/approximation/detail/fast_solvers.hpp"
#include "radialis/approximation/detail/lane_plan.hpp"
#include "radialis/kernels/kernel_derivative.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis::detail {

template <Real T>
void plan_operator(const DifferentialOperator<T>& op, const PolynomialBasis& basis,
                   PolyharmonicPlan<T>& plan) {
  auto& planned = plan.operators.emplace_back();
  planned.limit = op.order() < plan.power ? T(0) : std::numeric_limits<T>::quiet_NaN();
  // Offsets are node minus target, so the operator acts on the kernel's second argument.
  for (const auto& term : radial_terms(op.adjoint())) {
    std::vector<int> axes;
    for (int axis = 0; axis < std::ssize(term.exponents); ++axis) {
      axes.insert(axes.end(), term.exponents[axis], axis);
    }
    const auto factors = polyharmonic_factors<T>(plan.power, term.j);
    planned.terms.push_back(
        {axes, term.j, term.coefficient * factors.logarithmic, term.coefficient * factors.plain});
  }
  const Vector<T> moments = basis.apply<T>(op, Point<T>::Zero(basis.dimension()));
  planned.moments.assign(moments.begin(), moments.end());
}

template <Real T>
std::optional<PolyharmonicPlan<T>> plan_polyharmonic(
    const StencilOptions<T>& options, int dimension,
    const std::vector<DifferentialOperator<T>>& operators) {
  const auto power = options.kernel.function().polyharmonic_power();
  if (!power || *power != floor(*power) || *options.degree < options.kernel.least_degree()) {
    return std::nullopt;
  }
  const auto factors = polyharmonic_factors(*power, 0);
  PolyharmonicPlan<T> plan{.power = static_cast<int>(*power),
                           .sign = factors.logarithmic + factors.plain,
                           .smoothing = options.smoothing};
  if (plan.smoothing > 0) plan.smoothing *= pow(options.kernel.scale(), *power);
  const PolynomialBasis basis(dimension, *options.degree);
  plan.monomials = plan_monomials(basis);
  for (const auto& op : operators) plan_operator(op, basis, plan);
  return plan;
}

RADIALIS_INSTANTIATE_FUNCTION(plan_polyharmonic)

}  // namespace radialis::detail
