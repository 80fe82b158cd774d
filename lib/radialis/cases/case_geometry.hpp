#pragma once

#include "radialis/cases/case.hpp"
#include "radialis/geometry/domain.hpp"

namespace radialis {
namespace detail {

template <Real T>
Domain<T> domain_of(const CaseData& data);

/// At most `most`, unless they come from a table.
template <Real T>
DomainNodes<T> nodes_of(const CaseData& data, const Domain<T>& domain, const CaseRun& run,
                        std::optional<Index> most = std::nullopt);

/// Throws `InvalidInput` for one outside the domain.
template <Real T>
PointSet<T> probes_of(const CaseData& data, const Domain<T>& domain);

}  // namespace detail

template <Real T>
Domain<T> case_domain(const Case& c) {
  return detail::domain_of<T>(c.data());
}

}  // namespace radialis
