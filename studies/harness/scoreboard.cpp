#include "harness/scoreboard.hpp"

#include <array>
#include <set>

#include "harness/published.hpp"
#include "harness/score.hpp"
#include "radialis/io/escape.hpp"
#include "radialis/io/files.hpp"

namespace radialis {
namespace {

constexpr std::array kSources{"Hunt", "Iske", "Zhu", "Schweitzer", "RadialBasisFunctions.jl"};
constexpr const char* kOwn = "Our own targets and checks";

std::string source_of(const std::string& claim) {
  const auto* found =
      std::ranges::find_if(kSources, [&](auto name) { return claim.starts_with(name); });
  return found == kSources.end() ? kOwn : *found;
}

std::string summary(const std::vector<Record>& lines) {
  Table table({"Source", "Holds", "Differs", "Falls short", "Fails", "Not covered"});
  std::vector<std::string> sources(kSources.begin(), kSources.end());
  sources.emplace_back(kOwn);
  for (const std::string& source : sources) {
    std::vector<Cell> row{source};
    for (const Verdict verdict :
         {Verdict::kHolds, Verdict::kDiffers, Verdict::kFallsShort, Verdict::kFails}) {
      row.emplace_back(std::ranges::count_if(lines, [&](const Record& line) {
        return source_of(line.at("claim")) == source && line.at("verdict") == verdict_name(verdict);
      }));
    }
    std::string gaps;
    for (const Record& gap : published("not-covered")) {
      if (gap.at("source") == source) gaps += (gaps.empty() ? "" : "; ") + gap.at("part");
    }
    row.emplace_back(gaps);
    table.add(std::move(row));
  }
  return table.markdown();
}

std::string misses(const std::vector<Record>& lines) {
  std::string list;
  for (const Record& line : lines) {
    const std::string& verdict = line.at("verdict");
    if (verdict != verdict_name(Verdict::kFallsShort) && verdict != verdict_name(Verdict::kFails))
      continue;
    list += fmt::format("| [{0}](#{0}) | {1} | {2} | {3} | {4} |\n", line.at("study"),
                        escape_markdown(line.at("claim")), line.at("test"),
                        escape_markdown(line.at("shown")), verdict);
  }
  if (list.empty()) return "";
  return "\n## What falls short or fails\n\n| Study | Claim | Test | Measured | Verdict |\n| --- | "
         "--- | --- | ---: | --- |\n" +
         list;
}

}  // namespace

void write_scoreboard(const std::filesystem::path& results) {
  std::set<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(results)) {
    if (exists(entry.path() / "scores.csv")) names.insert(entry.path().filename().string());
  }
  std::vector<Record> lines;
  std::string sections;
  for (const std::string& name : names) {
    for (Record& line : parse_records(read_file(results / name / "scores.csv"))) {
      line["study"] = name;
      lines.push_back(std::move(line));
    }
    sections += fmt::format("\n## [{0}]({0}/README.md)\n\n{1}", name,
                            read_file(results / name / "scores.md"));
  }
  write_file(
      results / "README.md",
      "# Scoreboard\n\n"
      "Each line sets a measurement against the test that it must pass. A line *differs* if the "
      "source is wrong and the run shows why. It *falls short* if we know of the miss and cannot "
      "explain it. Any other miss, and any NaN, *fails*. The last column names the parts of a "
      "source that we know no line to measure.\n\n" +
          summary(lines) + misses(lines) + sections);
}

}  // namespace radialis
