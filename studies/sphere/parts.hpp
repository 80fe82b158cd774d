#pragma once

#include "harness/report.hpp"
#include "sphere/runs.hpp"

namespace radialis {

struct SpherePlan {
  SphereRunner run;
  bool quick;
  std::vector<Layout> layouts;
  /// Of the suite's runs.
  int degree;
  /// The convergence study stops at so many nodes.
  int most_nodes;
};

/// Those that the library offers by name. The others stand for a user's own.
inline bool is_lattice(Layout layout) {
  return layout == Layout::kFibonacci || layout == Layout::kIcosahedral;
}

void report_node_quality(const SpherePlan& plan, Report& report);
void report_rotation(const SpherePlan& plan, Report& report);
void report_long_rotation(const SpherePlan& plan, Report& report);
void report_suite_orders(const SpherePlan& plan, Report& report);
void report_suite_shapes(const SpherePlan& plan, Report& report);

}  // namespace radialis
