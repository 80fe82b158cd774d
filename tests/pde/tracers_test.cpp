#include "problems/sphere_flows.hpp"
#include "problems/transport_cases.hpp"
#include "radialis/geometry/layout.hpp"
#include "radialis/io/files.hpp"
#include "radialis/pde/transport_solver.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

void expect_as_alone(TransportProblem<double> problem, double end,
                     const TransportOptions<double>& options) {
  const std::vector<Function<double>> initial{
      [](const Point<double>& x) { return cos(2 * x[0]) + x[1]; }, problem.initial,
      [](const Point<double>& x) { return x[0] > 0.4 ? 1e6 : 0; }};
  const auto nodes = problem.domain.fill_count(400);
  HeldWarnings of_the_jump;
  const auto together = solve_tracers(problem, initial, nodes, end / 3, end, options);
  for (std::size_t k = 0; k < initial.size(); ++k) {
    problem.initial = initial[k];
    const auto alone = solve(problem, nodes, end / 3, end, options);
    EXPECT_TRUE(together[k].values == alone.values) << k;
    EXPECT_EQ(together[k].minimum, alone.minimum);
    EXPECT_EQ(together[k].maximum, alone.maximum);
    EXPECT_EQ(together[k].estimate, alone.estimate);
  }
  of_the_jump.discard();
}

TEST(Tracers, EachGetTheBitsOfARunOfTheirOwn) {
  const auto box = Domain<double>::box(Box<double>::cube(2), {"sides"});
  expect_as_alone(Deformation<double>::problem(), 1,
                  {.limiter = Limiter::kStencil, .conserve = true});
  expect_as_alone(passing_wave<double>(box, 0, Wall::kInflow, 0.5).problem, 0.06, {});
  expect_as_alone(passing_wave<double>(box, 0.02, Wall::kRobin, 0.2).problem, 0.2, {});
}

TEST(Tracers, DoNotHideASmallOnesGrowthBehindALargeOne) {
  const TransportProblem<double> problem = bell_in_rotation(1.0);
  const auto nodes = place_nodes(problem.domain, 1002, Layout::kRandom, 5);
  const Function<double> large = [](const Point<double>& /*x*/) { return 1.0; };
  const Function<double> rough = [](const Point<double>& x) { return sin(1e4 * x[0]) / 1e6; };
  TransportOptions<double> options{.estimate = false};
  options.growth_limit = 1.5;
  EXPECT_ERROR(BlowUp, "for tracer 1",
               solve_tracers(problem, {large, rough}, nodes, 0.1, 1, options));
}

TEST(Tracers, ShareTheFlowAndResumeFromOneCheckpoint) {
  using Patches = Deformation<double>;
  TransportProblem<double> problem = Patches::problem();
  Index asked = 0;
  problem.flow.velocities = [&](const PointSet<double>& x, double t) {
    asked += x.size();
    return Patches::velocities(x, t);
  };
  const auto nodes = problem.domain.fill_count(300);
  const std::vector<Function<double>> both{Patches::hills, Patches::bells};
  TransportOptions<double> options{.estimate = false};
  static_cast<void>(solve(problem, nodes, 0.25, 1, options));
  const Index for_one = std::exchange(asked, 0);
  const auto whole = solve_tracers(problem, both, nodes, 0.25, 1, options);
  EXPECT_EQ(asked, for_one);

  const TemporaryFolder folder;
  options.checkpoints.path = folder.path() / "run";
  static_cast<void>(solve_tracers(problem, both, nodes, 0.25, 0.5, options));
  std::vector<int> seen;
  options.observer = [&](int step, double /*t*/, const NodalField<double>& /*u*/) {
    seen.push_back(step);
  };
  EXPECT_TRUE(solve_tracers(problem, both, nodes, 0.25, 1, options)[1].values == whole[1].values);
  EXPECT_EQ(seen, (std::vector{3, 3, 4, 4}));
  EXPECT_ERROR(
      InvalidInput, "checkpoint",
      solve_tracers(problem, {Patches::hills, Patches::cylinders}, nodes, 0.25, 1, options));
  EXPECT_ERROR(InvalidInput, "no tracer", solve_tracers(problem, {}, nodes, 0.25, 1));
}

}  // namespace
}  // namespace radialis
