#include "harness/published.hpp"
#include "radialis/io/files.hpp"
#include "support/checks.hpp"
#include "support/program.hpp"

namespace radialis {
namespace {

TEST(CollocationStudies, WriteARowPerChosenCase) {
  const TemporaryFolder folder;
  for (const auto& [name, problem] :
       {std::pair("poisson", "hole"), std::pair("elasticity", "kirsch")}) {
    const auto result = run_program(std::string("study-") + name,
                                    {"--problem", problem, "--method", "rbf-fd,gfdm", "--degree",
                                     "2", "--nodes", "100,300", "--no-plots", "--out", name},
                                    folder.path());
    ASSERT_EQ(result.status, 0);
    const std::string csv = read_file(folder.path() / name / "runs.csv");
    EXPECT_TRUE(csv.starts_with("problem,method,degree,nodes,error"));
    const std::vector<Record> rows = parse_records(csv);
    ASSERT_EQ(rows.size(), 4U);
    EXPECT_EQ(rows[3].at("method"), "gfdm");
    EXPECT_EQ(rows[3].at("nodes"), "300");
    EXPECT_LT(std::stod(rows[1].at("error")), std::stod(rows[0].at("error")));
  }
}

TEST(CollocationStudies, RefuseBadCases) {
  const TemporaryFolder folder;
  for (const char* name : {"study-poisson", "study-elasticity"}) {
    for (const char* option : {"--problem=moon", "--method=fem", "--degree=1", "--nodes=3"}) {
      EXPECT_EQ(run_program(name, {option}, folder.path()).status, 2) << name << option;
    }
  }
}

}  // namespace
}  // namespace radialis
