#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/report.hpp"

namespace radialis {

/// A quantity that theory expects to behave like `parameter^predicted`.
struct MeasuredOrder {
  /// Appends a measurement.
  template <Real T>
  void add(const T& parameter, const T& value) {
    points.push_back({parameter, Cell::scientific(value)});
  }

  std::string name;
  std::string panel;     ///< Orders with the same one share a plot.
  std::string variable;  ///< The name of the parameter.
  int predicted;
  std::string source = "Hunt, Theorem 3.2.2";  ///< Empty for a prediction of our own.
  std::vector<std::pair<Cell, Cell>> points;
};

/// An error beside the bound of a lemma as it is printed, and with its missing terms.
struct MeasuredBound {
  std::string lemma;
  std::string problem;
  double error;
  double printed;
  double corrected;
};

struct StepRadius {
  std::string setting;
  int power;  ///< Of the polyharmonic kernel.
  int neighbours;
  double radius;
};

/// A run of an unstable step, until it is stopped.
struct UnstableRun {
  StepRadius step;
  double initial_height;
  std::vector<double> heights;  ///< `max |u|` after each step that the observer saw.
  std::optional<int> stopped_at;
  std::string message;
};

/// `sweeps` holds the error against `dt` on each set of nodes.
void report_orders(const std::vector<MeasuredOrder>& orders, const std::vector<Series>& sweeps,
                   Report& report);
void report_bounds(const std::vector<MeasuredBound>& bounds, Report& report);
void report_stability(const std::vector<StepRadius>& radii, const UnstableRun& run, Report& report);

}  // namespace radialis
