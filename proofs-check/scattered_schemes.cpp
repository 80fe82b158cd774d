#include "scattered_schemes.hpp"

#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/kernels/kernel_spec.hpp"
#include "radialis/numeric/random.hpp"
#include "radialis/pde/transport_solver.hpp"

namespace radialis::certify::proofs {
namespace {

constexpr int kScatteredNodes = 100;

ExactPoint random_point(Random& random) {
  constexpr int kUnits = 100'000;
  return {Rational(random.below(kUnits + 1)) / kUnits, Rational(random.below(kUnits + 1)) / kUnits};
}

}  // namespace

ScatteredCase stream_in_loose_nodes(int seed) {
  const auto upstream = [](const ExactPoint& x) {
    return Departure::exactly({x[0] - Rational(2) / 100, x[1] - Rational(1) / 100});
  };
  ScatteredCase c{fmt::format("loose-{}", seed),
                  fmt::format("on {} random nodes of the unit square (seed {}), for a shift by "
                              "(0.02, 0.01)",
                              kScatteredNodes, seed),
                  false,
                  {.departure = upstream}};
  Random random(seed);
  while (c.scheme.nodes.size() < kScatteredNodes) c.scheme.nodes.push_back(random_point(random));
  return c;
}

ScatteredCase stream_in_square(int seed) {
  constexpr int kPerSide = 8;
  constexpr int kInner = kScatteredNodes - 4 * kPerSide;
  ScatteredCase c{
      fmt::format("square-{}", seed),
      fmt::format("on {} random nodes of the unit square (seed {}) and {} of each side, "
                  "for a shift by (0.02, 0.01)",
                  kInner, seed, kPerSide),
      true, stream_in_loose_nodes(seed).scheme};
  c.scheme.nodes.resize(kInner);
  Random random(seed + 10);
  for (int side = 0; side < 4; ++side) {
    for (int k = 0; k < kPerSide; ++k) {
      const Rational t = (k + Rational(400 + random.below(201)) / 1000) / kPerSide;
      c.scheme.nodes.push_back(side < 2 ? ExactPoint{side, t} : ExactPoint{t, side - 2});
    }
  }
  return c;
}

ScatteredCase rotation_in_disc(int seed) {
  ScatteredCase c{fmt::format("disc-{}", seed),
                  fmt::format("on {} random nodes of the unit disc (seed {}) and {} of its circle, "
                              "for 1/{} of a turn",
                              kScatteredNodes - kCircleNodes, seed, kCircleNodes, kStepsPerTurn),
                  true,
                  {.departure = rotation_departures({0, 0}, Rational(1) / kStepsPerTurn)}};
  ExactNodes& nodes = c.scheme.nodes;
  Random random(seed);
  while (nodes.size() < kScatteredNodes - kCircleNodes) {
    const ExactPoint x = random_point(random);
    const ExactPoint y{2 * x[0] - 1, 2 * x[1] - 1};
    if (squared_distance(y, {0, 0}) < 1) nodes.push_back(y);
  }
  // Rational points of the circle, from the tangents of half their angles. Even ones would tie.
  for (int k = 0; k < kCircleNodes; ++k) {
    const Rational place = k + Rational(400 + random.below(201)) / 1000;
    const Ball half = Ball::pi() * (place / kCircleNodes);
    const Rational t =
        parse_rational(decimal_text((sin(half) / cos(half)).lower(), 5, Rounding::kNearest));
    nodes.push_back({(1 - t * t) / (1 + t * t), 2 * t / (1 + t * t)});
  }
  c.scheme.inside = [](const Departure& /*y*/) { return true; };  // A rotation keeps the disc.
  return c;
}

SteadyScheme with_stable_stencils(SteadyScheme scheme) {
  using radialis::detail::StencilUse;
  const int d = dimension_of(scheme.nodes);
  const StencilOptions<double> stencils =
      radialis::detail::LocalSpace<double>{.use = StencilUse::kTransport,
                                           .degree = transport_degree(d, false)}
          .stencils(d, std::ssize(scheme.nodes));
  scheme.kernel = kernel_spec(stencils.kernel);
  scheme.degree = stencils.degree;
  scheme.neighbours = stencils.neighbours;
  return scheme;
}

}  // namespace radialis::certify::proofs
