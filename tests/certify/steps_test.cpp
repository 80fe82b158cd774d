#include "fixtures.hpp"
#include "radialis/certify/closed_forms.hpp"
#include "radialis/certify/norm_bound.hpp"
#include "radialis/certify/stability.hpp"
#include "radialis/pde/transport_solver.hpp"
#include "scattered_schemes.hpp"

namespace radialis::certify {
namespace {

SteadyStep step_of(const RationalMatrix& s) {
  return SteadyStep::of_matrix(enclose(s));
}

/// `S^steps u`, exactly.
RationalMatrix power_times(const RationalMatrix& s, RationalMatrix u, int steps) {
  for (int k = 0; k < steps; ++k) u = s * u;
  return u;
}

TEST(SteadySteps, ContainTheExactIteratesAtAnyPrecision) {
  Random random(1);
  for (const int bits : {20, 64, 100, 256}) {
    const ScopedBits scope(bits);
    const int n = 2 + static_cast<int>(random.below(8));
    const RationalMatrix s = random_fractions(n, n, random);
    const RationalMatrix g = random_fractions(n, 1, random);
    RationalMatrix exact = random_fractions(n, 1, random);
    const std::vector<Ball> start = enclose(exact).entries();
    SteadyStep step = step_of(s);
    for (int i = 0; i < n; ++i) step.rows[i].source = g(i, 0);
    for (int k = 0; k < 12; ++k) {
      exact = s * exact;
      for (int i = 0; i < n; ++i) exact(i, 0) += g(i, 0);
    }
    for (const std::optional<Rational>& norm : {std::optional<Rational>(), bound_norm(step)}) {
      const std::vector<Ball> u = advance(step, start, 12, {}, norm);
      for (int i = 0; i < n; ++i) {
        EXPECT_TRUE(u[i].contains(exact(i, 0))) << bits << " bits: " << u[i].text();
        EXPECT_GT(u[i].accurate_bits(), bits - 40) << bits;
      }
    }
  }
}

TEST(SteadySteps, CarryWideValuesAndWeightsToTheirExtremes) {
  // With positive entries, the extremes are those of the ends.
  const RationalMatrix low{{0.5_q, 0.25_q}, {0.125_q, 1}}, high{{0.51_q, 0.26_q}, {0.13_q, 1.01_q}};
  const SteadyStep step = SteadyStep::of_matrix(
      BallMatrix(2, 2, [&](int i, int j) { return hull(low(i, j), high(i, j)); }));
  for (const std::optional<Rational>& norm : {std::optional<Rational>(), bound_norm(step)}) {
    const std::vector<Ball> u = advance(step, {hull(1, 2), hull(3, 3.5_q)}, 7, {}, norm);
    for (int i = 0; i < 2; ++i) {
      EXPECT_TRUE(u[i].contains(power_times(low, {{1}, {3}}, 7)(i, 0)));
      EXPECT_TRUE(u[i].contains(power_times(high, {{2}, {3.5_q}}, 7)(i, 0)));
    }
  }
}

TEST(SteadySteps, StayNarrowUnderABoundOnTheNorm) {
  const ScopedBits bits(128);
  const RationalMatrix turn{{0.6_q, -0.8_q}, {0.8_q, 0.6_q}};
  const SteadyStep step = step_of(turn);
  const Rational exact = power_times(turn, {{1}, {0}}, 400)(0, 0);
  const Ball plain = advance(step, {1, 0}, 400)[0];
  const Ball bounded = advance(step, {1, 0}, 400, {}, bound_norm(step))[0];
  EXPECT_TRUE(plain.contains(exact) && bounded.contains(exact));
  EXPECT_LT(plain.accurate_bits(), 0);
  EXPECT_GT(bounded.accurate_bits(), 80);
}

TEST(SteadySteps, NameWhatTheyRefuse) {
  EXPECT_ERROR(InvalidInput, "no column 1", advance({{{{1}, {1}}}}, {1}, 1));
  EXPECT_ERROR(InvalidInput, "1 columns but 0 weights", advance({{{{0}, {}}}}, {1}, 1));
  EXPECT_ERROR(InvalidInput, "2 values", advance(step_of({{1}}), {1, 2}, 1));
  EXPECT_ERROR(InvalidInput, "finite", advance(step_of({{1}}), {Ball::unknown()}, 1));
  EXPECT_ERROR(InvalidInput, "square", step_of({{1, 2}}));
}

TEST(NormBounds, LieJustAboveTheNorm) {
  Random random(2);
  for (int trial = 0; trial < 12; ++trial) {
    const int n = 3 + 2 * trial;
    const Rational size = raised(0.1_q, trial) * 1000;
    const SteadyStep step = step_of(RationalMatrix(n, n, [&](int i, int j) {
      return std::abs(i - j) > 4 ? 0_q
                                 : size * random_fraction(random) / raised(9, std::abs(i - j));
    }));
    const Ball norm = certify_stability(step).norm;
    const Rational bound = bound_norm(step).value();
    EXPECT_TRUE(norm.lower() <= bound && bound < 1.07_q * norm.upper())
        << norm.text() << " against " << Ball(bound).text();
  }
}

TEST(StabilityBounds, HoldForAMatrixWithKnownPowers) {
  // The powers of this Jordan block rise before they fall.
  const RationalMatrix s{{0.75_q, 1}, {0, 0.75_q}};
  const Stability stability = certify_stability(step_of(s));
  EXPECT_TRUE(stability.norm.overlaps((1 + sqrt(Ball(3.25_q))) / 2));
  EXPECT_TRUE(stability.spectral_radius.contains(0.75_q));
  EXPECT_LT(relative_width(stability.spectral_radius), 1e-4);
  for (int k = 0; k < 40; ++k) {
    const RationalMatrix image = power_times(s, {{0}, {1}}, k);
    EXPECT_TRUE(squared_distance(image.entries(), {0, 0}) <=
                raised(stability.power_bound.value().upper(), 2));
  }
  const Growth& growth = stability.growth.value();
  const RationalMatrix end = power_times(s, RationalMatrix::column(growth.start), growth.steps);
  EXPECT_TRUE((growth.factor * growth.factor)
                  .contains(squared_distance(end.entries(), {0, 0}) /
                            squared_distance(growth.start, {0, 0})));
  EXPECT_GT(growth.factor.estimate(), 1.7);
}

TEST(StabilityBounds, TellGrowthFromDecay) {
  const auto scaled_turn = [](const Rational& c) {
    return certify_stability(step_of({{0.6_q * c, -0.8_q * c}, {0.8_q * c, 0.6_q * c}}));
  };
  const Stability growing = scaled_turn(1.0001_q);
  EXPECT_TRUE(growing.spectral_radius.lower() > 1 && growing.spectral_radius.contains(1.0001_q));
  EXPECT_FALSE(growing.power_bound);
  EXPECT_GT(growing.growth.value().factor.estimate(), 1000);
  const Stability decaying = scaled_turn(0.9999_q);
  EXPECT_TRUE(decaying.power_bound.value().contains(1));
  EXPECT_FALSE(decaying.growth);
  EXPECT_TRUE(scaled_turn(0).spectral_radius.contains(0));
  EXPECT_TRUE(scaled_turn(1000).spectral_radius.contains(1000));
}

TEST(StableStep, IsTheOneThatTheSolverTakes) {
  const SteadyScheme scheme = proofs::with_stable_stencils(proofs::rotation_in_disc(4).scheme);
  const PointSet<Quad> x = rounded_nodes<Quad>(scheme.nodes);
  const Index inner = x.size() - proofs::kCircleNodes;
  const PointSet<Quad> circle = x.slice(inner, x.size());
  const DomainNodes<Quad> nodes(x.slice(0, inner), circle, circle.coordinates(),
                                std::vector<std::string>(proofs::kCircleNodes, "sphere"));
  const Point<Quad> centre = Point<Quad>::Zero(2);
  // Rough, so that the damping takes much of it.
  const TransportProblem<Quad> problem{
      .domain = radialis::Domain<Quad>::ball(centre, 1),
      .flow = rotation<Quad>(centre, 2 * pi<Quad>()),
      .initial = [](const Point<Quad>& p) -> Quad { return sin(40 * p[0] + 70 * p[1]); }};
  const Quad dt = Quad(1) / proofs::kStepsPerTurn;
  Vector<Quad> solved;
  warnings_of([&] { solved = solve(problem, nodes, dt, 3 * dt, {.estimate = false}).values; });

  std::vector<Ball> u;
  for (const ExactPoint& p : scheme.nodes) u.push_back(sin(Ball(40 * p[0] + 70 * p[1])));
  const std::vector<Ball> damped = advance(stable_step(scheme), u, 3);
  const std::vector<Ball> plain = advance(semi_lagrangian_step(scheme), u, 3);
  double damping = 0;
  for (Index i = 0; i < x.size(); ++i) {
    EXPECT_LT(abs(damped[i] - to_rational(solved[i])).estimate(), 1e-22) << i;
    damping = std::max(damping, abs(damped[i] - plain[i]).estimate());
  }
  EXPECT_GT(damping, 0.05);
}

}  // namespace
}  // namespace radialis::certify
