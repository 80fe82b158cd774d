#pragma once

#include <string>
#include <vector>

#include "harness/report.hpp"
#include "radialis/numeric/precision.hpp"

namespace radialis {

struct DefinitenessCases {
  std::vector<std::string> specs;  ///< Of compact kernels.
  /// Empty: each kernel's highest dimension and the next.
  std::vector<int> dimensions;
  int highest_frequency;
  int grid_nodes;
  Precision precision;
  /// Whether every case beyond its dimension must show a negative transform.
  bool sharp;
};

/// Fourier transforms and least eigenvalues, within and beyond each kernel's dimension.
void report_compact_definiteness(const DefinitenessCases& cases, Report& report);

/// Pictures of the same for a few kernels, in double.
void plot_compact_definiteness(bool quick, Report& report);

}  // namespace radialis
