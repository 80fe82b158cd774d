#include "problems/transport_cases.hpp"
#include "radialis/approximation/nodal_quadrature.hpp"
#include "radialis/geometry/layout.hpp"
#include "radialis/io/files.hpp"
#include "radialis/numeric/threads.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

using X = const Point<double>&;
constexpr std::array kEvenLayouts{Layout::kFill, Layout::kJittered, Layout::kHalton, Layout::kGrid};

Domain<double> sided_box(int dimension) {
  return Domain<double>::box(Box<double>::cube(dimension), {"sides"});
}

template <Real T>
class StableTransport : public testing::Test {};
TYPED_TEST_SUITE(StableTransport, Scalars);

TYPED_TEST(StableTransport, IsExactForAMovingSpreadingQuadratic) {
  using T = TypeParam;
  using P = const Point<T>&;
  // Along a trajectory it is linear in time, and so every step is exact.
  const auto u = [](P x, const T& t) -> T {
    return square<T>(x[0] - t) + (x[0] - t) * (x[1] + t / 2) + t * T(7) / 10;
  };
  const auto flux = [](P x, P n, const T& t) -> T {
    const Point<T> slope = point<T>({2 * (x[0] - t) + x[1] + t / 2, x[0] - t});
    return n[0] * (2 * slope[0] + slope[1] / 2) / 10 + n[1] * (slope[0] / 2 + slope[1]) / 10;
  };
  const TransportProblem<T> problem{
      .domain = Domain<T>::box(Box<T>::cube(2), {"in", "out", "out", "in"}),
      .flow = uniform_flow(point<T>({1, T(-1) / 2})),
      .diffusivity = Matrix<T>{{T(2) / 10, T(1) / 20}, {T(1) / 20, T(1) / 10}},
      .source = T(2) / 10,
      .initial = [&](P x) { return u(x, 0); },
      .boundary = {{"in", dirichlet<T>(u)}, {"out", diffusive_flux<T>(flux)}}};
  const auto nodes = problem.domain.fill_count(50);
  const auto solution =
      solve(problem, nodes, T(1) / 10, T(3) / 10, {.degree = 2, .estimate = false});
  const Vector<T> exact = sample([&](P x) { return u(x, T(3) / 10); }, nodes.points());
  // In `double` each step iterates to a residual of 1e-12.
  EXPECT_LT(in_epsilons<T>(max_norm(solution.values - exact)), 1e5);
}

TEST(StableScheme, NoiseDoesNotGrowForAnyStepOrLayout) {
  for (const Layout layout : kEvenLayouts) {
    for (const int steps : {30, 1500, 6000}) {
      auto c = turning_bump<double>(15);
      Random random(7);
      c.problem.initial = [&](X /*x*/) { return random.uniform<double>(-1, 1); };
      std::vector<double> norms;
      const auto observer = [&](int step, double /*t*/, const NodalField<double>& u) {
        if (step % (steps / 2) == 0) norms.push_back(u.values.norm());
      };
      solve(c.problem, place_nodes(c.problem.domain, 900, layout, 3), 15.0 / steps, 15.0,
            {.estimate = false, .observer = observer});
      EXPECT_LT(norms[1], norms[0]) << layout_name(layout) << " " << steps;
    }
  }
}

TEST(StableScheme, EveryConditionConvergesInEveryDimension) {
  for (const int d : {1, 2, 3}) {
    for (const Wall wall : {Wall::kInflow, Wall::kDirichlet, Wall::kNeumann, Wall::kRobin}) {
      const auto c =
          passing_wave<double>(sided_box(d), wall == Wall::kInflow ? 0 : 0.05, wall, 0.25);
      const auto error = [&](int side) {
        const auto nodes = c.problem.domain.fill(1.0 / side);
        const int steps = side * side / 2;
        return c.error(solve(c.problem, nodes, 0.25 / steps, 0.25, {.estimate = false}).values,
                       nodes);
      };
      const int side = d == 1 ? 30 : d == 2 ? 12 : 6;
      EXPECT_GT(error(side) / error(2 * side), 5) << d << " " << static_cast<int>(wall);
    }
  }
}

TEST(StableScheme, IsOfSecondOrderInTimeWithANonlinearSource) {
  const auto c = fisher_front<double>(1);
  const auto nodes = c.problem.domain.fill_count(200);
  const auto error = [&](int steps) {
    return c.error(solve(c.problem, nodes, 1.0 / steps, 1.0, {.estimate = false}).values, nodes);
  };
  EXPECT_NEAR(std::log2(error(100) / error(200)), 2, 0.1);
}

TEST(StableScheme, TakesADiffusivityThatVaries) {
  // (x^2 u_x)_x = 6 x^2 for u = x^2.
  const auto u = [](X x, double t) { return std::exp(6 * t) * x[0] * x[0]; };
  const TransportProblem<double> problem{
      .domain = Domain<double>::box(Box<double>::cube(2, 1, 2), {"sides"}),
      .diffusivity = [](X x) { return x[0] * x[0]; },
      .initial = [&](X x) { return u(x, 0); },
      .boundary = {{"sides", dirichlet<double>(u)}}};
  const auto nodes = problem.domain.fill_count(300);
  const auto solution = solve(problem, nodes, 1e-3, 0.1);
  EXPECT_LT(max_norm(solution.values - sample([&](X x) { return u(x, 0.1); }, nodes.points())),
            1e-4);
}

TEST(StableScheme, RunsInFourDimensions) {
  const auto c = ornstein_uhlenbeck<double>(4);
  const auto nodes = c.problem.domain.fill_count(5000);
  const auto u = solve(c.problem, nodes, 0.05, 0.5, {.degree = 2, .estimate = false});
  EXPECT_LT(c.error(u.values, nodes), 0.1 * u.maximum);
}

TEST(StableScheme, TheLimiterAndTheMassHoldAloneAndTogether) {
  auto c = turning_bump<double>(1);
  c.problem.initial = [](X x) { return std::hypot(x[0] - 0.3, x[1]) < 0.25 ? 1.0 : 0.0; };
  const auto nodes = c.problem.domain.fill_count(1500);
  const Vector<double> w = quadrature_weights(c.problem.domain, nodes);
  const double mass = w.dot(sample(c.problem.initial, nodes.points()));
  for (const bool limits : {false, true}) {
    for (const bool conserve : {false, true}) {
      const auto u = solve(c.problem, nodes, 0.02, 1.0,
                           {.limiter = limits ? Limiter::kStencil : Limiter::kNone,
                            .conserve = conserve,
                            .estimate = false});
      EXPECT_EQ(u.minimum >= 0 && u.maximum <= 1, limits);
      EXPECT_EQ(std::abs(w.dot(u.values) / mass - 1) < 1e-13, conserve);
    }
  }
}

TEST(StableScheme, WarnsIfTheEquationDoesNotKeepTheMass) {
  auto c = turning_bump<double>(1, 20);
  c.problem.flow = {.velocity = [](X x, double /*t*/) -> Point<double> { return -x; }};
  EXPECT_TRUE(contains(warnings_of([&] {
                         solve(c.problem, c.problem.domain.fill_count(600), 0.05, 0.3,
                               {.conserve = true, .estimate = false});
                       }),
                       "does not conserve"));
}

TEST(StableScheme, TheEstimateSeesWhatBothSolvesDampAway) {
  for (const int steps : {5, 50, 500}) {
    const auto c = turning_bump<double>(1, 400);
    const auto nodes = c.problem.domain.fill_count(3000);
    const std::string warnings = warnings_of([&] {
      const auto u = solve(c.problem, nodes, 1.0 / steps, 1.0);
      EXPECT_GT(5 * *u.estimate, c.error(u.values, nodes)) << steps;
    });
    EXPECT_TRUE(contains(warnings, "not resolved")) << steps;
  }
}

TEST(StableScheme, IsStableWithANodeOnAStagnationPoint) {
  const auto c = flow_past_cylinder<double>(100);
  const auto nodes = c.problem.domain.fill_count(1000);
  const Point<double> front = point({-1.0, 0.0});
  ASSERT_LT((nodes.points().coordinates().colwise() - front).colwise().norm().minCoeff(), 1e-9);
  EXPECT_LT(c.error(solve(c.problem, nodes, 0.02, 100.0, {.estimate = false}).values, nodes), 0.02);
}

TEST(StableScheme, AChannelNeedsOnlyItsInletWhateverTheDiffusivity) {
  for (const double slant : {0.0, 0.5, 2.0}) {
    for (const double eps : {0.0, 1e-9}) {
      const auto u = [](X x, double t) { return std::sin(8 * (x[0] - t)); };
      TransportCase<double> c(
          {.domain = Domain<double>::polygon({{0, 0}, {1, slant}, {1, slant + 0.5}, {0, 0.5}},
                                             {"wall", "outlet", "wall", "inlet"}),
           .flow = uniform_flow(point({1.0, slant})),
           .diffusivity = eps,
           .boundary = {{"inlet", inflow<double>(u)}}},
          u, 2);
      if (eps > 0)
        c.problem.boundary.insert({{"wall", dirichlet<double>(u)}, {"outlet", neumann<double>(0)}});
      const auto nodes = c.problem.domain.fill_count(500);
      for (const double dt : {0.01, 0.2}) {
        EXPECT_LT(c.error(solve(c.problem, nodes, dt, 2.0, {.estimate = false}).values, nodes),
                  2e-3)
            << slant << " " << eps << " " << dt;
      }
    }
  }
}

TEST(StableScheme, IsStableWhereTheFlowEntersAtACornerInSpace) {
  const auto c = passing_wave<double>(sided_box(3), 0, Wall::kInflow, 2);
  for (const auto& [seed, steps] : {std::pair{102, 20}, {105, 20}, {108, 60}}) {
    const auto nodes = c.problem.domain.fill_count(1500, {}, seed);
    EXPECT_LT(c.error(solve(c.problem, nodes, 2.0 / steps, 2.0, {.estimate = false}).values, nodes),
              5e-3)
        << seed;
  }
}

TEST(StableScheme, DropsNoFluxAtAnOutletWithAThinLayer) {
  const auto late = [](X /*x*/, double t) { return t < 0.2 ? 0.0 : 1.0; };
  for (const TransportCondition<double>& outlet :
       {diffusive_flux<double>(late), TransportCondition(neumann<double>(1e3))}) {
    const TransportProblem<double> problem{
        .domain = Domain<double>::box(Box<double>::cube(1)),
        .flow = uniform_flow<double>(Point<double>::Ones(1)),
        .diffusivity = 1e-3,
        .initial = [](X /*x*/) { return 0.0; },
        .boundary = {{"left", dirichlet<double>(0)}, {"right", outlet}}};
    EXPECT_TRUE(
        contains(warnings_of([&] {
                   EXPECT_GT(solve(problem, problem.domain.fill_count(50), 0.01, 1.0).maximum, 0.5);
                 }),
                 "not resolved"));
  }
}

TEST(StableScheme, WarnsOfWhatBothSolvesWouldGetWrong) {
  const auto warnings = [](const Domain<double>& domain, const Diffusivity<double>& k,
                           const TransportSource<double>& f = {}) {
    const TransportProblem<double> problem{
        domain, {}, k, f, [](X /*x*/) { return 0.0; }, {{"sides", neumann<double>(0)}}};
    return warnings_of([&] { solve(problem, domain.fill_count(600), 1.0, 10.0); });
  };
  const auto box = sided_box(2);
  EXPECT_TRUE(
      contains(warnings(box, [](X x) { return x[0] < 0.5 ? 1.0 : 2.0; }), "diffusivity jumps"));
  EXPECT_EQ(warnings(box, [](X x) { return std::exp(3 * x[0]); }), "");
  for (const double gap : {0.002, 0.02, 0.1}) {
    const auto slit = Domain<double>::box({point({0.5, -1.0}), point({0.5 + gap, 0.7})}, {"sides"});
    EXPECT_TRUE(contains(warnings(box - slit, 1), "across the gap")) << gap;
  }
  const auto corner = Domain<double>::box(Box<double>::cube(2, 0.5, 2), {"sides"});
  EXPECT_EQ(warnings(box - corner - Domain<double>::ball(point({0.25, 0.25}), 0.07, "sides"), 1),
            "");
  EXPECT_FALSE(
      contains(warnings(box - Domain<double>::ball(point({0.5, 0.5}), 0.01, "sides"), 1), "gap"));
  const auto daily = [](X /*x*/, double t) { return std::cos(2 * pi<double>() * t); };
  EXPECT_TRUE(contains(warnings(box, 1, daily), "shorter steps"));
}

TransportCase<double> spreading_puff(int dimension) {
  const auto exact = [](X x, double t) {
    const double width = 1e-3 + 4e-4 * t;
    Point<double> offset = x.array() - 0.5;
    offset[0] += 0.25 - t;
    return std::exp(-offset.squaredNorm() / width) * std::pow(1e-3 / width, x.size() / 2.0);
  };
  return {{.domain = sided_box(dimension),
           .flow = uniform_flow<double>(Point<double>::Unit(dimension, 0)),
           .diffusivity = 1e-4,
           .boundary = {{"sides", inflow<double>(0)}}},
          exact,
          0.5};
}

TEST(AdaptiveTransport, BeatsAsManyEvenNodesWithDiffusion) {
  for (const int d : {1, 2}) {
    const auto c = spreading_puff(d);
    const auto u = solve(c.problem, c.problem.domain.fill(0.05), 0.025, 0.5,
                         {.adaptation = NodeAdaptation<double>(), .estimate = d == 1});
    const double error = c.error(u.values, classify_nodes(c.problem.domain, u.nodes()));
    const auto even = c.problem.domain.fill_count(u.nodes().size());
    const auto plain = solve(c.problem, even, 0.025, 0.5, {.estimate = false});
    EXPECT_LT(error, 0.01) << d;
    EXPECT_LT(3 * error, c.error(plain.values, even)) << d;
    EXPECT_GT(5 * u.estimate.value_or(1), error);
  }
}

TEST(AdaptiveTransport, KeepsTheMassAndTheBoundsOnNewNodes) {
  const auto c = spreading_puff(1);
  const auto u = solve(c.problem, c.problem.domain.fill(0.05), 0.025, 0.5,
                       {.limiter = Limiter::kStencil,
                        .conserve = true,
                        .adaptation = NodeAdaptation<double>(),
                        .estimate = false});
  const auto nodes = classify_nodes(c.problem.domain, u.nodes());
  EXPECT_NEAR(quadrature_weights(c.problem.domain, nodes).dot(u.values),
              std::sqrt(1e-3 * pi<double>()), 1e-6);
  EXPECT_GE(u.minimum, 0);
  EXPECT_LE(u.maximum, 1);
}

TEST(StableScheme, ResumesFromACheckpoint) {
  const auto c = spreading_puff(1);
  const auto nodes = c.problem.domain.fill_count(80);
  for (const bool adapts : {false, true}) {
    const TemporaryFolder folder;
    TransportOptions<double> options;
    if (adapts) options.adaptation.emplace();
    const auto whole = solve(c.problem, nodes, 0.025, 0.5, options);
    options.checkpoints = {folder.path() / "run", 3};
    options.observer = [](int step, double /*t*/, const NodalField<double>& /*u*/) {
      if (step == 11) throw std::runtime_error("killed");
    };
    EXPECT_THROW(solve(c.problem, nodes, 0.025, 0.5, options), std::runtime_error);
    int taken = 0;
    options.observer = [&](int /*step*/, double /*t*/, const NodalField<double>& /*u*/) {
      ++taken;
    };
    const auto resumed = solve(c.problem, nodes, 0.025, 0.5, options);
    EXPECT_EQ(taken, 11);
    EXPECT_EQ(resumed.values, whole.values);
    EXPECT_EQ(resumed.maximum, whole.maximum);
    EXPECT_EQ(resumed.estimate, whole.estimate);
    TransportProblem<double> other = c.problem;
    other.diffusivity = 1;
    EXPECT_ERROR(InvalidInput, "checkpoint", solve(other, nodes, 0.025, 0.5, options));
  }
}

TEST(StableScheme, DoesNotDependOnTheThreads) {
  const auto c = passing_wave<double>(sided_box(2), 0.01, Wall::kRobin, 0.1);
  const auto nodes = c.problem.domain.fill_count(6000);
  const int threads = thread_count();
  std::vector<Vector<double>> results;
  for (const int count : {1, 3}) {
    set_thread_count(count);
    results.push_back(solve(c.problem, nodes, 0.02, 0.1, {.estimate = false}).values);
  }
  set_thread_count(threads);
  EXPECT_EQ(results[0], results[1]);
}

TEST(StableScheme, NamesWhatIsWrongWithAProblem) {
  const auto c = passing_wave<double>(sided_box(2), 0.01, Wall::kDirichlet, 1);
  const auto nodes = c.problem.domain.fill_count(200);
  const auto with = [&](const std::function<void(TransportProblem<double>&)>& change) {
    TransportProblem<double> problem = c.problem;
    change(problem);
    solve(problem, nodes, 0.5, 1.0);
  };
  const double nan = std::nan("");
  EXPECT_ERROR(InvalidInput, "'sides' has no condition", with([](auto& p) { p.boundary.clear(); }));
  EXPECT_ERROR(InvalidInput, "the boundaries are: sides",
               with([](auto& p) { p.boundary["wall"] = neumann<double>(0); }));
  EXPECT_ERROR(InvalidInput, "the flow enters", with([](auto& p) {
                 p.boundary.clear();
                 p.diffusivity = {};
               }));
  EXPECT_ERROR(InvalidInput, "0 or positive", with([](auto& p) { p.diffusivity = -1; }));
  EXPECT_ERROR(InvalidInput, "symmetric", with([](auto& p) {
                 p.diffusivity = Matrix<double>{{1, 1}, {0, 1}};
               }));
  EXPECT_ERROR(InvalidInput, "initial function", with([](auto& p) { p.initial = nullptr; }));
  EXPECT_ERROR(InvalidInput, "boundary value",
               with([&](auto& p) { p.boundary["sides"] = dirichlet<double>(nan); }));
  EXPECT_ERROR(NumericalFailure, "the source is", with([&](auto& p) { p.source = nan; }));
  EXPECT_ERROR(InvalidInput, "periodic axes",
               with([](auto& p) { p.domain = p.domain.periodic({0}); }));
  EXPECT_ERROR(InvalidInput, "outside the domain", with([](auto& p) {
                 p.domain = Domain<double>::ball(point({0.5, 0.5}), 0.5, "sides");
               }));
  EXPECT_ERROR(InvalidInput, "does not divide", solve(c.problem, nodes, 0.3, 1.0));
}

}  // namespace
}  // namespace radialis
