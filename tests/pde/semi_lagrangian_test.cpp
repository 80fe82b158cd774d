#include "radialis/pde/semi_lagrangian.hpp"

#include "harness/orders.hpp"
#include "radialis/geometry/nodes.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

TEST(DeparturePoints, ConvergeAtTheRungeKuttaOrder) {
  // X' = t X^2 has 1/X(s) = 1/x + (t^2 - s^2) / 2.
  const Flow<double> flow{
      .velocity = [](const Point<double>& x, double t) { return point({t * x[0] * x[0]}); }};
  const PointSet<double> x(Matrix<double>::Constant(1, 1, 0.7));
  for (int order = 1; order <= 4; ++order) {
    const auto error = [&](double dt) {
      return abs(departure_points(flow, x, 2.0, dt, order)[0][0] -
                 1 / (1 / 0.7 + 2 * dt - dt * dt / 2));
    };
    EXPECT_NEAR(fitted_order<double>({0.01, 0.005}, {error(0.01), error(0.005)}), order + 1, 0.1);
  }
}

TEST(DeparturePoints, OfARotationFollowItsVelocity) {
  const Flow<double> flow = rotation(point({1.0, 2.0}), 3.0);
  const PointSet<double> x{{2, 2, 7}};
  EXPECT_LT(max_norm(departure_points(flow, x, 0.0, pi<double>() / 6)[0] - point({1.0, 1.0, 7.0})),
            1e-15);
  EXPECT_LT(max_norm(departure_points(flow, x, 0.0, 1e-3)[0] -
                     departure_points(flow, x, 0.0, 1e-3, 4)[0]),
            1e-14);
}

template <class T>
class Transport : public testing::Test {};
TYPED_TEST_SUITE(Transport, Scalars);

TYPED_TEST(Transport, IsExactForALinearSolutionWithForcingAndInflow) {
  using T = TypeParam;
  for (int d = 1; d <= 4; ++d) {
    // Each coordinate moves at speed t, and u grows by 3 per unit of time along the way.
    const ScalarField<T> exact = [d](const Point<T>& x, const T& t) -> T {
      return x.sum() - d * t * t / 2 + 3 * t;
    };
    const Advection<T> equation{
        .flow = {.velocity = [d](const Point<T>&, const T& t) { return Point<T>::Constant(d, t); }},
        .forcing = [](const Point<T>&, const T&) { return T(3); },
        .inflow = exact};
    const auto nodes = halton_nodes(Box<T>::cube(d), 24);
    const auto at = [&](const T& t) {
      return sample([&](const Point<T>& x) { return exact(x, t); }, nodes);
    };
    for (const std::optional<int> neighbours : {std::optional(10), std::optional<int>(kGlobal)}) {
      const SemiLagrangian<T> scheme(nodes, equation, {.neighbours = neighbours});
      const T start = T(1) / 10;
      EXPECT_LT(
          in_epsilons(max_norm(scheme.advance(at(start), start, 4 * start, start) - at(4 * start))),
          200);
    }
  }
}

TEST(SemiLagrangian, ForcesAtTheArrivalPointAndTheNewTime) {
  const auto nodes = grid_nodes(Box<double>::cube(1), {11});
  const Advection<double> equation{
      .flow = {.velocity = [](const Point<double>&, double) { return point({1.0}); }},
      .forcing = [](const Point<double>& x, double t) { return x[0] + 10 * t; }};
  const SemiLagrangian<double> scheme(nodes, equation, {.neighbours = 4});
  EXPECT_NEAR(scheme.advance(Vector<double>::Zero(11), 0.25, 0.25)[6], 0.25 * (0.6 + 2.5), 1e-15);
}

TEST(SemiLagrangian, LimitersMakeNoNewExtremum) {
  for (int seed = 1; seed <= 6; ++seed) {
    const int d = 2 + seed % 2;
    const auto nodes = random_nodes(Box<double>::cube(d), 80, seed);
    const Vector<double> u = random_matrix<double>(80, 1, seed).cwiseSign();
    const Advection<double> equation{.flow = rotation<double>(Point<double>::Constant(d, 0.5), 1)};
    for (const std::optional<int> neighbours : {std::optional(12), std::optional<int>(kGlobal)}) {
      const auto height = [&](Limiter limiter) {
        const SemiLagrangian<double> scheme(nodes, equation,
                                            {.neighbours = neighbours, .limiter = limiter});
        Vector<double> v;
        warnings_of([&] { v = scheme.advance(u, 0.1, 0.1); });
        return max_norm(v);
      };
      EXPECT_GT(height(Limiter::kNone), 1);
      EXPECT_EQ(height(Limiter::kStencil), 1);
      EXPECT_EQ(height(Limiter::kNearest), 1);
    }
  }
}

TEST(SemiLagrangian, TheNearestLimiterLooksNoFurtherWhenAStencilGrows) {
  const auto nodes = grid_nodes(Box<double>::cube(3), {9, 5, 4});
  const Flow<double> flow = rotation(point({0.5, 0.5, 0.0}), 1.0);
  const Vector<double> u = random_matrix<double>(nodes.size(), 1, 2);
  const auto step = [&](Limiter limiter) {
    const SemiLagrangianOptions<double> options{
        .neighbours = 5, .inside = [](auto&&) { return true; }, .limiter = limiter};
    Vector<double> result;
    const auto run = [&] {
      result = SemiLagrangian<double>(nodes, {flow}, options).advance(u, 0.1, 0.1);
    };
    EXPECT_TRUE(contains(warnings_of(run), "grew"));
    return result;
  };
  const NeighbourTable near =
      NeighbourSearch(nodes).nearest(departure_points(flow, nodes, 0.1, 0.1), 5);
  Vector<double> expected = step(Limiter::kNone);
  for (Index i = 0; i < u.size(); ++i) {
    expected[i] = std::clamp(expected[i], u(near.col(i)).minCoeff(), u(near.col(i)).maxCoeff());
  }
  EXPECT_EQ(step(Limiter::kNearest), expected);
}

TEST(SemiLagrangian, TheNearestLimiterKeepsAFrontMonotone) {
  const auto nodes = grid_nodes(Box<double>::cube(1), {61});
  const Advection<double> equation{
      .flow = {.velocity = [](const Point<double>&, double) { return point({1.0}); }}};
  const auto variation = [&](Limiter limiter) {
    const SemiLagrangian<double> scheme(
        nodes, equation, {.kernel = polyharmonic(3.0), .neighbours = 8, .limiter = limiter});
    const Vector<double> u = scheme.solve(
        [](const Point<double>& x) { return (x[0] > 0.2 ? 1.0 : 0.0) + x[0]; }, 0.04, 0.4);
    return (u.tail(60) - u.head(60)).cwiseAbs().sum() - u[60];
  };
  EXPECT_GT(variation(Limiter::kNone), 0.05);
  EXPECT_LT(variation(Limiter::kNearest), 1e-14);
}

TEST(SemiLagrangian, TheStepMatrixIsTheStep) {
  const auto nodes = halton_nodes(Box<double>::cube(2), 50);
  const Vector<double> u = random_matrix<double>(50, 1, 3);
  for (const std::optional<int> neighbours : {std::optional(12), std::optional<int>(kGlobal)}) {
    const SemiLagrangian<double> scheme(nodes, {.flow = rotation(point({0.5, 0.5}), 3.0)},
                                        {.neighbours = neighbours});
    EXPECT_LT(
        max_norm(product<double>(scheme.step_matrix(0.1, 0.1), u) - scheme.advance(u, 0.1, 0.1)),
        1e-12);
  }
}

TEST(SemiLagrangian, NamesWhatIsWrong) {
  const auto nodes = grid_nodes(Box<double>::cube(2), {6, 6});
  const Vector<double> u = Vector<double>::Ones(36);
  Advection<double> equation{.flow = rotation(point({0.5, 0.5}), 1.0)};
  const auto run = [&](double dt) {
    return SemiLagrangian<double>(nodes, equation).advance(u, dt, 0.5);
  };
  EXPECT_ERROR(InvalidInput, "does not divide", run(0.3));
  EXPECT_ERROR(InvalidInput, "must be positive", run(0));
  equation.forcing = [](const Point<double>&, double t) { return sqrt(0.25 - t); };
  EXPECT_ERROR(NumericalFailure, "step 3", run(0.1));
  equation.flow = {};
  EXPECT_ERROR(InvalidInput, "no velocity", run(0.1));
}

}  // namespace
}  // namespace radialis
