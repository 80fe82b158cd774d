#include "problems/sphere_flows.hpp"
#include "problems/steady_cases.hpp"
#include "problems/transport_cases.hpp"
#include "radialis/distributed/boundary_value.hpp"
#include "radialis/distributed/transport.hpp"
#include "radialis/pde/boundary_value_solver.hpp"
#include "support.hpp"

namespace radialis::distributed {
namespace {

void expect_as_serial(const TransportCase<double>& c, Index count, int steps,
                      const TransportOptions<double>& options = {}) {
  const DomainNodes<double> whole = c.problem.domain.fill_count(count);
  const double dt = c.end_time / steps;
  const auto serial = radialis::solve(c.problem, whole, dt, c.end_time, options);
  const TransportSolution u = solve(c.problem, share_of(whole), dt, c.end_time, options);
  EXPECT_LT(gap_to_serial(u.nodes, u.values, serial.values), 1e-9);
  EXPECT_NEAR(u.minimum, serial.minimum, 1e-9);
  EXPECT_NEAR(u.maximum, serial.maximum, 1e-9);
  EXPECT_NEAR(u.estimate.value_or(0), serial.estimate.value_or(0), 1e-8);
}

TEST(TransportProblems, AgreeWithSerialForEveryCondition) {
  const auto box = Domain<double>::box(Box<double>::cube(2), {"sides"});
  expect_as_serial(passing_wave<double>(box, 0, Wall::kInflow, 0.5), 400, 4,
                   {.limiter = Limiter::kStencil});
  expect_as_serial(passing_wave<double>(box, 0.01, Wall::kDirichlet, 0.5), 400, 4);
  auto varying = passing_wave<double>(box, 0.02, Wall::kRobin, 0.2);
  varying.problem.diffusivity = [](const Point<double>& x) { return (1 + x[0]) / 50; };
  expect_as_serial(varying, 400, 4);
  expect_as_serial(fisher_front<double>(2), 400, 12, {.estimate = false});
  expect_as_serial(swirled_hump<double>(), 400, 3, {.estimate = false});
}

TEST(TransportProblems, AgreeWithSerialOnPeriodicAxes) {
  for (const int d : {1, 2, 3}) {
    expect_as_serial(periodic_wave<double>(d, 0.7), d == 1 ? 60 : 600, 3, {.degree = 2});
  }
}

TEST(TransportProblems, AgreeWithSerialOnTheSphereAndInKeepingTheMass) {
  using Suite = Deformation<double>;
  const TransportOptions<double> kept{
      .limiter = Limiter::kStencil, .conserve = true, .estimate = false};
  expect_as_serial(swirled_hump<double>(), 400, 3, kept);
  TransportProblem<double> problem = Suite::problem();
  const DomainNodes<double> whole = problem.domain.fill_count(700);
  const std::vector<Function<double>> tracers{Suite::cylinders, Suite::hills};
  for (const double diffusivity : {0.0, 0.01}) {
    problem.diffusivity = diffusivity;
    const auto serial = radialis::solve_tracers(problem, tracers, whole, 0.25, 0.75, kept);
    const auto u = solve_tracers(problem, tracers, share_of(whole), 0.25, 0.75, kept);
    for (const int k : {0, 1})
      EXPECT_LT(gap_to_serial(u[k].nodes, u[k].values, serial[k].values), 1e-9);
  }
}

TEST(SteadyProblems, AgreeWithSerialOnTheSphereAndUpToAConstant) {
  using Op = DifferentialOperator<double>;
  const auto expect_same = [](const BoundaryValueProblem<double>& problem,
                              const Domain<double>& domain, std::optional<double> mean) {
    const DomainNodes<double> whole = domain.fill_count(700);
    const auto serial = radialis::solve(problem, whole, {.mean = mean});
    const BoundaryValueSolution u = solve(problem, share_of(whole), {.mean = mean});
    EXPECT_LT(gap_to_serial(u.nodes, u.values, serial.values()), 1e-8);
    EXPECT_NEAR(*u.estimate, *serial.estimate(), 1e-7);
  };
  const auto odd = [](const Point<double>& x) { return x[0] * exp(x[1]); };
  expect_same({Op::identity() - Op::laplacian(3), odd}, Domain<double>::sphere(), {});
  expect_same({Op::laplacian(3) + Op::along(2), odd}, Domain<double>::sphere(), 2);
  expect_same({Op::laplacian(2), odd, {{"sides", neumann<double>(0)}}},
              Domain<double>::box(Box<double>::cube(2, -1, 1), {"sides"}), -1);
}

TEST(TransportProblems, FailOnAllRanksAtOnce) {
  auto c = fisher_front<double>(2);
  const DomainShare share = share_of(c.problem.domain.fill_count(300));
  EXPECT_ERROR(InvalidInput, "serial solver",
               solve(c.problem, share, 0.1, 1, {.adaptation = NodeAdaptation<double>()}));
  c.problem.source = [](const Point<double>& x, double /*t*/) { return std::sqrt(1.8 - x.sum()); };
  EXPECT_ERROR(NumericalFailure, "the source is", solve(c.problem, share, 0.1, 1));
}

TEST(SteadyProblems, AgreeWithSerialForFluxesInSpaceAndOnPeriodicAxes) {
  using Op = DifferentialOperator<double>;
  auto channel = ripple_case(held_cube<double>(2).periodic({1}), -Op::laplacian(2));
  for (const auto& c : {ripple_case(held_cube<double>(3), -Op::laplacian(3)), channel}) {
    const DomainNodes<double> whole = c.domain.fill_count(900, {}, 6);
    const auto serial = radialis::solve(c.problem, whole);
    const BoundaryValueSolution u = solve(c.problem, share_of(whole));
    EXPECT_LT(gap_to_serial(u.nodes, u.values, serial.values()), 1e-8);
    EXPECT_NEAR(*u.estimate, *serial.estimate(), 1e-7);
  }
}

}  // namespace
}  // namespace radialis::distributed
