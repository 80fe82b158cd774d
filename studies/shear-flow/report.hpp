#pragma once

#include <array>

#include "harness/report.hpp"
#include "shear-flow/cases.hpp"

// The parts of the report, in their order. Those that take a precision make their own runs.

namespace radialis {

using ShearRuns = std::vector<ShearRun>;

/// A row of Table 5.3, with a number per kernel of `kConditionKernels`.
struct ShearConditions {
  Index nodes;
  std::vector<Cell> numbers;
};

inline constexpr std::array kConditionKernels{"multiquadric", "inverse-multiquadric",
                                              "matern:nu=5/2", "matern:nu=9/2"};

Table shear_runs_table(const ShearRuns& runs);

/// The order against the next coarser grid. Like the thesis, it takes `h = 1 / (side - 1)`.
Cell grid_order(const ShearRun& run, const ShearRuns& runs);

/// Whether the next coarser grid of this method blew up.
bool follows_a_stop(const ShearCase& c, const ShearRuns& runs,
                    const std::vector<ShearCase>& stopped);

/// `remarks` are the warnings of the runs, and the messages of those that were `stopped`.
void report_shear(const ShearRuns& runs, const std::vector<ShearConditions>& conditions,
                  const std::vector<ShearCase>& stopped, const std::vector<std::string>& remarks,
                  Report& report);

/// The errors against the nodes, and Figures 5.1 to 5.6.
void report_shear_figures(const ShearRuns& runs, const std::vector<ShearCase>& stopped,
                          Report& report);

/// Table 5.2 beyond the printed `runs`, by the fast solver (section 6.3.2).
void report_finer_grids(bool quick, const ShearRuns& runs, Report& report);

/// A sweep of the parameter `c` (Remark 5.5.1).
void report_shape_parameter(bool quick, const Precision& precision, Report& report);

/// Wendland's functions as a sparse system (section 6.3.2).
void report_supports(bool quick, const Precision& precision, Report& report);

/// Polyharmonic splines in `double` and in `quad` (Remark 5.5.4).
void report_splines(bool quick, Report& report);

/// Adaptive nodes against uniform ones (sections 5.5.1 and 6.3.2).
void report_adaptive_nodes(bool quick, const Precision& precision, Report& report);

}  // namespace radialis
