#pragma once

#include "harness/report.hpp"
#include "radialis/geometry/layout.hpp"

namespace radialis {

/// Of a run that gave a solution. Both errors are over the range of the exact one.
struct Outcome {
  Index nodes;
  double error;
  double estimate;
};

struct TrialRun {
  std::string problem;
  int dimension;
  bool coarse;
  Layout layout;
  int seed;
  int steps;
  /// None if it was refused, or failed.
  std::optional<Outcome> outcome;
  /// Its warning about the error, or else its first, or why it failed.
  std::string message;
};

inline bool is_about_the_error(std::string_view warning) {
  return warning.starts_with("the error ");
}

/// `whole` says that these are all the runs, so that the shares and counts can be scored.
void report_robustness(const std::vector<TrialRun>& runs, bool whole, Report& report);

/// Problems of full size, each against its target. `quick` takes those that need about a second.
void report_reference_cases(bool quick, Report& report);

/// The order of the stable scheme at a fixed Courant number, on these numbers of nodes.
void report_short_steps(const std::vector<int>& counts, Report& report);

/// Problems and seeds on which a run is known to have been wrong in silence.
void report_hard_seeds(const std::vector<TrialRun>& runs, Report& report);

}  // namespace radialis
