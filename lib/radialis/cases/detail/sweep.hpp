#pragma once

#include "radialis/cases/detail/case_data.hpp"

namespace radialis::detail {

/// The layout of the thesis: a box's grid with its corners, and as many nodes along each axis.
inline constexpr std::string_view kLattice = "lattice";

/// The value of a number or a formula, which must be whole and within these bounds.
int whole_number(const CaseEntry& entry, CaseScope& scope, int least, int most);

/// Every combination of the case's lists. The nodes and steps change fastest, and the precision
/// slowest. Tables of nodes are named from the `folder`.
std::vector<CaseRun> read_runs(const CaseData& data, CaseScope& scope,
                               const std::filesystem::path& folder);

}  // namespace radialis::detail
