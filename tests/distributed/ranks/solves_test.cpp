#include "radialis/distributed/boundary_value.hpp"
#include "radialis/distributed/local_scheme.hpp"
#include "radialis/pde/boundary_value_solver.hpp"
#include "support.hpp"

namespace radialis::distributed {
namespace {

using RankOp = DifferentialOperator<double>;

// The solvers stop at a relative residual of 1e-12. The error may be that times the condition
// number, which is below 1e3 for the scaled matrices here.
constexpr double kSolverGap = 1e-9;

TEST(DiffusionOnRanks, AgreesWithSerialWhetherStiffOrNot) {
  const auto whole = jittered_square(30);
  const Nodes nodes(share_of(whole));
  double worst = 0;
  for (const double diffusivity : {0.0, 0.01, 3.0}) {
    AdvectionDiffusion<double> equation{.flow = unit_turn(),
                                        .diffusivity = diffusivity,
                                        .forcing = moving_ripple,
                                        .boundary = moving_ripple};
    equation.flow.steady = diffusivity > 0;
    const auto serial = radialis::LocalScheme<double>(whole, equation).solve(ripple, 0.025, 0.1);
    const Solution solution = LocalScheme(nodes, equation).solve(ripple, 0.025, 0.1);
    worst = std::max(worst, gap_to_serial(nodes, solution.values, serial));
  }
  EXPECT_LT(worst, kSolverGap);
  RecordProperty("gap", fmt::format("{:.1e}", worst));
}

TEST(DiffusionOnRanks, RefusesNodesWithoutABoundary) {
  const Nodes cloud(share_of(random_nodes(Box<double>::cube(2), 100)));
  EXPECT_ERROR(InvalidInput, "4 of 100 nodes lie on the boundary",
               LocalScheme(cloud, {.flow = unit_turn()}));
}

void expect_serial_solution(const BoundaryValueProblem<double>& problem,
                            const DomainNodes<double>& whole, int degree) {
  const auto direct =
      radialis::solve(problem, whole, {.degree = degree, .solver = LinearSolver::kDirect});
  const BoundaryValueSolution solution = solve(problem, share_of(whole), {.degree = degree});
  const double gap = gap_to_serial(solution.nodes, solution.values, direct.values());
  EXPECT_LT(gap, kSolverGap);
  EXPECT_LT(solution.iterations, 60);
  testing::Test::RecordProperty("gap", fmt::format("{:.1e}", gap));
}

TEST(BoundaryValuesOnRanks, AgreeWithADirectSolveForEveryKindOfCondition) {
  const auto plate = Domain<double>::box(Box<double>::cube(2)) -
                     Domain<double>::ball(point({0.4, 0.5}), 0.2, "hole");
  const Coefficient<double> a = [](const Point<double>& x) { return 1 + x[0]; };
  const auto flux = [](const Point<double>& x, const Point<double>& n) { return x.dot(n); };
  expect_serial_solution({.op = -(a * RankOp::laplacian(2) + RankOp::along(0)) + RankOp::identity(),
                          .source = &ripple,
                          .boundary = {{"left", dirichlet<double>(&ripple)},
                                       {"right", robin<double>(2, a, &ripple)},
                                       {"bottom", robin<double>(3, 0, 1)},
                                       {"top", dirichlet<double>(0)},
                                       {"hole", neumann<double>(flux)}}},
                         plate.fill(1.0 / 36), 4);
}

TEST(BoundaryValuesOnRanks, AgreeWithADirectSolveInABall) {
  expect_serial_solution({.op = RankOp::laplacian(3),
                          .source = &ripple,
                          .boundary = {{"sphere", dirichlet<double>(&ripple)}}},
                         Domain<double>::ball(point({0.0, 0.0, 0.0}), 1).fill(0.17), 2);
}

TEST(BoundaryValuesOnRanks, AgreeWithADirectSolveInABallWithARobinCondition) {
  expect_serial_solution({.op = RankOp::laplacian(3),
                          .source = &ripple,
                          .boundary = {{"sphere", robin<double>(1, 1, &ripple)}}},
                         Domain<double>::ball(point({0.0, 0.0, 0.0}), 1).fill(0.17), 3);
}

TEST(BoundaryValuesOnRanks, ReproduceAQuadraticInFourDimensions) {
  const auto exact = [](const Point<double>& x) { return x.squaredNorm() + x[0] * x[3]; };
  const BoundaryValueSolution solution =
      solve({.op = RankOp::laplacian(4),
             .source = 8,
             .boundary = {{"boundary", dirichlet<double>(exact)}}},
            box_share(Box<double>::cube(4), 2400), {.degree = 2, .neighbours = 60});
  EXPECT_LT(max_norm(solution.values - sample(exact, solution.nodes.own())), kSolverGap);
}

TEST(BoundaryValuesOnRanks, AreRefusedOnEveryRankIfIllPosedOrUnsolved) {
  const DomainShare share = box_share(Box<double>::cube(2), 400, {"a", "a", "a", "b"});
  BoundaryValueProblem<double> problem{
      .op = RankOp::laplacian(2), .source = 1, .boundary = {{"a", neumann<double>(0)}}};
  EXPECT_ERROR(InvalidInput, "'b' has no condition", solve(problem, share));
  problem.boundary["b"] = neumann<double>(0);
  EXPECT_ERROR(InvalidInput, "the source balances the flux", solve(problem, share));
  problem.boundary["a"] = dirichlet<double>(0);
  EXPECT_ERROR(InvalidInput, "must be rbf-fd", solve(problem, share, {.method = Method::kKansa}));
  EXPECT_ERROR(NumericalFailure, "did not converge (DIVERGED_ITS)",
               solve(problem, share, {.iterative = {.max_iterations = 1}}));
  problem.source = [](const Point<double>& x) { return x.minCoeff() > 0.9 ? std::nan("") : 0; };
  EXPECT_ERROR(InvalidInput, "infinite or NaN", solve(problem, share));
  problem.boundary["c"] = dirichlet<double>(0);
  EXPECT_ERROR(InvalidInput, "no node has that label", solve(problem, share));
}

}  // namespace
}  // namespace radialis::distributed
