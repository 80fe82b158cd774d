#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/published.hpp"
#include "harness/report.hpp"
#include "radialis/numeric/matrix.hpp"

namespace radialis {

struct ConeCase {
  [[nodiscard]] Index nodes() const { return Index{side} * side; }
  /// Roughly proportional to the running time.
  [[nodiscard]] Index work() const { return nodes() * neighbours.value_or(side * side / 8 + 1); }
  /// Steps are compared by value, so that 0.01 is 1/100.
  bool operator==(const ConeCase& other) const;

  int side;
  int k;
  std::string dt;
  std::optional<int> neighbours;  ///< None: the global scheme.
};

struct ConeRun {
  ConeCase c;
  Cell dt;
  Cell error;
  double error_value;
  Vector<double> u;  ///< At the end time.
  std::optional<Record> printed;
  bool matches = false;
};

/// Reads a number of neighbours, or `global`.
std::optional<int> parse_neighbours(const std::string& text);

/// The rows of a file with the columns of `published/hunt-chapter-4.csv`.
std::vector<Record> read_printed_cells(const std::string& path);

/// The case behind one of those rows.
ConeCase printed_case(const Record& cell);

/// The table for `runs.csv`.
Table cone_runs_table(const std::vector<ConeRun>& runs);

/// Adds the tables, figures and scores that the runs cover.
void report_cone(const std::vector<ConeRun>& runs, Report& report);

}  // namespace radialis
