#pragma once

#include "cli/coverage.hpp"
#include "cli/plots.hpp"

// What the commands do differently for `--geographic`. Points are longitudes and latitudes.

namespace radialis::cli {

/// `f` on an equal-area map of the `points` and their surroundings. The `nodes` are marked unless
/// they would hide it, and then each of the `features`, with a symbol of its own.
Panel geographic_panel(const Probe& f, const PointSet<double>& points,
                       const PointSet<double>& nodes, const std::string& label, bool fine,
                       const std::vector<Point<double>>& features = {});

/// Says what a derivative is along.
void tell_of_geographic_derivatives();

}  // namespace radialis::cli
