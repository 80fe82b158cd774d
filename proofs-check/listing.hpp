#pragma once

#include "check.hpp"
#include "harness/report.hpp"

namespace radialis::certify::proofs {

struct Topic {
  std::string title;
  std::vector<Claim> claims;
};

/// The claims of each distinct statement, in the order in which those first appear: a sweep's
/// instances, or one claim alone.
std::vector<std::vector<const Claim*>> by_statement(const Topic& topic);

/// The columns of `claims.csv`.
Table empty_listing();

/// Decides each claim, and adds it to the report and to the listing. The topic's score counts
/// statements, and fails if any verdict is not the expected one.
void check_topic(const Topic& topic, Report& report, Table& listing);

}  // namespace radialis::certify::proofs
