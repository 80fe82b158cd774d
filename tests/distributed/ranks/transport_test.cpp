#include "radialis/distributed/semi_lagrangian.hpp"
#include "support.hpp"

namespace radialis::distributed {
namespace {

/// Takes four steps on the ranks and in the serial library, and expects the same bits.
Solution expect_serial_transport(const PointSet<double>& whole, const Advection<double>& equation,
                                 const SemiLagrangianOptions<double>& options, double dt) {
  const Nodes nodes(share_of(whole));
  const Vector<double> serial =
      radialis::SemiLagrangian<double>(whole, equation, options).solve(ripple, dt, 1 + 4 * dt, 1);
  Solution solution = SemiLagrangian(nodes, equation, options).solve(ripple, dt, 1 + 4 * dt, 1);
  const double gap = gap_to_serial(nodes, solution.values, serial);
  EXPECT_EQ(gap, 0);
  return solution;
}

Flow<double> drift(const Point<double>& velocity) {
  return {.velocity = [velocity](auto&&...) { return velocity; }, .steady = true};
}

TEST(TransportOnRanks, AgreesWithSerialAndHoldsAThinHalo) {
  const Solution solution = expect_serial_transport(
      jittered_square(80), {.flow = unit_turn(), .forcing = moving_ripple, .inflow = moving_ripple},
      {.kernel = polyharmonic<double>(3), .degree = 2}, 1.0 / 256);
  EXPECT_EQ(solution.halo > 0, rank_count() > 1);
  EXPECT_LT(solution.halo, 80 * 80 / 8);
}

TEST(TransportOnRanks, BreaksTiesAsSerial) {
  // Every departure point is the centre of a cell, and its stencil takes 2 of 8 equidistant nodes.
  const auto grid = grid_nodes(Box<double>::cube(2), {33, 33});
  expect_serial_transport(grid, {.flow = drift(point({1.0, 1.0}))}, {.neighbours = 6}, 1.0 / 64);
}

TEST(TransportOnRanks, FindsDepartureStencilsFarInsideOtherRanks) {
  expect_serial_transport(jittered_square(40), {.flow = unit_turn()}, {}, 0.375);
}

TEST(TransportOnRanks, GrowsItsHaloFromFineNodesIntoCoarseOnes) {
  const auto cluster = halton_nodes(Box<double>::cube(2, 0.101, 0.121), 900);
  const Solution solution =
      expect_serial_transport(jittered_square(15).joined(cluster), {.flow = unit_turn()},
                              {.kernel = polyharmonic<double>(1), .neighbours = 12}, 0.25);
  if (rank_count() > 1) {
    EXPECT_GT(solution.halo_growths, 0);
  }
}

TEST(TransportOnRanks, GrowsStencilsThatAreNotUnisolventAsSerial) {
  // The nodes lie on four lines, so far apart that a stencil must grow long to leave its own.
  const auto lines = grid_nodes(Box<double>::cube(2), {4, 150});
  const std::string warnings = warnings_of([&] {
    expect_serial_transport(lines, {.flow = drift(point({0.1, 1.0}))}, {.neighbours = 8}, 1.0 / 64);
  });
  EXPECT_TRUE(contains(warnings, "and grew"));
}

TEST(TransportOnRanks, AgreesWithBothLimitersInAnUnsteadyFlow) {
  const Flow<double> swirl{.velocity = [](const Point<double>& x, const double& t) {
    return point({cos(t) * sin(3 * x[1]), t * cos(2 * x[0])});
  }};
  for (const Limiter limiter : {Limiter::kStencil, Limiter::kNearest}) {
    expect_serial_transport(jittered_square(25), {.flow = swirl, .inflow = moving_ripple},
                            {.runge_kutta_order = 2, .limiter = limiter}, 1.0 / 32);
  }
}

TEST(TransportOnRanks, AgreesOnRandomNodesInOneToFourDimensions) {
  for (int d = 1; d <= 4; ++d) {
    const auto whole = random_nodes(Box<double>::cube(d), 200 * d * d, d);
    expect_serial_transport(whole, {.flow = drift(Point<double>::LinSpaced(d, -1, 0.5))},
                            {.kernel = polyharmonic<double>(1), .degree = 1, .neighbours = 6 * d},
                            1.0 / 16);
  }
}

TEST(TransportOnRanks, WorksWithFewerNodesThanRanks) {
  expect_serial_transport({{0.0}, {1.0}}, {.flow = drift(point({1.0}))}, {.neighbours = 2}, 0.125);
}

TEST(TransportOnRanks, StopsAllRanksAtTheSerialStepOfABlowUp) {
  const auto whole = jittered_square(20);
  const Advection<double> equation{.flow = drift(point({1.0, 0.0}))};
  const SemiLagrangianOptions<double> extrapolating{
      .degree = 3, .neighbours = 16, .inside = [](auto&&) { return true; }};
  const auto failed_step = [](const std::function<void()>& work) {
    try {
      warnings_of(work);
    } catch (const BlowUp& error) {
      return error.step();
    }
    return 0;
  };
  const int serial = failed_step([&] {
    std::ignore =
        radialis::SemiLagrangian<double>(whole, equation, extrapolating).solve(ripple, 0.1, 10);
  });
  EXPECT_GT(serial, 1);
  const SemiLagrangian scheme(Nodes(share_of(whole)), equation, extrapolating);
  EXPECT_EQ(failed_step([&] { std::ignore = scheme.solve(ripple, 0.1, 10); }), serial);
}

TEST(TransportOnRanks, RefusesBadInputOnEveryRank) {
  const Nodes nodes(share_of(jittered_square(5)));
  const Advection<double> equation{.flow = unit_turn()};
  EXPECT_ERROR(InvalidInput, "global interpolant",
               SemiLagrangian(nodes, equation, {.neighbours = kGlobal}));
  EXPECT_ERROR(InvalidInput, "there are only 25",
               SemiLagrangian(nodes, equation, {.neighbours = 26}));
  const Vector<double> u = Vector<double>::Zero(nodes.own().size() + (rank() == 0 ? 1 : 0));
  EXPECT_ERROR(InvalidInput, "nodes of rank 0", SemiLagrangian(nodes, equation).advance(u, 1, 1));

  const Nodes line(grid_share(Box<double>::cube(2), {60, 1}));
  EXPECT_ERROR(NotUnisolvent, "in the stencil of 60 nodes",
               SemiLagrangian(line, {.flow = drift(point({1.0, 0.0}))}).solve(ripple, 0.1, 0.1));
}

}  // namespace
}  // namespace radialis::distributed
