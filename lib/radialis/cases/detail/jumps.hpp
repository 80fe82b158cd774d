#pragma once

#include "radialis/cases/detail/case_samples.hpp"

namespace radialis::detail {

/// Refuses a derivative of something that jumps inside the domain. The rules of calculus would lose
/// the jump's own part, and with it the balance of a flux, and no estimate could see that.
template <Real T>
void refuse_jump(const TakenDerivative& taken, const CaseVariables& variables,
                 const Domain<T>& domain, const CaseSamples<T>& samples);

/// Warns where a coefficient under the derivative is so steep that it is a jump to these nodes, at
/// `t`.
template <Real T>
void warn_if_steep(const TakenDerivative& taken, const CaseVariables& variables,
                   const Domain<T>& domain, const DomainNodes<T>& nodes, const T& t);

}  // namespace radialis::detail
