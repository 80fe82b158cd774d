#pragma once

#include "cli/solve/runs.hpp"
#include "harness/report.hpp"

namespace radialis::cli {

/// The solution or the modes, the error, the nodes, and for a run in time an animation. Beyond the
/// plane they show a cut along the first two axes, through the middle.
void report_pictures(const Case& c, const LastRun& last, Report& report);

/// `solution.vtu`, and for a run in time `series/solution.pvd`, in up to three dimensions.
void report_vtk(const Case& c, const LastRun& last, Report& report);

}  // namespace radialis::cli
