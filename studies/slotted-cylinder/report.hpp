#pragma once

#include "common/adaptive_runs.hpp"

namespace radialis {

/// The steps of Iske's Figures 6 and 7.
inline const std::vector<int> kFirstTurnSteps{16, 32, 47};
inline const std::vector<int> kManyTurnSteps{0, 315, 629};

struct CylinderMeasure {
  int step;
  Index nodes;
  Cell error;
  Cell mass;
  double error_value;
  double mass_value;
};

struct CylinderRun {
  RunRecord record;
  std::vector<CylinderMeasure> measures;
};

Table cylinder_runs_table(const std::vector<CylinderRun>& runs);

/// `standard` says that no parameter was changed, so that the targets apply. In the `whole_set` of
/// cases, the printed rules may fail without failing the study.
void report_cylinder(const std::vector<CylinderRun>& runs, bool standard, bool whole_set,
                     Report& report);

}  // namespace radialis
