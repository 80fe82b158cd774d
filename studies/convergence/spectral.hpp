#pragma once

#include "harness/report.hpp"

namespace radialis {

/// The rows `exp(-alpha / h)` of Iske's (2003) Table 4, followed far below the reach of `double`.
/// It works in `digits` digits, or in as many more as its systems need.
void report_spectral_convergence(int digits, Report& report);

}  // namespace radialis
