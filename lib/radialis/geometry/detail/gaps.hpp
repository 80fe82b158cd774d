#pragma once

#include "radialis/geometry/domain.hpp"

namespace radialis::detail {

/// A warning if stencils of `size` nodes reach across a slit or a thin wall, since they are chosen
/// by distance alone. A small round hole does not count: a solution is smooth around it.
template <Real T>
std::optional<std::string> bridged_gap(const DomainNodes<T>& nodes, Index size);

template <Real T>
void warn_of_bridged_gap(const DomainNodes<T>& nodes, Index size) {
  if (const std::optional<std::string> fault = bridged_gap(nodes, size)) warn(*fault);
}

}  // namespace radialis::detail
