#pragma once

#include "cone.hpp"
#include "harness/report.hpp"

namespace radialis::certify::proofs {

/// Encloses these rows of `published/hunt-chapter-4.csv`, and writes `enclosures.csv`, a table for
/// each of the thesis's, and their scores.
void prove_cells(const std::vector<Record>& cells, Report& report);

}  // namespace radialis::certify::proofs
