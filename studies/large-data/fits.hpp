#pragma once

#include <array>
#include <optional>
#include <string>

#include "radialis/approximation/global_solver.hpp"
#include "radialis/geometry/point_set.hpp"

// One fit to many nodes, by any method, and what it costs.

namespace radialis {

inline constexpr std::array kLargeMethods{"dense", "fast", "partition", "local"};

struct LargeCase {
  std::string method;
  std::string layout = "uniform";
  int dimension = 2;
  Index nodes = 0;
  std::string kernel = "thin-plate";  ///< Without a scale, it takes the mean spacing.
  std::optional<int> degree;
  double tolerance = kDefaultFitTolerance;
  double noise = 0;      ///< The most by which a value is off.
  double smoothing = 0;  ///< Of a global fit.
};

/// A fit, and its evaluation at as many random points of the unit cube as there are nodes.
struct LargeRun {
  [[nodiscard]] double seconds() const { return fit_seconds + evaluation_seconds; }
  [[nodiscard]] bool failed() const { return isnan(range); }

  LargeCase c;
  double fit_seconds = NAN;  ///< Of the processor, over all threads.
  double evaluation_seconds = NAN;
  double megabytes = NAN;  ///< The peak of the whole process.
  std::optional<FastSolve> solve;
  Vector<double> values;
  double range = NAN;  ///< Of the data.
  double rms_error = NAN;
  double largest_error = NAN;
  std::string remarks;  ///< Its warnings, or why it failed, as a list in Markdown.
};

/// Throws `InvalidInput` if the case cannot start. It is cheap.
void check_large_case(const LargeCase& c);

/// A fit that fails in the numbers gives a run without any.
LargeRun run_large_case(const LargeCase& c);

}  // namespace radialis
