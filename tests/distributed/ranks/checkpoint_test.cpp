#include "radialis/distributed/local_scheme.hpp"
#include "radialis/distributed/semi_lagrangian.hpp"
#include "support.hpp"

namespace radialis::distributed {
namespace {

class CheckpointOnRanks : public testing::Test {
 protected:
  Solution run_to(double end_time) const {
    return scheme_.solve(ripple, 0.125, end_time, 0, {}, file_);
  }

  /// Expects the checkpoint of two steps to be refused, by name, after `edit`.
  void expect_refusal(const std::string& fault, const std::function<void(std::string&)>& edit) {
    together([&] {
      if (rank() == 0) std::filesystem::remove(file_.path);
    });
    run_to(0.25);
    together([&] {
      if (rank() != 0) return;
      std::string bytes = read_file(file_.path);
      edit(bytes);
      write_file(file_.path, bytes);
    });
    EXPECT_ERROR(InvalidInput, file_.path.string() + " " + fault, run_to(0.5));
  }

  SharedFolder folder_;
  Checkpoints file_{folder_ / "run.checkpoint"};
  Nodes nodes_{share_of(jittered_square(12))};
  Advection<double> equation_{.flow = unit_turn(), .forcing = moving_ripple};
  SemiLagrangian scheme_{nodes_, equation_};
};

TEST_F(CheckpointOnRanks, ExtendsARunToTheSameBits) {
  EXPECT_EQ(run_to(0.25).resumed_steps, 0);
  const Solution resumed = run_to(0.5);
  EXPECT_EQ(resumed.resumed_steps, 2);
  EXPECT_EQ(resumed.values, scheme_.solve(ripple, 0.125, 0.5).values);
  EXPECT_EQ(run_to(0.5).values, resumed.values);
  EXPECT_FALSE(exists(folder_ / "run.checkpoint.partial"));
  EXPECT_ERROR(InvalidInput, "past the last of this run", run_to(0.25));
}

TEST_F(CheckpointOnRanks, PassesBetweenTheSerialSchemeAndTheRanks) {
  const radialis::SemiLagrangian<double> serial(jittered_square(12), equation_);
  const auto run_alone_to = [&](double end_time) {
    int steps = 0;
    together([&] {
      if (rank() != 0) return;
      std::ignore = serial.solve(
          ripple, 0.125, end_time, 0, [&](auto&&...) { ++steps; }, file_);
    });
    return sum_over_ranks(steps);
  };
  EXPECT_EQ(run_alone_to(0.25), 2);
  EXPECT_EQ(run_to(0.5).resumed_steps, 2);
  EXPECT_EQ(run_alone_to(0.625), 1);
  EXPECT_EQ(run_to(0.75).values, scheme_.solve(ripple, 0.125, 0.75).values);
}

TEST_F(CheckpointOnRanks, IsRefusedByNameIfTruncatedOrDamaged) {
  for (const int size : {0, 5, 40, 600}) {
    expect_refusal("is truncated", [&](std::string& bytes) { bytes.resize(size); });
  }
  expect_refusal("is truncated", [](std::string& bytes) { bytes.pop_back(); });
  expect_refusal("is damaged: it has", [](std::string& bytes) { bytes += "x"; });
  expect_refusal("is damaged: its values", [](std::string& bytes) { bytes[600] ^= 1; });
  expect_refusal("is damaged: its header", [](std::string& bytes) { bytes[32] ^= 1; });
  expect_refusal("has format version", [](std::string& bytes) { ++bytes[8]; });
  expect_refusal("is some other kind of file", [](std::string& bytes) { bytes = "x,y\n"; });
}

TEST_F(CheckpointOnRanks, IsRefusedByAnotherRun) {
  run_to(0.25);
  const auto resume = [&](const auto& scheme, const Function<double>& initial, double dt) {
    return scheme.solve(initial, dt, 0.5, 0, {}, file_);
  };
  const Nodes grid(grid_share(Box<double>::cube(2), {12, 12}));
  EXPECT_ERROR(InvalidInput, "other nodes", resume(SemiLagrangian(grid, equation_), ripple, 0.125));
  EXPECT_ERROR(InvalidInput, "other options",
               resume(SemiLagrangian(nodes_, equation_, {.neighbours = 21}), ripple, 0.125));
  EXPECT_ERROR(InvalidInput, "another scheme",
               resume(LocalScheme(nodes_, {.flow = unit_turn()}), ripple, 0.125));
  EXPECT_ERROR(InvalidInput, "steps of 0.125", resume(scheme_, ripple, 0.25));
  const Function<double> one = [](auto&&) { return 1.0; };
  EXPECT_ERROR(InvalidInput, "other initial values", resume(scheme_, one, 0.125));
}

TEST_F(CheckpointOnRanks, SurvivesAWriteThatFails) {
  run_to(0.25);
  const std::filesystem::path obstacle = folder_ / "run.checkpoint.partial";
  together([&] {
    if (rank() == 0) create_directories(obstacle / "full");
  });
  EXPECT_ERROR(Error, "run.checkpoint.partial", run_to(0.5));
  together([&] {
    if (rank() != 0) return;
    remove_all(obstacle);
    write_file(obstacle, std::string(9999, 'x'));  // As a run leaves it if killed while writing.
  });
  EXPECT_EQ(run_to(0.5).resumed_steps, 2);
  EXPECT_EQ(run_to(0.5).resumed_steps, 4);
}

TEST_F(CheckpointOnRanks, WorksOrIsRefusedAtAnyLengthOfItsPath) {
  const std::string folder = std::filesystem::absolute(folder_ / "").string();
  for (const std::size_t length : {200, 212, 213, 240, 263}) {
    file_.path = folder + std::string(length - folder.size(), 'a');
    if (length <= 212) {
      run_to(0.25);
      EXPECT_EQ(run_to(0.5).resumed_steps, 2);
    } else {
      EXPECT_ERROR(InvalidInput, "shorter", run_to(0.25));
    }
  }
}

TEST_F(CheckpointOnRanks, InAMissingFolderIsRefusedBeforeTheFirstStep) {
  const auto observer = [](auto&&...) { ADD_FAILURE() << "a step was taken"; };
  EXPECT_ERROR(InvalidInput, "cannot write",
               scheme_.solve(ripple, 0.125, 0.5, 0, observer, {folder_ / "absent/run"}));
}

}  // namespace
}  // namespace radialis::distributed
