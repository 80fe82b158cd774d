#include "listing.hpp"

#include <fmt/ranges.h>

#include "harness/progress.hpp"

namespace radialis::certify::proofs {
namespace {

/// Such as `3 proved, 1 refuted`.
std::string tally(const std::map<Verdict, int>& counts) {
  std::vector<std::string> parts;
  parts.reserve(counts.size());
  for (const auto& [verdict, count] : counts) {
    parts.push_back(fmt::format("{} {}", count, name_of(verdict)));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace

Table empty_listing() {
  return Table({"id", "verdict", "method", "expected", "statement", "citation", "evidence"});
}

void check_topic(const Topic& topic, Report& report, Table& listing) {
  Table shown({"Id", "Statement", "Source", "Verdict", "Certificate or witness"});
  std::map<Verdict, int> found;
  int as_expected = 0;
  Progress progress(topic.title, std::ssize(topic.claims));
  for (const Claim& claim : topic.claims) {
    const Finding finding = claim.decide();
    const std::string verdict = name_of(finding.verdict);
    listing.add({claim.id, verdict, name_of(finding.method), name_of(claim.expected),
                 claim.statement, claim.citation, finding.evidence});
    shown.add({claim.id, claim.statement, claim.citation, verdict, finding.evidence});
    if (finding.verdict == claim.expected) ++as_expected;
    ++found[finding.verdict];
    if (finding.verdict != claim.expected) {
      print_message(fmt::format("{} is {}, but should be {}: {}", claim.id, verdict,
                                name_of(claim.expected), finding.evidence));
    }
    progress.advance();
  }
  report.heading(topic.title);
  report.text(shown.markdown());
  report.score({topic.title + ": claims decided as expected",
                Criterion::exactly(static_cast<double>(topic.claims.size())),
                shown_as(fmt::format("{} ({})", as_expected, tally(found)), as_expected)});
}

}  // namespace radialis::certify::proofs
