#pragma once

#include "radialis/cases/case_solver.hpp"
#include "radialis/distributed/job.hpp"

namespace radialis::distributed {

/// Throws `InvalidInput`, with all that stands in the way, unless every run of the case can be made
/// on many ranks. Not collective.
void require_supported(const Case& c);

/// `radialis::solve` on many ranks, which share the stencils and the systems. Each holds all nodes,
/// and gets the whole solution and whole frames.
CaseSolution<double> solve(const Case& c, const CaseRun& run,
                           const CaseControls<double>& controls = {});

}  // namespace radialis::distributed
