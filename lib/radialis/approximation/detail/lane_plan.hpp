#pragma once

#include "radialis/approximation/detail/lane_batch.hpp"
#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/approximation/stencils.hpp"

namespace radialis::detail {

/// The plan for data with the `derivatives`, or for values if there are none. There is no plan for
/// a kernel without a `RadialForm`, or a smoothing that leaves the range at unit scale.
template <Real T>
std::optional<LanePlan> plan_lanes(const StencilOptions<T>& options, const PolynomialBasis& basis,
                                   const std::vector<MultiIndex>& derivatives,
                                   const std::vector<DifferentialOperator<T>>& operators);

/// With the `images` of each under the `derivatives`.
std::vector<LanePlan::Monomial> plan_monomials(const PolynomialBasis& basis,
                                               const std::vector<MultiIndex>& derivatives = {});

}  // namespace radialis::detail
