#include "cone_tables.hpp"
#include "fixtures.hpp"
#include "listing.hpp"
#include "radialis/io/files.hpp"
#include "support/program.hpp"

namespace radialis::certify::proofs {
namespace {

std::string outcome(const Claims::Body& body) {
  return name_of(Claim{.expected = kProved, .body = body}.decide().verdict);
}

TEST(ClaimChecks, AreProvedOnlyByCertainAssertions) {
  EXPECT_EQ(outcome([](Check& c) { c.less(3, Ball::pi(), "pi"); }), "proved");
  EXPECT_EQ(outcome([](Check& c) { c.less(Ball::pi(), 3, "pi"); }), "refuted");
  EXPECT_EQ(outcome([](Check& c) { c.less(Ball::pi(), Ball::pi(), "pi"); }), "undecided");
  EXPECT_EQ(outcome([](Check& c) { c.less(0, Ball::unknown(), "x"); }), "undecided");
  EXPECT_EQ(outcome([](Check& c) { c.agree(sin(Ball::pi()), 0, "sin"); }), "verified");
  EXPECT_EQ(outcome([](Check& c) { c.agree(1e-39_q, 0, "x"); }), "refuted");
  EXPECT_EQ(outcome([](Check& c) { c.given(true, "nothing"); }), "undecided");
  EXPECT_EQ(outcome([](Check& c) { c.less(0, Ball::unknown().upper(), "x"); }), "undecided");
}

TEST(ClaimChecks, AreNotRefutedWhenTheirPremiseFails) {
  const auto body = [](Check& c) {
    c.equal(1, 2, "one");
    c.witness(Ball::pi(), "3.15", "pi");
  };
  EXPECT_EQ(outcome(body), "undecided");
}

TEST(ClaimChecks, ReadTheLastDigit) {
  const auto rounds = [](const Rational& x, const char* digits) {
    return outcome([=](Check& c) { c.rounds_to(x, digits, "x"); }) == "proved";
  };
  EXPECT_TRUE(rounds(-1.2549e-7_q, "-1.25e-7") && rounds(17.4_q, "17") &&
              rounds(5.44e6_q, "5.4e6"));
  EXPECT_FALSE(rounds(-1.2551e-7_q, "-1.25e-7") || rounds(17.6_q, "17") ||
               rounds(5.46e6_q, "5.4e6"));
}

TEST(ClaimChecks, SetTheExitStatusWhenAVerdictIsUnexpected) {
  const auto status = [](int first, int second) {
    Claims claims;
    claims.proves("true", "", [=](Check& c) { c.equal(first, 1, "x"); });
    claims.refutes("false", "", [=](Check& c) { c.equal(second, 1, "x"); });
    const TemporaryFolder folder;
    Report report(folder.path(), "", "");
    Table listing = empty_listing();
    check_topic({"Topic", claims.all()}, report, listing);
    return report.finish();
  };
  EXPECT_EQ(status(1, 2), 0);
  EXPECT_EQ(status(2, 2), 1);
  EXPECT_EQ(status(1, 1), 1);
}

TEST(ClaimListings, CountASweepOnceAndNameThePitfalls) {
  Claims claims;
  const auto holds = [](Check& c) { c.equal(1, 1, "x"); };
  claims.sweep("All are one").proves("first", "The first is", holds);
  claims.pitfall().corrects("trap", "Two is one", "One is", kProved,
                            [](Check& c, Form form) { c.equal(form == kPrinted ? 2 : 1, 1, "x"); });
  claims.sweep("All are one").proves("second", "The second is", holds);
  const TemporaryFolder folder;
  Report report(folder.path(), "", "");
  Table listing = empty_listing();
  check_topic({"Topic", claims.all()}, report, listing);
  EXPECT_EQ(report.finish(), 0);
  const std::string page = read_file(folder.path() / "README.md");
  EXPECT_TRUE(contains(page, "3 (1 proved, 1 verified, 1 pitfall)")) << page;
  EXPECT_LT(page.find("trap.corrected"), page.find("### All are one"));
  EXPECT_LT(page.find("### All are one"), page.find("The first is"));
}

class ProofsCheckProgram : public testing::Test {
 protected:
  radialis::detail::ProcessResult run(std::vector<std::string> arguments) {
    return run_program("proofs-check", std::move(arguments), folder_.path());
  }

  TemporaryFolder folder_;
};

TEST_F(ProofsCheckProgram, PrintsTheVerdictFirst) {
  const auto verdict = [&](const char* option, const char* value, const char* dimension) {
    const auto result = run({"positive-definite", option, value, "--dimension", dimension});
    EXPECT_EQ(result.status, 0);
    return result.out.substr(0, result.out.find('\n'));
  };
  EXPECT_EQ(verdict("--kernel", "wendland:d=9,k=5", "9"), "proved");
  EXPECT_EQ(verdict("--polynomial", "1,0,-10,20,-15,4", "2"), "proved");
  EXPECT_EQ(verdict("--polynomial", "1,0.01,-10.04,20.06,-15.04,4.01", "3"), "refuted");
  EXPECT_EQ(verdict("--polynomial", "-1,1/2", "1"), "refuted");
}

TEST_F(ProofsCheckProgram, WritesTheSelectedClaimsBesideTheFullResults) {
  EXPECT_EQ(run({"--claims", "wendland.3.1."}).status, 0);
  const std::string csv = read_file(folder_.path() / "build/results/proofs-check/claims.csv");
  EXPECT_TRUE(csv.starts_with("id,verdict,method,"));
  EXPECT_TRUE(contains(csv, "\nwendland.3.1.formula,proved,exact,"));
  EXPECT_TRUE(contains(csv, "\nwendland.3.1.beyond,refuted,ball,"));
  EXPECT_FALSE(exists(folder_.path() / "results"));
}

TEST_F(ProofsCheckProgram, EnclosesAConeOrSaysThatItIsUndecided) {
  const auto cone = run({"cone", "--side", "15", "--neighbours", "10", "--k", "2", "--dt", "0.01"});
  EXPECT_EQ(cone.status, 0);
  const std::vector<Record> rows = parse_records(cone.out);
  ASSERT_EQ(rows.size(), 1);
  for (const char* end : {"lower", "upper"}) {
    EXPECT_TRUE(rounds_to(parse_real<double>(rows[0].at(end)), "5.228e-1"));
  }
  const auto tie = run({"cone", "--side", "16", "--dt", "0.0625"});
  EXPECT_EQ(tie.status, 1);
  EXPECT_TRUE(tie.out.starts_with("undecided\n"));
}

TEST(ConeTables, FailOnAPrintedDigitThatIsWrong) {
  for (const auto& [error, status] : {std::pair("5.228e-1", 0), {"5.229e-1", 1}}) {
    Record cell = published("hunt-chapter-4").front();
    cell["error"] = error;
    const TemporaryFolder folder;
    Report report(folder.path(), "", "");
    prove_cells({cell}, report);
    EXPECT_EQ(report.finish(), status);
    EXPECT_EQ(parse_records(read_file(folder.path() / "enclosures.csv")).at(0).at("verdict"),
              status == 0 ? "proved" : "refuted");
  }
}

TEST_F(ProofsCheckProgram, RejectsBadUsage) {
  const std::vector<std::vector<std::string>> bad{
      {"--claims", "nothing"},
      {"cone", "--all", "--side", "15"},
      {"cone", "--out", "here"},
      {"cone", "--dt", "0"},
      {"cone", "--neighbours", "2"},
      {"positive-definite", "--kernel", "gaussian", "--power", "2", "--dimension", "1"},
      {"positive-definite", "--polynomial", "1", "--power", "-1", "--dimension", "1"},
      {"positive-definite", "--dimension", "3"},
      {"positive-definite", "--kernel", "gaussian"},
      {"positive-definite", "--kernel", "gaussian", "--polynomial", "1", "--dimension", "1"},
      {"positive-definite", "--kernel", "gauss", "--dimension", "1"},
      {"positive-definite", "--polynomial", "1,x", "--dimension", "1"},
      {"positive-definite", "--polynomial", "0,0", "--dimension", "1"}};
  for (const std::vector<std::string>& arguments : bad) EXPECT_EQ(run(arguments).status, 2);
}

}  // namespace
}  // namespace radialis::certify::proofs
