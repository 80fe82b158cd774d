// Requests next to the thesis's own, on which its schemes must be right or speak up.

#include "problems/transport_cases.hpp"
#include "radialis/geometry/layout.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/pde/hermite_scheme.hpp"
#include "radialis/pde/local_scheme.hpp"
#include "radialis/pde/semi_lagrangian.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

using X = const Point<double>&;

const Box<double> kSquare = Box<double>::cube(2, -1, 1);

double bump(X x) {
  return std::exp(-60 * (square(x[0] - 0.4) + square(x[1])));
}

Flow<double> turn() {
  return rotation<double>(Point<double>::Zero(2), 2 * pi<double>());
}

/// Its warnings, and then its error if it stops.
std::string complaints_of(const std::function<void()>& run) {
  std::string failure;
  const std::string warnings = warnings_of([&] {
    try {
      run();
    } catch (const BlowUp& error) {
      failure = error.what();
    }
  });
  return warnings + failure;
}

TEST(Amplification, IsNamedForShortStepsAndNotForLongOnes) {
  const SemiLagrangian<double> scheme(
      jittered_nodes(kSquare, {100, 100}), {.flow = turn()},
      {.kernel = polyharmonic<double>(5), .degree = 4, .neighbours = 40});
  const auto complaints = [&](double dt) {
    return complaints_of([&] { static_cast<void>(scheme.solve(bump, dt, 10)); });
  };
  EXPECT_EQ(complaints(1.0 / 20), "");
  EXPECT_TRUE(contains(complaints(1.0 / 200), "amplifies"));
  EXPECT_TRUE(contains(complaints(1.0 / 1000), "TransportProblem"));
}

TEST(Amplification, NoRunOfTheDefaultsIsOffByAThirdInSilence) {
  for (const Layout layout : kLayouts) {
    const PointSet<double> nodes = place_nodes(Domain<double>::box(kSquare), 2500, layout).points();
    const SemiLagrangian<double> scheme(nodes, {.flow = turn()});
    for (const double dt : {0.01, 0.005, 0.002}) {
      double error = 0;
      const std::string complaints = complaints_of(
          [&] { error = max_norm(scheme.solve(bump, dt, 10) - sample(bump, nodes)); });
      EXPECT_TRUE(3 * error < 1 || !complaints.empty())
          << layout_name(layout) << " " << dt << " " << error;
    }
  }
}

TEST(Amplification, IsNotSeenInAJumpOrInAPeakThatLeaves) {
  const PointSet<double> nodes = jittered_nodes(kSquare, {50, 50});
  const auto disc = [](X x) { return bump(x) > 0.01 ? 1.0 : 0.0; };
  const SemiLagrangian<double> turning(nodes, {.flow = turn()});
  const SemiLagrangian<double> leaving(nodes, {.flow = uniform_flow(point({1.0, 0.2}))});
  EXPECT_EQ(complaints_of([&] {
              static_cast<void>(turning.solve(disc, 0.05, 2));
              static_cast<void>(leaving.solve(bump, 0.02, 2));
            }),
            "");
}

TEST(Amplification, IsNamedByTheHermiteScheme) {
  const HermiteScheme<double> scheme(Domain<double>::box(kSquare).fill_count(600).points(),
                                     {.flow = turn(), .diffusivity = 1e-6});
  EXPECT_TRUE(contains(complaints_of([&] { static_cast<void>(scheme.solve(bump, 0.002, 10)); }),
                       "TransportProblem"));
}

TEST(LocalSchemeDefaults, AreStableForShortSteps) {
  const auto puff = [](X x, double t) {
    const double width = 1.0 / 60 + 4e-3 * t;
    const double angle = 2 * pi<double>() * t;
    return std::exp(-(square(x[0] - 0.4 * std::cos(angle)) + square(x[1] - 0.4 * std::sin(angle))) /
                    width) /
           (60 * width);
  };
  for (const int seed : {1, 2, 3}) {
    const PointSet<double> nodes = Domain<double>::box(kSquare).fill_count(2500, {}, seed).points();
    const LocalScheme<double> scheme(nodes,
                                     {.flow = turn(), .diffusivity = 1e-3, .boundary = puff});
    EXPECT_EQ(complaints_of([&] {
                const Vector<double> u = scheme.solve(bump, 0.002, 5);
                EXPECT_LT(max_norm(u - sample([&](X x) { return puff(x, 5); }, nodes)),
                          u.maxCoeff() / 10);
              }),
              "");
  }
}

TEST(LocalSchemeDefaults, DoNotTakeAnotherDomainForItsBoundingBox) {
  for (const int d : {2, 3}) {
    const PointSet<double> ball =
        Domain<double>::ball(Point<double>::Zero(d), 1).fill_count(800).points();
    EXPECT_ERROR(InvalidInput, "on_boundary",
                 LocalScheme<double>(ball, {.flow = turn(), .diffusivity = 0.01}));
  }
  const PointSet<double> wedge =
      Domain<double>::polygon({{0, 0}, {1, 0}, {0, 1}}).fill_count(400).points();
  EXPECT_TRUE(contains(
      warnings_of([&] { LocalScheme<double>(wedge, {.flow = turn(), .diffusivity = 0.01}); }),
      "on_boundary"));
}

TEST(Departures, ThatRunAlongTheBoundaryStayInside) {
  const auto disc = Domain<double>::ball(Point<double>::Zero(2), 1);
  const PointSet<double> nodes = disc.fill_count(500).points();
  const SemiLagrangian<double> scheme(nodes, {.flow = turn()},
                                      {.inside = [&](X x) { return disc.contains(x); }});
  const auto plane = [](X x) { return 1 + x[0]; };
  EXPECT_LT(max_norm(scheme.solve(plane, 0.1, 1) - sample(plane, nodes)), 1e-12);
}

Point<double> shear(X x) {
  return point({x[1] * (1 - x[0] * x[0]), 0.0});
}

TEST(Flows, ThatAreFalselyCalledSteadyAreNoticed) {
  const PointSet<double> nodes = jittered_nodes(kSquare, {20, 20});
  const auto run = [&](bool steady) {
    // The product is an expression of a temporary.
    const auto velocity = [](X x, double t) { return std::cos(t) * shear(x); };
    return SemiLagrangian<double>(nodes, {.flow = {.velocity = velocity, .steady = steady}})
        .solve(bump, 0.25, 3);
  };
  EXPECT_TRUE(contains(warnings_of([&] { EXPECT_EQ(run(true), run(false)); }), "marked as steady"));
}

TEST(Flows, MayReturnSumsAndMultiplesOfTemporaries) {
  const VectorField<double> field = [](X x, double t) {
    return -(t * shear(x) + shear(x) / 2 - x) * 3;
  };
  const Point<double> x = point({0.5, 2.0});
  EXPECT_EQ(field(x, 4), point({-18.75, 6.0}));
}

TEST(Steps, DivideASpanFarFromZero) {
  const SemiLagrangian<double> scheme(jittered_nodes(kSquare, {8, 8}), {.flow = turn()});
  for (const double start : {10.0, 1e3, -1e5}) {
    int steps = 0;
    const auto count = [&](int /*step*/, double /*t*/, const Vector<double>& /*u*/) { ++steps; };
    static_cast<void>(scheme.solve(bump, 0.01, start + 0.03, start, count));
    EXPECT_EQ(steps, 3);
    EXPECT_ERROR(InvalidInput, "does not divide", scheme.solve(bump, 0.01, start + 0.035, start));
  }
}

}  // namespace
}  // namespace radialis
