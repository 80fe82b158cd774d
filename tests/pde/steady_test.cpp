#include "problems/elasticity.hpp"
#include "problems/steady_cases.hpp"
#include "radialis/geometry/layout.hpp"
#include "radialis/numeric/precision.hpp"
#include "radialis/pde/adaptive_solver.hpp"
#include "radialis/pde/eigenproblem.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

using Op = DifferentialOperator<double>;
using X = const Point<double>&;
constexpr std::array kLocalMethods{Method::kRbfFd, Method::kHermiteRbfFd, Method::kMls,
                                   Method::kGfdm};

template <Real T>
class Steady : public testing::Test {};
TYPED_TEST_SUITE(Steady, Scalars);

TYPED_TEST(Steady, ACubicOnAPlateWithAHoleKeepsAllButFiveDigits) {
  using T = TypeParam;
  using P = const Point<T>&;
  using D = DifferentialOperator<T>;
  const Function<T> u = [](P x) -> T {
    return x[0] * (square(x[0]) / 10 - square(x[1]) / 3) + T(7) / 10;
  };
  const auto slope = [](P x) {
    return point<T>({3 * square(x[0]) / 10 - square(x[1]) / 3, -2 * x[0] * x[1] / 3});
  };
  const Coefficient<T> k = [](P x) -> T { return 1 + x[0] / 10; };
  const BoundaryValueProblem<T> problem{
      D::identity() - (k * D::laplacian(2) + D::along(0) * (T(1) / 10)),
      [&](P x) -> T { return u(x) + k(x) * x[0] / 15 - slope(x)[0] / 10; },
      {{"wall", dirichlet<T>(u)},
       {"hole", robin<T>(2, 1, [&](P x, P n) -> T { return 2 * u(x) + slope(x).dot(n); })}}};
  const auto nodes = (Domain<T>::box(Box<T>::cube(2, -2, 2), {"wall"}) -
                      Domain<T>::ball(Point<T>::Zero(2), 1, "hole"))
                         .fill_count(200);
  const auto solution = solve(problem, nodes);
  EXPECT_LT(in_epsilons<T>(max_norm(solution.values() - sample(u, nodes.points()))), 1e5);
  EXPECT_LT(in_epsilons(*solution.estimate()), 1e6);
}

TYPED_TEST(Steady, NewtonReachesTheWorkingPrecision) {
  using T = TypeParam;
  using P = const Point<T>&;
  using D = DifferentialOperator<T>;
  const auto u = [](P x) -> T { return 1 + square(x[0]); };
  const NonlinearProblem<T> problem{
      {D::identity(), D::along(0), D::laplacian(1)},
      [&](P x, const Vector<T>& d) -> T {
        return d[0] * d[2] + square(d[1]) - 2 * u(x) - 4 * square(x[0]);
      },
      {{"left", dirichlet<T>(1)},
       {"right", [](P /*x*/, const T& v, const T& slope) -> T { return slope + v * v - 6; }}},
      1};
  const auto nodes = Domain<T>::box(Box<T>::cube(1)).fill_count(20);
  EXPECT_LT(in_epsilons<T>(max_norm(solve(problem, nodes).values() - sample(u, nodes.points()))),
            1e5);
}

TYPED_TEST(Steady, EigenvaluesOfTheSecondDifferenceAreExactAndDouble) {
  using T = TypeParam;
  const int n = 24;
  const auto nodes = place_nodes(Domain<T>::box(Box<T>::cube(1)).periodic({0}), n, Layout::kGrid);
  const auto found = eigenmodes<T>({-DifferentialOperator<T>::laplacian(1)}, nodes, 5,
                                   {.degree = 2, .neighbours = 3, .estimate = false});
  for (int k = 0; k < 5; ++k) {
    const int waves = (k + 1) / 2;
    const T exact = square<T>(2 * n * sin(pi<T>() * waves / n));
    EXPECT_LT(in_epsilons<T>((found.values[k] - exact) / (n * n)), 1e4) << k;
  }
}

TEST(FluxInSpace, IsAccurateOrWarnsForEveryLocalMethod) {
  const auto notched =
      held_cube<double>(3) -
      Domain<double>::box({point({0.5, 0.5, -1.0}), point({2.0, 2.0, 2.0})}, {"free"});
  int seed = 0;
  for (const auto& domain : {held_cube<double>(3), bitten_cube<double>(3), notched}) {
    const auto c = ripple_case(domain, -Op::laplacian(3));
    for (const Method method : kLocalMethods) {
      for (const Layout layout : {Layout::kFill, Layout::kHalton}) {
        const auto nodes = place_nodes(domain, 800, layout, ++seed);
        SCOPED_TRACE(fmt::format("{}, seed {}", method_name(method), seed));
        const auto u = solve(c.problem, nodes, {.method = method, .estimate = false}).values();
        if (c.error(u, nodes) < 0.02 * max_norm(u)) continue;
        // Next to a re-entrant edge, a least-squares method can still fail on uneven nodes.
        EXPECT_TRUE(layout != Layout::kFill && (method == Method::kMls || method == Method::kGfdm));
        EXPECT_TRUE(contains(warnings_of([&] { solve(c.problem, nodes, {.method = method}); }),
                             "estimated at"));
      }
    }
  }
}

TEST(FluxInSpace, TheCavityConvergesInStressToo) {
  const auto cavity = lame_cavity<double>();
  for (const Method method : {Method::kRbfFd, Method::kGfdm}) {
    std::vector<double> errors;
    for (const int count : {400, 1200}) {
      const auto nodes = cavity.domain.fill_count(count, cavity.grading);
      const auto stresses =
          ElasticSolution(cavity.equations, nodes, {.method = method, .estimate = false})
              .stress(nodes.points());
      errors.push_back(0);
      for (Index i = 0; i < count; ++i) {
        errors.back() =
            std::max(errors.back(), max_norm(stresses[i] - cavity.stress(nodes.points()[i])));
      }
    }
    EXPECT_GT(errors[0] / errors[1], std::cbrt(3)) << method_name(method);
  }
}

TEST(Estimate, FollowsTheErrorOfEveryMethodAndCanBeLeftOut) {
  const auto c = ripple_case(bitten_cube<double>(2), -Op::laplacian(2));
  const auto nodes = c.domain.fill_count(300);
  for (const Method method : kMethods) {
    const auto u = solve(c.problem, nodes, {.method = method});
    EXPECT_GT(5 * *u.estimate(), c.error(u.values(), nodes)) << method_name(method);
    EXPECT_LT(*u.estimate(), 20 * c.error(u.values(), nodes)) << method_name(method);
  }
  EXPECT_FALSE(solve(c.problem, nodes, {.estimate = false}).estimate());
}

TEST(Convection, ThinLayersLeaveNoOscillationButAWarning) {
  for (const int d : {1, 2}) {
    for (const Method method : kLocalMethods) {
      for (const double eps : {1e-3, 1e-8}) {
        auto c = boundary_layer<double>(d, eps);
        if (eps < 1e-3) c.problem.op = -c.problem.op;
        const auto nodes = c.domain.fill(0.04);
        const std::string warnings = warnings_of([&] {
          EXPECT_LT(c.error(solve(c.problem, nodes, {.method = method}).values(), nodes), 0.01)
              << d << " " << method_name(method);
        });
        EXPECT_TRUE(contains(warnings, "not resolved"));
      }
    }
  }
}

TEST(Convection, KeepsTheOrderOfASmoothSolution) {
  const auto c = ripple_case(Domain<double>::box(Box<double>::cube(2), {"fixed"}),
                             Op::directional(point({1.0, 0.4})) - 1e-6 * Op::laplacian(2), false);
  const auto error = [&](int count) {
    const auto nodes = c.domain.fill_count(count);
    return c.error(solve(c.problem, nodes).values(), nodes);
  };
  EXPECT_GT(error(500) / error(2000), 10);
}

TEST(Convection, AcrossClosedStreamlinesIsRightOrWarns) {
  for (const double eps : {1e-2, 1e-4, 1e-6, 1e-8}) {
    const auto c = recirculation(eps);
    const auto nodes = c.domain.fill_count(600);
    double error = 0;
    const std::string warnings =
        warnings_of([&] { error = c.error(solve(c.problem, nodes).values(), nodes); });
    EXPECT_EQ(warnings.empty(), error < 0.02) << eps;
  }
}

TEST(PureNeumann, TakesTheMeanOverTheDomainAndSaysSo) {
  // With a coefficient, on graded nodes, so that neither the nodal mean nor the operator's is 1/3.
  const Coefficient<double> a = [](X x) { return 1 + 3 * x[0]; };
  const BoundaryValueProblem<double> problem{
      a * Op::laplacian(2),
      [&](X x) { return 2 * a(x); },
      {{"all", neumann<double>([](X x, X n) { return 2 * x[0] * n[0]; })}}};
  const auto nodes = unit_cube<double>(2).fill_count(200, [](X x) { return 1 + x[0]; });
  const Vector<double> exact = sample([](X x) { return x[0] * x[0] - 1.0 / 3; }, nodes.points());
  for (const Method method : kMethods) {
    const auto u = solve(problem, nodes, {.method = method, .mean = 5});
    EXPECT_LT(max_norm(u.values() - exact - Vector<double>::Constant(200, 5)), 1e-6)
        << method_name(method);
    EXPECT_NEAR(u.evaluate({{0.5, 0.5}})[0], 5.25 - 1.0 / 3, 1e-6);
    EXPECT_NEAR(u.evaluate({{0.5, 0.5}}, Op::along(0))[0], 1, 1e-6);
  }
  EXPECT_TRUE(contains(warnings_of([&] { solve(problem, nodes); }), "mean 0"));
  EXPECT_EQ(warnings_of([&] { solve(problem, nodes, {.mean = 0}); }), "");
}

TEST(PureNeumann, SolvesOnAPeriodicBoxAndChecksTheBalance) {
  const auto nodes = unit_cube<double>(2).periodic({0, 1}).fill_count(900);
  const auto u = [](X x) { return std::sin(2 * pi<double>() * (x[0] + x[1])); };
  const auto with_surplus = [&](double surplus) {
    const auto f = [&](X x) { return 8 * square(pi<double>()) * (u(x) + surplus); };
    return solve<double>({-Op::laplacian(2), f}, nodes, {.mean = 0});
  };
  EXPECT_LT(max_norm(with_surplus(0).values() - sample(u, nodes.points())), 2e-3);
  EXPECT_TRUE(contains(warnings_of([&] { with_surplus(0.05); }), "balances"));
  EXPECT_ERROR(InvalidInput, "balances", with_surplus(1));
}

TEST(Newton, FindsEachOfBratusSolutionsOrSaysThatItFailed) {
  const auto nodes = unit_cube<double>(1).fill_count(200);
  // u(1/2) = 2 log cosh(theta / 4), where theta = sqrt(2 strength) cosh(theta / 4).
  for (const double theta : {2.0, 8.0}) {
    auto problem = bratu<double>(1, square(theta / std::cosh(theta / 4)) / 2);
    if (theta > 5) problem.guess = [](X x) { return 12 * x[0] * (1 - x[0]); };
    EXPECT_NEAR(solve(problem, nodes).evaluate({{0.5}})[0], 2 * std::log(std::cosh(theta / 4)),
                1e-5);
  }
  EXPECT_ERROR(NumericalFailure, "did not converge", solve(bratu<double>(1, 4), nodes));
}

TEST(Newton, DampsStepsThatWouldDivergeAndTakesEveryMethod) {
  const auto nodes = held_cube<double>(2).fill_count(250);
  for (const Method method : kMethods) {
    const Vector<double> u = solve(radiating_ripple<double>(2), nodes, {.method = method}).values();
    EXPECT_LT(max_norm(u - sample([](X x) { return ripple(x); }, nodes.points())), 5e-3)
        << method_name(method);
  }
  const NonlinearProblem<double> flat{
      {Op::identity(), Op::laplacian(2)},
      [](X /*x*/, const Vector<double>& d) { return d[1] - std::atan(d[0] - 1); },
      {{"fixed", neumann<double>(0)}, {"free", neumann<double>(0)}},
      10};
  EXPECT_NEAR(solve(flat, nodes).values().mean(), 1, 1e-9);
}

TEST(Eigenmodes, TakeAShiftAWeightAndNoFlux) {
  const auto nodes = unit_cube<double>(2).fill_count(900);
  const double unit = square(pi<double>());
  Eigenproblem<double> problem{-Op::laplacian(2), 1, {{"all", neumann<double>(0)}}};
  const auto lowest = eigenmodes(problem, nodes, 4);
  EXPECT_LT(max_norm(lowest.values - unit * point({0.0, 1.0, 1.0, 2.0})), 2e-3);
  EXPECT_LT(max_norm(lowest.modes.col(0) - Vector<double>::Ones(900)), 1e-8);
  const auto mode = [](X x) {
    return std::abs(std::cos(pi<double>() * x[0]) * std::cos(pi<double>() * x[1]));
  };
  EXPECT_LT(max_norm(lowest.modes.col(3).cwiseAbs() - sample(mode, nodes.points())), 5e-3);
  problem.weight = 2;
  problem.shift = 3.9 * unit;
  EXPECT_NEAR(eigenmodes(problem, nodes, 1).values[0] / unit, 4, 2e-3);
  problem.boundary["all"] = dirichlet<double>(1);
  EXPECT_ERROR(InvalidInput, "the data 0", eigenmodes(problem, nodes, 1));
  EXPECT_ERROR(InvalidInput, "ask for 1 to", eigenmodes(problem, nodes, 0));
}

TEST(Eigenmodes, MayBeComplex) {
  const auto nodes = unit_cube<double>(1).periodic({0}).fill_count(100);
  const auto found = eigenmodes<double>({3 * Op::along(0) - Op::laplacian(1)}, nodes, 3);
  const double k = 2 * pi<double>();
  EXPECT_LT(max_norm(found.values - point({0.0, k * k, k * k})), 1e-2);
  EXPECT_LT(max_norm(found.imaginary_parts.cwiseAbs() - point({0.0, 3 * k, 3 * k})), 1e-2);
}

TEST(AdaptiveSolve, ResolvesALayerInOneAndTwoDimensions) {
  for (const auto& [d, eps, tolerance] : {std::tuple{1, 1e-4, 1e-6}, {2, 0.01, 1e-3}}) {
    const auto c = boundary_layer<double>(d, eps);
    const auto [nodes, u, rounds] = solve_to_tolerance(c.problem, c.domain, tolerance);
    EXPECT_LE(*u.estimate(), tolerance);
    EXPECT_LT(c.error(u.values(), nodes), 2 * tolerance);
    EXPECT_LT(nodes.size(), d == 1 ? 2000 : 10'000);
  }
}

TEST(AdaptiveSolve, SaysWhyItStopsShort) {
  const auto c = l_shape<double>();
  EXPECT_TRUE(contains(
      warnings_of([&] { solve_to_tolerance(c.problem, c.domain, 1e-9, {.most_nodes = 1000}); }),
      "raise `most_nodes`"));
  const auto line =
      dirichlet_case<double>(unit_cube<double>(1), Op::laplacian(1), [](X x) { return x[0]; });
  EXPECT_TRUE(contains(warnings_of([&] { solve_to_tolerance(line.problem, line.domain, 1e-30); }),
                       "rounding"));
  EXPECT_ERROR(InvalidInput, "positive", solve_to_tolerance(c.problem, c.domain, 0.0));
}

}  // namespace
}  // namespace radialis
