#include "problems/transport_cases.hpp"
#include "radialis/geometry/layout.hpp"
#include "radialis/io/files.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

using Op = DifferentialOperator<double>;
using X = const Point<double>&;
using Arguments = const Vector<double>&;

template <Real T>
class Lines : public testing::Test {};
TYPED_TEST_SUITE(Lines, Scalars);

TYPED_TEST(Lines, AreExactForAPolynomialOfEitherOrder) {
  using T = TypeParam;
  using P = const Point<T>&;
  const auto nodes = Domain<T>::box(Box<T>::cube(1)).fill_count(15);
  // A long step of the heat equation is implicit.
  for (const auto& [order, dt] : {std::pair{1, T(1) / 1000}, {1, T(1)}, {2, T(1) / 10}}) {
    const auto u = [](P x, const T& t) -> T { return square(x[0]) + 2 * t; };
    const EvolutionProblem<T> problem{
        order,
        {DifferentialOperator<T>::laplacian(1)},
        [n = order](P /*x*/, const T& /*t*/, const Vector<T>& d) -> T {
          return n == 1 ? d[0] : T(d[0] - d[1]);
        },
        [&](P x) { return u(x, 0); },
        order == 1 ? Function<T>() : [](P /*x*/) { return T(2); },
        {{"left", dirichlet<T>(u)}, {"right", neumann<T>(2)}}};
    const auto solution = solve(problem, nodes, dt, 2 * dt, {.degree = 2, .estimate = false});
    const Vector<T> exact = sample([&, end = T(2 * dt)](P x) { return u(x, end); }, nodes.points());
    EXPECT_LT(in_epsilons<T>(max_norm(solution.values - exact)), 1e5) << order << " " << dt;
  }
}

TEST(MethodOfLines, AWaveStaysRightOverManyPeriodsOnAnyNodes) {
  const auto c = standing_wave<double>(2, 10);
  for (const Layout layout : {Layout::kFill, Layout::kJittered, Layout::kHalton, Layout::kGrid}) {
    const auto nodes = place_nodes(c.problem.domain, 500, layout, 2);
    EXPECT_LT(c.error(solve(wave_equation(c), nodes, 0.5, 10.0, {.estimate = false}).values, nodes),
              0.02)
        << layout_name(layout);
  }
}

EvolutionProblem<double> fisher_by_lines(const TransportCase<double>& c) {
  return {1,
          {Op::identity(), Op::laplacian(1)},
          [](X /*x*/, double /*t*/, Arguments d) { return d[1] / 100 + 4 * d[0] * (1 - d[0]); },
          c.problem.initial,
          {},
          c.problem.boundary};
}

TEST(MethodOfLines, StiffStepsAreOfHighOrderAndTheEstimateFollows) {
  const auto c = fisher_front<double>(1);
  const auto nodes = c.problem.domain.fill_count(600);
  std::vector<double> errors;
  for (const int steps : {5, 10}) {
    const auto u = solve(fisher_by_lines(c), nodes, 1.0 / steps, 1.0);
    errors.push_back(c.error(u.values, nodes));
    EXPECT_NEAR(*u.estimate / errors.back(), 2, 1);
  }
  EXPECT_GT(errors[0] / errors[1], 6);
}

TEST(MethodOfLines, TakesValuesOnlyWhereCharacteristicsEnter) {
  // Burgers' equation.
  const auto u = [](X x, double t) { return (1 + x[0]) / (1 + t); };
  EvolutionProblem<double> problem{1,
                                   {Op::identity(), Op::along(0)},
                                   [](X /*x*/, double /*t*/, Arguments d) { return -d[0] * d[1]; },
                                   [&](X x) { return u(x, 0); },
                                   {},
                                   {{"left", dirichlet<double>(u)}}};
  const auto nodes = Domain<double>::box(Box<double>::cube(1)).fill_count(50);
  EXPECT_LT(max_norm(solve(problem, nodes, 0.25, 2.0).values -
                     sample([&](X x) { return u(x, 2); }, nodes.points())),
            1e-6);
  problem.boundary = {{"right", dirichlet<double>(u)}};
  EXPECT_ERROR(InvalidInput, "enter through 'left'", solve(problem, nodes, 0.25, 2.0));
}

TEST(MethodOfLines, FollowsACoefficientThatGrowsFromZeroWithinAStep) {
  const auto c = standing_wave<double>(1, 1);
  const EvolutionProblem<double> problem{
      1,
      {Op::laplacian(1)},
      [](X /*x*/, double t, Arguments d) { return t * d[0] / 20; },
      c.problem.initial,
      {},
      c.problem.boundary};
  const auto nodes = c.problem.domain.fill_count(60);
  const Vector<double> exact =
      std::exp(-square(pi<double>()) / 40) * sample(problem.initial, nodes.points());
  EXPECT_LT(max_norm(solve(problem, nodes, 1.0, 1.0).values - exact), 0.01);
}

TEST(MethodOfLines, ResumesFromACheckpoint) {
  const auto c = standing_wave<double>(1, 1);
  const auto nodes = c.problem.domain.fill_count(40);
  const TemporaryFolder folder;
  const EvolutionOptions<double> options{.checkpoints = {folder.path() / "run", 2}};
  solve(wave_equation(c), nodes, 0.125, 0.5, options);
  EXPECT_EQ(solve(wave_equation(c), nodes, 0.125, 1.0, options).values,
            solve(wave_equation(c), nodes, 0.125, 1.0).values);
}

TEST(MethodOfLines, NamesWhatIsWrongWithAProblem) {
  const auto c = fisher_front<double>(1);
  const auto nodes = c.problem.domain.fill_count(40);
  const auto with = [&](const std::function<void(EvolutionProblem<double>&)>& change) {
    EvolutionProblem<double> problem = fisher_by_lines(c);
    change(problem);
    solve(problem, nodes, 0.5, 5.0);
  };
  EXPECT_ERROR(InvalidInput, "1 or 2", with([](auto& p) { p.order = 3; }));
  EXPECT_ERROR(InvalidInput, "rate of the equation", with([](auto& p) { p.rate = nullptr; }));
  EXPECT_ERROR(InvalidInput, "no initial rate", with([](auto& p) { p.initial_rate = p.initial; }));
  EXPECT_ERROR(InvalidInput, "has no condition", with([](auto& p) { p.boundary.clear(); }));
  EXPECT_ERROR(InvalidInput, "up to order 2",
               with([](auto& p) { p.operators[1] = Op::along(0, 4); }));
  EXPECT_ERROR(InvalidInput, "takes `dirichlet`",
               with([](auto& p) { p.boundary["ends"] = inflow<double>(0); }));
  EXPECT_ERROR(InvalidInput, "ill-posed", with([](auto& p) { p.operators[1] = -p.operators[1]; }));
  EXPECT_THROW(with([](auto& p) {
                 p.rate = [](X, double, Arguments d) { return d[1] / 100 + 9 * d[0] * d[0]; };
               }),
               NumericalFailure);
}

}  // namespace
}  // namespace radialis
