#include "harness/report.hpp"
#include "harness/scoreboard.hpp"
#include "radialis/io/files.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

const double kNan = std::numeric_limits<double>::quiet_NaN();

TEST(Criterion, AppliesTheTestThatItShows) {
  const std::vector<std::tuple<Criterion, std::string, double, double>> cases{
      {Criterion::at_most(2), "at most 2", 2, 2.001},
      {Criterion::below(2), "below 2", 1.999, 2},
      {Criterion::at_least(1e-3), "at least 0.001", 1e-3, 9e-4},
      {Criterion::above(0), "above 0", 1e-300, 0},
      {Criterion::near(-4, 0.5), "within 0.5 of -4", -4.5, -3.4},
      {Criterion::exactly(16), "exactly 16", 16, 17},
      {Criterion::order(2), "at least 2 - 0.25", 1.75, 1.74}};
  for (const auto& [criterion, text, inside, outside] : cases) {
    EXPECT_EQ(criterion.text(), text);
    EXPECT_TRUE(criterion.admits(inside)) << text;
    for (const double x : {outside, kNan, criterion.near_miss()})
      EXPECT_FALSE(criterion.admits(x)) << text;
  }
}

TEST(Score, TestsTheExactNumberAndExcusesNoNan) {
  const auto verdict = [](const Cell& measured, const Miss& miss) {
    return Score{"", Criterion::at_most(1), measured, miss}.verdict();
  };
  EXPECT_EQ(verdict(Cell::fixed(1.001), {}), Verdict::kFails);
  EXPECT_EQ(verdict(2, Miss::falls_short()), Verdict::kFallsShort);
  EXPECT_EQ(verdict(2, Miss::explained("why", true)), Verdict::kDiffers);
  EXPECT_EQ(verdict(2, Miss::explained("why", false)), Verdict::kFails);
  for (const Cell& nothing : {Cell(kNan), Cell(Mpfr(kNan)), Cell("words"), Cell()}) {
    EXPECT_EQ(verdict(nothing, Miss::falls_short()), Verdict::kFails);
    EXPECT_EQ(verdict(nothing, Miss::explained("why", true)), Verdict::kFails);
  }
}

TEST(Score, RunningExtremesKeepANan) {
  EXPECT_EQ(larger(1.0, 2), 2);
  EXPECT_EQ(smaller(1.0, 2), 1);
  for (const double x : {larger(kNan, 1), larger(1.0, kNan), smaller(kNan, 1), smaller(1.0, kNan)})
    EXPECT_TRUE(isnan(x));
  EXPECT_TRUE(isnan(*larger(std::optional(1.0), kNan)));
  EXPECT_EQ(larger(std::optional(1.0), std::nullopt), 1);
}

TEST(Scoreboard, CountsBySourceAndListsWhatFallsShort) {
  const TemporaryFolder results;
  Report report(results.path() / "one", "One", "");
  report.score({"Zhu, a table", Criterion::exactly(0), 0});
  report.score({"Zhu, a row", Criterion::exactly(0), 1, Miss::explained("a misprint", true)});
  report.score({"A target", Criterion::below(1), 2, Miss::falls_short()});
  EXPECT_EQ(report.finish(), 0);
  write_scoreboard(results.path());
  const std::string board = read_file(results.path() / "README.md");
  EXPECT_TRUE(contains(board, "| Zhu | 1 | 1 | 0 | 0 |"));
  EXPECT_TRUE(contains(board, "| Our own targets and checks | 0 | 0 | 1 | 0 |"));
  EXPECT_TRUE(contains(board, "| [one](#one) | A target | below 1 | 2 | FALLS SHORT |"));
  EXPECT_TRUE(contains(board, "differs: a misprint"));
}

}  // namespace
}  // namespace radialis
