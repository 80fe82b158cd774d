#pragma once

#include "radialis/cases/detail/case_data.hpp"

namespace radialis::detail {

/// Tries the case's formulas at some hundreds of its first run's nodes, and at a few times. It
/// refuses a problem that lacks data, is ill-posed, or is not finite there, and warns of an exact
/// solution that misses the equation or its data. It may change the default method.
template <Real T>
void check_case(CaseData& data);

}  // namespace radialis::detail
