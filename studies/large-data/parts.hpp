#pragma once

#include <vector>

#include "harness/report.hpp"
#include "large-data/fits.hpp"

// The parts of the report, in their order. All but the first make their own runs.

namespace radialis {

/// Time, memory, iterations and error, against the nodes.
void report_methods(const std::vector<LargeRun>& runs, Report& report);

/// The fast solver from 100,000 nodes to a million.
void report_fast_scaling(bool quick, Report& report);

/// What noise and smoothing do to it.
void report_fast_noise(bool quick, Report& report);

/// The fast interpolant against the dense one.
void report_fast_agreement(bool quick, Report& report);

/// The order of the partition of unity, and the continuity of its gradient.
void report_partition(bool quick, Report& report);

}  // namespace radialis
