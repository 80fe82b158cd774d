// Whole cone runs beside the peer, single steps, and adaptation.

#include "problems/rotating_cone.hpp"
#include "radialis/pde/adaptivity.hpp"
#include "radialis/pde/transport_solver.hpp"
#include "suite.hpp"

namespace radialis::bench {
namespace {

template <Real T>
Trial cone_trial(const Machine& machine, int side, int size) {
  const auto ours = std::make_shared<Vector<T>>();
  const auto theirs = std::make_shared<Vector<double>>(side * side);
  const auto run = [=] {
    const RotatingCone<T> problem;
    const SemiLagrangian<T> scheme(thesis_grid<T>(side), problem.equation, {.neighbours = size});
    *ours = scheme.advance(sample(problem.initial, scheme.nodes()), T(1) / 100, problem.end_time);
  };
  return {.items = theirs->size(),
          .ours = run,
          .peer =
              [=] {
                return seconds_of([&] { machine.peer.rotating_cone(side, size, theirs->data()); });
              },
          .difference = [=] { return max_norm(ours->template cast<double>() - *theirs); }};
}

/// A step of an unsteady flow builds its stencils anew; one of a steady flow only applies them.
Trial step_trial(Index count, bool steady) {
  const auto nodes = jittered(2, count);
  const RotatingCone<double> problem;
  const Vector<double> u = sample(problem.initial, nodes);
  if (steady) {
    const auto weights = Stencils<double>(nodes).weights(jittered(2, count, 2));
    return {.items = nodes.size(), .ours = [=] { static_cast<void>(weights * u); }};
  }
  const SemiLagrangian<double> scheme(nodes, problem.equation, {.runge_kutta_order = 4});
  return {.items = nodes.size(), .ours = [=] { static_cast<void>(scheme.advance(u, 0.01, 0.01)); }};
}

/// Many steps of a steady flow by the stable scheme, beside the plain one on the same stencils.
Trial stable_trial(Index count, int steps) {
  const TransportProblem<double> problem{
      .domain = Domain<double>::ball(Point<double>::Zero(2), 1),
      .flow = rotation<double>(Point<double>::Zero(2), 1),
      .initial = [](const Point<double>& x) { return x[0] * x[0] * x[1]; }};
  const DomainNodes<double> nodes = problem.domain.fill_count(count);
  const double dt = 0.25;
  const auto space = solve(problem, nodes, dt, 0.0, {.estimate = false}).stencils.options();
  const SemiLagrangian<double> plain(nodes.points(), {.flow = problem.flow},
                                     {.kernel = space.kernel,
                                      .degree = space.degree,
                                      .neighbours = space.neighbours,
                                      .inside = [](const Point<double>& /*x*/) { return true; }});
  const auto ours = std::make_shared<Vector<double>>();
  const auto theirs = std::make_shared<Vector<double>>();
  return {
      .items = count * steps,
      .ours = [=] { *ours = solve(problem, nodes, dt, steps * dt, {.estimate = false}).values; },
      .peer =
          [=] {
            return seconds_of([&] { *theirs = plain.solve(problem.initial, dt, steps * dt); });
          },
      .difference = [=] { return max_norm(*ours - *theirs); }};
}

/// From a coarse grid to nodes that follow the rim of a disc.
Trial adaptation_trial() {
  const auto box = Box<double>::cube(2);
  const auto disc = [](const Point<double>& x) {
    return square(x[0] - 0.5) + square(x[1] - 0.5) < 0.1 ? 1.0 : 0.0;
  };
  const auto adapt = [=] { return adapt_to_function<double>(disc, jittered(2, 900), box); };
  return {.items = adapt().nodes.size(), .ours = adapt};
}

}  // namespace

void add_transport_cases(Suite& suite) {
  for (const auto& sizes : {std::pair(480, 20), std::pair(120, 160)}) {
    const int side = suite.quick ? sizes.first / 8 : sizes.first;
    suite.cases.push_back(
        {"cone", fmt::format("side {}, {} neighbours", side, sizes.second), 0, 4, 3, true,
         [=](const Machine& machine) { return cone_trial<double>(machine, side, sizes.second); }});
  }
  const int wide_side = suite.quick ? 30 : 150;
  suite.cases.push_back(
      {"wide-cone", fmt::format("side {}, quad", wide_side), 0, 1.0 / 7, 3, true,
       [=](const Machine& machine) { return cone_trial<Quad>(machine, wide_side, 20); }});
  suite.cases.push_back(
      {"wide-cone", fmt::format("side {}, 50 digits", wide_side), 0, 1.0 / 18, 3, true,
       [=](const Machine& machine) { return cone_trial<Mpfr>(machine, wide_side, 20); }});
  suite.cases.push_back({.group = "transport",
                         .name = "adaptation to a disc, all passes",
                         .prepare = [](const Machine&) { return adaptation_trial(); }});
  const auto steps = static_cast<int>(suite.scaled(2000));
  suite.cases.push_back({.group = "transport",
                         .name = "stable step of a steady flow, against the plain one",
                         .goal = 0.25,
                         .repeats = 3,
                         .prepare = [=](const Machine&) { return stable_trial(10'000, steps); }});
  const Index count = suite.scaled(100'000);
  for (const bool steady : {true, false}) {
    suite.cases.push_back(
        {.group = "transport",
         .name = steady ? "step of a steady flow" : "step of an unsteady flow, with RK4",
         .prepare = [=](const Machine&) { return step_trial(count, steady); }});
  }
}

}  // namespace radialis::bench
