#include <map>

#include "radialis/approximation/detail/lane_plan.hpp"
#include "radialis/kernels/detail/lane_terms.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis::detail {

template <Real T>
std::optional<LanePlan> plan_lanes(const StencilOptions<T>& options, const PolynomialBasis& basis,
                                   const std::vector<MultiIndex>& derivatives,
                                   const std::vector<DifferentialOperator<T>>& operators) {
  using Operator = DifferentialOperator<T>;
  const RadialFunction<T>& phi = options.kernel.function();
  LanePlan plan{.hermite = !derivatives.empty(),
                .monomials = plan_monomials(basis, derivatives),
                .scale = to_words(options.kernel.scale()),
                .smoothing = to_words(options.smoothing)};
  const std::vector<MultiIndex> data = plan.hermite ? derivatives : std::vector<MultiIndex>(1);
  bool has_forms = true;
  // Offsets are node minus target, so `op` acts on the kernel's second argument.
  const auto under = [&](const Operator& op) {
    LanePlan::Derivative result{.order = op.order()};
    for (const MultiIndex& beta : data) {
      const Operator both = Operator::partial(beta) * op.adjoint();
      std::optional<LaneTerms> terms;
      if (has_forms && both.order() <= kHighestKernelOrder) {
        terms = lane_terms(phi, radial_terms(both), both.order(), plan.forms);
      }
      has_forms = terms.has_value();
      if (terms) result.kernel.push_back(std::move(*terms));
    }
    return result;
  };
  for (const MultiIndex& alpha : data) plan.derivatives.push_back(under(Operator::partial(alpha)));
  for (const Operator& op : operators) {
    std::map<int, Operator> by_order;
    for (const auto& term : op.terms()) {
      Operator& part = by_order[total_degree(term.alpha)];
      part = part + term.coefficient * Operator::partial(term.alpha);
    }
    LanePlan::Operator& planned = plan.operators.emplace_back();
    for (const auto& [order, part] : by_order) planned.parts.push_back(under(part));
    for (const T& moment : basis.apply<T>(op, Point<T>::Zero(basis.dimension()))) {
      planned.moments.push_back(to_words(moment));
    }
  }
  if (!has_forms) return std::nullopt;
  const std::optional<T> power = phi.polyharmonic_power();
  if (power && basis.degree() >= options.kernel.least_degree()) {
    plan.scale_free_power = static_cast<int>(*power);
    if (options.smoothing > 0) {
      plan.smoothing = to_words<T>(options.smoothing * pow(options.kernel.scale(), *power));
      if (!std::isnormal(plan.smoothing[0])) return std::nullopt;
    }
  }
  return plan;
}

RADIALIS_INSTANTIATE_FUNCTION(plan_lanes)

}  // namespace radialis::detail
