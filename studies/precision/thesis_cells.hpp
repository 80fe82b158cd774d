#pragma once

#include "harness/report.hpp"

namespace radialis {

/// Runs the local cells of Hunt (2005), Tables 4.1 to 4.4, in `double` and in `quad`, and reports
/// how many digits of each `double` result were right. A `quick` run takes a few small ones.
void report_thesis_cells(bool quick, Report& report);

}  // namespace radialis
