#include "harness/published.hpp"
#include "radialis/io/files.hpp"
#include "radialis/numeric/precision.hpp"
#include "support/checks.hpp"
#include "support/program.hpp"

namespace radialis {
namespace {

class ConeStudy : public testing::Test {
 protected:
  detail::ProcessResult run(const std::vector<std::string>& arguments) const {
    return run_program("study-rotating-cone", arguments, folder_.path());
  }
  std::filesystem::path result(const std::string& name) const {
    return folder_.path() / "build/results/rotating-cone" / name;
  }

  TemporaryFolder folder_;
};

TEST_F(ConeStudy, PrecisionsAgree) {
  const ScopedDigits digits(100);
  const auto error = [&](const std::string& precision) {
    EXPECT_EQ(
        run({"--side", "15", "--neighbours", "10", "--no-plots", "--precision", precision}).status,
        0);
    return parse_real<Mpfr>(parse_records(read_file(result("runs.csv"))).at(0).at("error"));
  };
  const Mpfr best = error("90");
  EXPECT_LT(abs(error("60") / best - 1), 1e-50);
  EXPECT_LT(abs(error("quad") / best - 1), 1e-27);
  EXPECT_LT(abs(error("double") / best - 1), 1e-12);
}

TEST_F(ConeStudy, OneAndTwoThreadsWriteTheSameFiles) {
  for (const char* threads : {"1", "2"}) {
    ASSERT_EQ(run({"--side", "30,60", "--neighbours", "20,40", "--k", "2,4", "--threads", threads,
                   "--out", threads})
                  .status,
              0);
  }
  int files = 0;
  for (const auto& entry : std::filesystem::directory_iterator(folder_.path() / "1")) {
    EXPECT_TRUE(read_file(entry) == read_file(folder_.path() / "2" / entry.path().filename()))
        << entry;
    ++files;
  }
  EXPECT_GE(files, 8);
}

TEST_F(ConeStudy, ExitsWithOneIfACellDiffers) {
  const auto status_against = [&](const std::string& error) {
    write_file(
        folder_.path() / "p.csv",
        "table,nodes,k,dt,heading,neighbours,error,order\n4.1,225,2,1/100,10,10," + error + ",\n");
    return run({"--printed", "p.csv", "--no-plots"}).status;
  };
  EXPECT_EQ(status_against("5.228e-1"), 0);
  EXPECT_EQ(status_against("5.227e-1"), 1);
  EXPECT_TRUE(contains(read_file(result("../README.md")), "FAILS"));
}

TEST_F(ConeStudy, RefusesBadInputBeforeAnyWork) {
  write_file(folder_.path() / "file", "");
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{"--sides", "15"}, "--sides"},
      {{"--k", "2,4", "--neighbours", "9"}, "at least 10 are needed"},
      {{"--side", "15,3"}, "only 9"},
      {{"--dt", "0.01,0.03"}, "does not divide"},
      {{"--dt", "fast"}, "'fast' is not a number"},
      {{"--side", "15,2000", "--neighbours", "global"}, "GB of memory"},
      {{"--side", "2000000000"}, "GB of memory"},
      {{"--side", "15,,30"}, "empty entry"},
      {{"--side", "-4"}, "at least 2"},
      {{"--neighbours", "all"}, "'all'"},
      {{"--k", "1"}, "--k must be"},
      {{"--out", "file/folder"}, "cannot write to the output folder file/folder"},
      {{"--precision", "single"}, "unknown precision"},
      {{"--threads", "0"}, "number of threads"},
      {{"--format", "bmp"}, "png, svg or pdf"}};
  for (const auto& [arguments, cause] : cases) {
    const auto outcome = run(arguments);
    EXPECT_EQ(outcome.status, 2) << cause;
    EXPECT_TRUE(contains(outcome.err, cause));
    EXPECT_FALSE(exists(result("runs.csv"))) << cause;
  }
}

TEST_F(ConeStudy, APartialRunSparesTheFullResults) {
  const auto full = folder_.path() / "results/rotating-cone";
  prepare_folder(full);
  EXPECT_EQ(run({"--quick", "--no-plots"}).status, 0);
  EXPECT_TRUE(exists(result("runs.csv")));
  EXPECT_TRUE(contains(run({"--quick", "--out", full}).err, "would overwrite the full results"));
  EXPECT_TRUE(std::filesystem::is_empty(full));
}

TEST_F(ConeStudy, WritesTheTablesWithoutGnuplot) {
  const auto outcome = detail::run_process(
      {"env", "PATH=" + folder_.path().string(), program_path("study-rotating-cone"), "--quick"},
      folder_.path());
  EXPECT_EQ(outcome->status, 0);
  EXPECT_TRUE(contains(outcome->err, "gnuplot is not installed"));
  EXPECT_TRUE(contains(read_file(result("table-4.4.tex")),
                       "$3.726 \\times 10^{-1}$ & $3.726 \\times 10^{-1}$"));
  EXPECT_FALSE(exists(result("figure-4.1.png")));
}

TEST_F(ConeStudy, ExplainsItself) {
  EXPECT_TRUE(contains(run({"--help"}).out, "Example:"));
  EXPECT_TRUE(contains(run({"--version"}).out, "Radialis"));
}

}  // namespace
}  // namespace radialis
