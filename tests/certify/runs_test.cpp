#include <numeric>

#include "cone.hpp"
#include "fixtures.hpp"
#include "radialis/certify/closed_forms.hpp"
#include "radialis/certify/detail/nearest_nodes.hpp"
#include "radialis/certify/detail/regular_system.hpp"
#include "radialis/numeric/precision.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::certify {
namespace {

using proofs::cone_error;
using proofs::cone_height;
using proofs::cone_scheme;

TEST(ConeEnclosures, ContainTheResultInAHundredDigits) {
  const ScopedDigits digits(100);
  Random random(1);
  for (int trial = 0; trial < 8; ++trial) {
    const int k = 2 + trial % 3;
    const int neighbours = 6 * k + static_cast<int>(random.below(12));
    const ConeCase c{7 + static_cast<int>(random.below(6)), k,
                     fmt::format("1/{}", 2 * (13 + 2 * random.below(20))),
                     trial % 4 == 3 ? kGlobal : std::optional(neighbours)};
    SCOPED_TRACE(
        fmt::format("side {}, k {}, dt {}, {}", c.side, k, c.dt, c.neighbours.value_or(0)));
    const TurnedCone<Mpfr> floating(c);
    const Ball error = cone_error(c);
    EXPECT_TRUE(error.contains(to_rational(floating.error))) << error.text(30);
    EXPECT_LT(relative_width(error), 1e-10);
    const std::vector<Ball> u =
        enclose_run(cone_scheme(c), cone_height, ceiling(1 / (2 * parse_rational(c.dt))), 160);
    for (Index i = 0; i < c.nodes(); ++i) {
      Ball value = u[i];
      value.widen(1e-85_q);  // For the floating result's own rounding, where ours is exact.
      EXPECT_TRUE(value.contains(to_rational(floating.u[i]))) << i << " " << value.text(60);
      EXPECT_TRUE(value.upper() - value.lower() < 1e-47_q);
    }
  }
}

TEST(RunEnclosures, ContainTheResultInAHundredDigitsForOtherSchemes) {
  const ScopedDigits digits(100);
  int d = 0;
  for (const char* kernel :
       {"polyharmonic:power=3", "gaussian:scale=3", "wendland:d=3,k=1,scale=0.7", "matern:nu=5/2",
        "multiquadric:scale=0.3", "thin-plate"}) {
    d = d % 3 + 1;
    const ExactNodes nodes = scattered_nodes(d == 1 ? 14 : 30, d, 3);
    const auto upstream = [](const ExactPoint& x) {
      std::vector<Ball> y(x.begin(), x.end());
      for (std::size_t a = 0; a < y.size(); ++a)
        y[a] -= sin(Ball(1 + 3 * x[(a + 1) % y.size()])) / 20;
      return y;
    };
    const Flow<Mpfr> flow{.departure = [](const Point<Mpfr>& x, const Mpfr&, const Mpfr&) {
      Point<Mpfr> y = x;
      for (Index a = 0; a < y.size(); ++a) y[a] -= sin(1 + 3 * x[(a + 1) % y.size()]) / 20;
      return y;
    }};
    for (const std::optional<int> neighbours : {std::optional(9), std::optional<int>()}) {
      const SteadyScheme scheme{nodes,
                                upstream,
                                kernel,
                                1,
                                neighbours,
                                [](const ExactPoint& x) { return Ball(x[0] / 8); },
                                [](const Departure& y) { return 2 * y.point[0]; }};
      const std::vector<Ball> u = enclose_run(
          scheme, [](const ExactPoint& x) { return cos(Ball(x[0])); }, 8, 100);
      const SemiLagrangian<Mpfr> floating(
          rounded_nodes<Mpfr>(nodes),
          {flow, [](const Point<Mpfr>& x, const Mpfr&) -> Mpfr { return x[0]; },
           [](const Point<Mpfr>& y, const Mpfr&) -> Mpfr { return 2 * y[0]; }},
          {.kernel = parse_kernel<Mpfr>(kernel),
           .degree = 1,
           .neighbours = neighbours,
           .growth_limit = 1e30});
      Vector<Mpfr> v;
      warnings_of([&] {
        v = floating.solve([](const Point<Mpfr>& x) -> Mpfr { return cos(x[0]); }, Mpfr(1) / 8, 1);
      });
      for (Index i = 0; i < v.size(); ++i) {
        Ball value = u[i];
        value.widen(1e-60_q);
        EXPECT_TRUE(value.contains(to_rational(v[i]))) << kernel << " " << i << value.text(40);
        EXPECT_TRUE(value.upper() - value.lower() < 1e-29_q);
      }
    }
  }
}

TEST(RunEnclosures, DoNotDependOnTheThreads) {
  const int threads = thread_count();
  set_thread_count(1);
  const Ball alone = cone_error({14, 2, "0.01", 12});
  set_thread_count(3);
  EXPECT_NE(arb_equal(alone.get(), cone_error({14, 2, "0.01", 12}).get()), 0);
  set_thread_count(threads);
}

TEST(StepComparison, AcceptsTheShippedWeightsAndRejectsOneThatIsCorrupt) {
  const ConeCase c{9, 3, "0.01", 18};
  const Matrix<double> s =
      SemiLagrangian<double>(thesis_grid<double>(c.side), RotatingCone<double>().equation,
                             c.options<double>())
          .step_matrix(0.01, 0.01);
  const SteadyStep shipped = SteadyStep::of_matrix(
      BallMatrix(s.rows(), s.cols(), [&](int i, int j) { return Ball(Rational(s(i, j))); }));
  EXPECT_EQ(compare_steps(cone_scheme(c), shipped, 1e-11_q).verdict, Verdict::kProved);
  // In a stencil, outside it, and in the row of a node whose value flows in.
  for (const auto& [i, j] : {std::pair(40, 41), {40, 80}, {0, 0}}) {
    SteadyStep corrupt = shipped;
    corrupt.rows[i].weights[j] += 1e-10_q;
    const Finding finding = compare_steps(cone_scheme(c), corrupt, 1e-11_q);
    EXPECT_EQ(finding.verdict, Verdict::kRefuted);
    EXPECT_TRUE(contains(finding.evidence, fmt::format("row {}, the weight of node {}", i, j)));
  }
}

TEST(ConeEnclosures, ExcludeTheRunOfACorruptWeight) {
  const ConeCase c{9, 2, "0.01", 12};
  const SteadyScheme scheme = cone_scheme(c);
  SteadyStep step = semi_lagrangian_step(scheme);
  std::vector<Ball> start;
  for (const ExactPoint& x : scheme.nodes) start.push_back(cone_height(x));
  const Ball enclosure = enclose_run(scheme, cone_height, 50, 60)[22];
  EXPECT_TRUE(enclosure.overlaps(advance(step, start, 50)[22]));
  step.rows[22].weights[5] += 1e-12_q;
  EXPECT_FALSE(enclosure.overlaps(advance(step, start, 50)[22]));
}

TEST(RunEnclosures, NeverGuessATie) {
  // An eighth of a turn takes the diagonal's nodes to an axis, about which the grid is symmetric.
  EXPECT_ERROR(Undecided, "tie", cone_error({16, 2, "1/16", 20}));
  SteadyScheme scheme{
      .nodes = {{0}, {1}, {2}, {3}}, .kernel = "polyharmonic:power=1", .neighbours = 3};
  scheme.departure = [](const ExactPoint&) { return Departure::exactly({1.5_q}); };
  EXPECT_ERROR(Undecided, "nodes 0 and 3 tie", semi_lagrangian_step(scheme));
  scheme.departure = [](const ExactPoint&) { return Departure::exactly({1.5_q + 1e-60_q}); };
  EXPECT_EQ(semi_lagrangian_step(scheme).rows[0].columns, std::vector({1, 2, 3}));
  scheme.departure = [](const ExactPoint&) { return std::vector{sin(Ball::pi())}; };
  EXPECT_ERROR(Undecided, "boundary", semi_lagrangian_step(scheme));
  // At a node the stencil does not matter, so quarter turns are exact.
  EXPECT_TRUE(cone_error({12, 2, "1/8", 20}).upper() < 1e-60_q);
}

TEST(RunEnclosures, NameWhatTheyRefuse) {
  EXPECT_ERROR(NotUnisolvent, "take more neighbours", cone_error({15, 4, "0.01", 10}));
  EXPECT_ERROR(InvalidInput, "too few for 30", cone_error({5, 2, "0.01", 30}));
  EXPECT_ERROR(InvalidInput, "divide 0.5", cone_error({15, 2, "0.03", 20}));
  SteadyScheme vast = cone_scheme({2, 2, "0.01", kGlobal});
  vast.nodes.resize(2'000'000);
  EXPECT_ERROR(InvalidInput, "GB", enclose_run(vast, cone_height, 1, 50));
  SteadyScheme twice = cone_scheme({5, 2, "0.01", 8});
  twice.nodes.push_back(twice.nodes[3]);
  EXPECT_ERROR(InvalidInput, "3 and 25 coincide", semi_lagrangian_step(twice));
}

TEST(ProvedNeighbours, AreThoseOfExactDistances) {
  Random random(2);
  for (int d = 1; d <= 4; ++d) {
    // Half of them are closer together than the lattice can tell.
    ExactNodes nodes = scattered_nodes(60, d, d);
    for (int i = 0; i < 60; ++i) nodes[i][0] += raised(1e-5_q, 3) * i * i;
    for (int i = 0; i < 30; ++i) nodes[i] = proofs::scaled({nodes[i]}, 1e-9_q)[0];
    const detail::NearestNodes nearest(nodes);
    for (int trial = 0; trial < 20; ++trial) {
      const ExactPoint& y = nodes[random.below(60)];
      std::vector<int> exact(60);
      std::iota(exact.begin(), exact.end(), 0);
      std::ranges::sort(exact, {}, [&](int j) { return squared_distance(nodes[j], y); });
      exact.resize(1 + random.below(60));
      std::ranges::sort(exact);
      EXPECT_EQ(nearest({y.begin(), y.end()}, static_cast<int>(exact.size())), exact);
    }
  }
}

TEST(RegularSystems, ContainTheExactSolutionAtAnyCondition) {
  Random random(3);
  // Hilbert's matrices pass from what `double` can solve to what it cannot.
  for (const int n : {1, 4, 8, 10, 12, 20}) {
    const RationalMatrix a(n, n, [](int i, int j) { return 1_q / (i + j + 1); });
    const RationalMatrix b = random_fractions(3, n, random);
    const RationalMatrix exact = solve(a, b.transposed()).value().transposed();
    const detail::RegularSystem system(enclose(a));
    EXPECT_EQ(system.rounded().has_value(), n <= 10) << n;
    const BallMatrix x = system.solve(enclose(b));
    for (int k = 0; k < 3 * n; ++k) {
      EXPECT_TRUE(x.entries()[k].contains(exact.entries()[k])) << n;
      EXPECT_TRUE(exact.entries()[k] == 0 || x.entries()[k].accurate_bits() > 230 - 6 * n) << n;
    }
  }
  EXPECT_ERROR(SingularMatrix, "singular", detail::RegularSystem(enclose({{1_q / 3, 1}, {1, 3}})));
}

}  // namespace
}  // namespace radialis::certify
