// Starts MPI jobs on this machine, and looks at how they end.

#include <sstream>

#include "radialis/io/files.hpp"
#include "support/checks.hpp"
#include "support/program.hpp"

namespace radialis {
namespace {

class MpiJob : public testing::Test {
 protected:
  /// Runs a program on so many ranks, or for 0 without mpirun.
  [[nodiscard]] detail::ProcessResult launch(int ranks, const std::string& program,
                                             const std::vector<std::string>& arguments) const {
    std::vector<std::string> command{"env", "OMPI_MCA_orte_tmpdir_base=" + folder_.path().string(),
                                     "PRTE_MCA_prte_tmpdir_base=" + folder_.path().string()};
    std::istringstream settings(read_file(RADIALIS_MPI_ENVIRONMENT));
    for (std::string line; std::getline(settings, line);) {
      if (!line.starts_with('#')) command.push_back(line);
    }
    command.insert(command.end(), {"timeout", "--kill-after=5", "120"});
    if (ranks > 0) command.insert(command.end(), {RADIALIS_MPIEXEC, "-n", std::to_string(ranks)});
    command.push_back(program);
    command.insert(command.end(), arguments.begin(), arguments.end());
    detail::ProcessResult result = detail::run_process(command, folder_.path()).value();
    EXPECT_NE(result.status, 124) << "the job hung\n" << result.out << result.err;
    return result;
  }

  [[nodiscard]] detail::ProcessResult study(int ranks, const std::string& line) const {
    std::istringstream words(line + " --out out");
    return launch(ranks, program_path("study-distributed"),
                  {std::istream_iterator<std::string>(words), {}});
  }

  /// The errors in the study's `runs.csv`, whose rows must name so many ranks.
  [[nodiscard]] std::vector<double> errors(int ranks) const {
    std::istringstream lines(read_file(folder_.path() / "out/runs.csv"));
    std::string line;
    std::getline(lines, line);
    EXPECT_TRUE(line.starts_with("problem,ranks,nodes,error"));
    std::vector<double> found;
    while (std::getline(lines, line)) {
      int ranks_named = 0;
      EXPECT_EQ(
          std::sscanf(line.c_str(), "%*[a-z],%d,%*d,%lf", &ranks_named, &found.emplace_back()), 2);
      EXPECT_EQ(ranks_named, ranks);
    }
    return found;
  }

  void expect_rank_tests_pass(int ranks) const {
    const auto result = launch(ranks, RADIALIS_RANK_TESTS, {"--gtest_brief=1"});
    EXPECT_EQ(result.status, 0) << result.out << result.err;
    EXPECT_TRUE(contains(result.out, "[  PASSED  ]"));
  }

  /// Kills a run on two ranks at step 8, and resumes it from step 6 on two and on three.
  void expect_resumption(const std::string& scheme, double tolerance) const {
    EXPECT_EQ(launch(2, RADIALIS_RANK_TESTS, {scheme, "on-2", "8"}).status, 128 + 9);
    copy_file(folder_.path() / "on-2", folder_.path() / "on-3");
    EXPECT_EQ(launch(2, RADIALIS_RANK_TESTS, {scheme, "on-2", "0"}).out, "6 0\n");
    const auto result = launch(3, RADIALIS_RANK_TESTS, {scheme, "on-3", "0"});
    ASSERT_TRUE(result.out.starts_with("6 ")) << result.out << result.err;
    EXPECT_LT(std::stod(result.out.substr(2)), tolerance);
  }

  static void expect_failure(const detail::ProcessResult& result, int status,
                             const std::string& message) {
    EXPECT_EQ(result.status, status) << result.err;
    EXPECT_TRUE(contains(result.err, message));
    EXPECT_EQ(result.err.find(message), result.err.rfind(message)) << "said twice: " << result.err;
  }

  TemporaryFolder folder_;
};

TEST_F(MpiJob, OneRankAgreesWithSerial) {
  expect_rank_tests_pass(1);
}

TEST_F(MpiJob, TwoRanksAgreeWithSerial) {
  expect_rank_tests_pass(2);
}

TEST_F(MpiJob, ThreeRanksAgreeWithSerial) {
  expect_rank_tests_pass(3);
}

TEST_F(MpiJob, KilledTransportResumesToTheSameResult) {
  expect_resumption("transport", 1e-12);
}

TEST_F(MpiJob, KilledDiffusionResumesToTheSameResult) {
  expect_resumption("diffusion", 1e-10);
}

TEST_F(MpiJob, ErrorInOneRanksDataEndsItWithTheMessage) {
  expect_failure(launch(3, RADIALIS_RANK_TESTS, {"bad-forcing"}), 2,
                 "error: this forcing has no value here");
}

TEST_F(MpiJob, ErrorThatTheOthersWaitOnEndsItWithTheMessage) {
  expect_failure(launch(2, RADIALIS_RANK_TESTS, {"bad-observer"}), 1,
                 "error: rank 1: this observer gives up");
}

TEST_F(MpiJob, ExampleOfTheManualRuns) {
  const auto result = launch(2, program_path("example-distributed"), {});
  EXPECT_EQ(result.status, 0) << result.out << result.err;
  EXPECT_TRUE(exists(folder_.path() / "u.pvtu"));
}

TEST_F(MpiJob, StudyGivesTheSameErrorsWithoutMpirunAndOnThreeRanks) {
  const auto alone = study(0, "--quick");
  ASSERT_EQ(alone.status, 0) << alone.err;
  const std::vector<double> expected = errors(1);
  const auto shared = study(3, "--quick");
  ASSERT_EQ(shared.status, 0) << shared.err;
  const std::vector<double> found = errors(3);
  ASSERT_EQ(expected.size(), 6);
  ASSERT_EQ(found.size(), 6);
  for (int k = 0; k < 6; ++k) EXPECT_NEAR(found[k], expected[k], k < 2 ? 1e-12 : 1e-9);
}

TEST_F(MpiJob, StudyPassesOptionsToPetsc) {
  const std::string poisson = "--problem poisson --nodes 2000 ";
  const auto result =
      study(2, poisson + "--neumann-faces 1 -ksp_type fgmres -ksp_view -ksp_misspelt 3");
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_TRUE(contains(result.out, "type: fgmres"));
  EXPECT_LT(errors(2).at(0), 1e-2);
  EXPECT_TRUE(contains(result.err, "PETSc did not use the option -ksp_misspelt"));
  expect_failure(study(2, poisson + "-pc_type guess"), 2, "requested PC type guess");
  expect_failure(study(0, poisson + "-ksp_max_it 2"), 1, "after 2 iterations");
}

TEST_F(MpiJob, StudyRefusesBadUsageAndATruncatedCheckpointOnce) {
  expect_failure(study(2, "--problem heat"), 2, "unknown --problem 'heat'");
  expect_failure(study(0, "--precision quad"), 2, "double only");
  const std::string run = "--problem transport --nodes 900 --steps 10 --checkpoint state";
  ASSERT_EQ(study(0, run).status, 0);
  resize_file(folder_.path() / "state", 1000);
  expect_failure(study(2, run), 2, "the checkpoint state is truncated");
}

TEST_F(MpiJob, StudyWritesParallelVtkThatMeshioReads) {
  const std::string python = "/usr/bin/python3";
  const auto found = detail::run_process(
      {python, "-c", "import importlib.util as u; assert u.find_spec('meshio')"});
  if (!found || found->status != 0) GTEST_SKIP() << "python3-meshio is not installed";
  ASSERT_EQ(study(3, "--problem poisson --nodes 1000 --vtk vtk").status, 0);
  const auto result = detail::run_process({python, "-c", R"(
import meshio, numpy as np, xml.etree.ElementTree as xml
root = xml.parse('vtk/poisson-1000.pvtu').getroot()
pieces = [meshio.read('vtk/' + piece.get('Source')) for piece in root.iter('Piece')]
names = {array.get('Name') for array in root.find('.//PPointData')}
assert len(pieces) == 3 and all(set(piece.point_data) == names for piece in pieces)
x = np.vstack([piece.points for piece in pieces])
assert len(x) == len(np.unique(x, axis=0)) == 1000
exact = np.concatenate([piece.point_data['u'] - piece.point_data['error'] for piece in pieces])
assert abs(exact.ravel() - np.sin(4 * x[:, :2] + 1).prod(axis=1)).max() < 1e-14
)"},
                                          folder_.path());
  EXPECT_EQ(result->status, 0) << result->err;
}

}  // namespace
}  // namespace radialis
