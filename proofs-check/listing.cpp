#include "listing.hpp"

#include <fmt/ranges.h>

#include "harness/progress.hpp"

namespace radialis::certify::proofs {
namespace {

using Counts = std::map<std::string, int>;

/// Such as `3 proved, 1 refuted`.
std::string tally(const Counts& counts) {
  std::vector<std::string> parts;
  for (const char* word : {"proved", "verified", "refuted", "pitfall", "undecided"}) {
    const auto found = counts.find(word);
    if (found == counts.end()) continue;
    const bool plural = found->first == "pitfall" && found->second > 1;
    parts.push_back(fmt::format("{} {}{}", found->second, word, plural ? "s" : ""));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string word_for(const Claim& claim, Verdict verdict) {
  return claim.pitfall && verdict == Verdict::kRefuted ? "pitfall" : name_of(verdict);
}

/// Of a general statement, from those of its instances. True instances only verify it.
std::string sweep_verdict(const Counts& instances) {
  if (instances.contains("refuted")) return "refuted";
  return instances.contains("undecided") ? "undecided" : "verified";
}

Table empty_section() {
  return Table({"Id", "Statement", "Source", "Verdict", "Certificate or witness"});
}

}  // namespace

std::vector<std::vector<const Claim*>> by_statement(const Topic& topic) {
  std::vector<std::vector<const Claim*>> statements;
  std::map<std::string, std::size_t> sweeps;
  for (const Claim& claim : topic.claims) {
    const std::size_t next = statements.size();
    const std::size_t place =
        claim.sweep.empty() ? next : sweeps.try_emplace(claim.sweep, next).first->second;
    if (place == next) statements.emplace_back();
    statements[place].push_back(&claim);
  }
  return statements;
}

Table empty_listing() {
  return Table({"id", "verdict", "method", "expected", "statement", "citation", "evidence", "sweep",
                "kind"});
}

void check_topic(const Topic& topic, Report& report, Table& listing) {
  std::map<const Claim*, Finding> findings;
  Progress progress(topic.title, std::ssize(topic.claims));
  for (const Claim& claim : topic.claims) {
    const Finding& finding = findings[&claim] = claim.decide();
    listing.add({claim.id, name_of(finding.verdict), name_of(finding.method),
                 name_of(claim.expected), claim.statement, claim.citation, finding.evidence,
                 claim.sweep, claim.pitfall ? "pitfall" : "claim"});
    if (finding.verdict != claim.expected) {
      print_message(fmt::format("{} is {}, but should be {}: {}", claim.id,
                                name_of(finding.verdict), name_of(claim.expected),
                                finding.evidence));
    }
    progress.advance();
  }

  const auto statements = by_statement(topic);
  Table singles = empty_section();
  std::string sweeps;
  Counts found;
  int as_expected = 0;
  for (const std::vector<const Claim*>& claims : statements) {
    const std::string& sweep = claims[0]->sweep;
    Table instances = empty_section();
    Counts verdicts;
    bool expected = true;
    for (const Claim* claim : claims) {
      const Finding& finding = findings.at(claim);
      const std::string word = word_for(*claim, finding.verdict);
      (sweep.empty() ? singles : instances)
          .add({claim->id, claim->statement, claim->citation, word, finding.evidence});
      ++verdicts[word];
      expected = expected && finding.verdict == claim->expected;
    }
    as_expected += expected ? 1 : 0;
    ++found[sweep.empty() ? verdicts.begin()->first : sweep_verdict(verdicts)];
    if (sweep.empty()) continue;
    sweeps += fmt::format("\n### {}\n\nThis is {} by a sweep of instances: {}.\n\n{}", sweep,
                          sweep_verdict(verdicts), tally(verdicts), instances.markdown());
  }
  report.heading(topic.title);
  const bool any_single = std::ranges::any_of(topic.claims, &std::string::empty, &Claim::sweep);
  report.text(any_single ? singles.markdown() + sweeps : sweeps.substr(sweeps.empty() ? 0 : 1));
  report.score({topic.title + ": statements decided as expected",
                Criterion::exactly(static_cast<double>(statements.size())),
                shown_as(fmt::format("{} ({})", as_expected, tally(found)), as_expected)});
}

}  // namespace radialis::certify::proofs
