#pragma once

#include "radialis/cases/detail/case_data.hpp"
#include "radialis/geometry/domain.hpp"

namespace radialis::detail {

/// A node that lies on the boundary but for the rounding of its digits is moved onto it.
template <Real T>
DomainNodes<T> nodes_from_table(const CaseData& data, const Domain<T>& domain,
                                const std::filesystem::path& path);

}  // namespace radialis::detail
