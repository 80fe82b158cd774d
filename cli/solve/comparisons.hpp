#pragma once

#include "cli/solve/runs.hpp"
#include "harness/report.hpp"

// What only several runs can show. Each adds nothing if the sweep has no such runs, and otherwise
// also prints its table.

namespace radialis::cli {

/// Errors or estimates against the spacing, or else the step, with their fitted orders.
void report_orders(const Case& c, const std::vector<RunRecord>& records, Report& report);

/// The digits in which each run agrees with the same run in the highest precision.
void report_digits(const Case& c, const std::vector<RunRecord>& records, Report& report);

}  // namespace radialis::cli
