#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/published.hpp"
#include "harness/report.hpp"
#include "problems/cone_cases.hpp"

namespace radialis {

struct ConeRun {
  ConeCase c;
  Cell dt;
  Cell error;
  double error_value;
  Vector<double> u;  ///< At the end time.
  std::optional<Record> printed;
  bool matches = false;
};

/// The rows of a file with the columns of `published/hunt-chapter-4.csv`.
std::vector<Record> read_printed_cells(const std::string& path);

/// The table for `runs.csv`.
Table cone_runs_table(const std::vector<ConeRun>& runs);

/// Adds the tables, figures and scores that the runs cover.
void report_cone(const std::vector<ConeRun>& runs, Report& report);

}  // namespace radialis
