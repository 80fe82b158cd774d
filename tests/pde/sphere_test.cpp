#include "problems/sphere_flows.hpp"
#include "radialis/approximation/nodal_quadrature.hpp"
#include "radialis/geometry/layout.hpp"
#include "radialis/geometry/sphere_nodes.hpp"
#include "radialis/pde/boundary_value_solver.hpp"
#include "radialis/pde/detail/sphere_trajectories.hpp"
#include "radialis/pde/eigenproblem.hpp"
#include "radialis/pde/transport_solver.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

using SphereOp = DifferentialOperator<double>;
using Suite = Deformation<double>;

/// Of degree 3.
double harmonic(const Point<double>& x) {
  return x[0] * (x[0] * x[0] - 3 * x[1] * x[1]) + 2 * x.prod();
}

template <class T>
Point<T> turned_about_poles(const Point<T>& x, const T& angle) {
  return point<T>(
      {cos(angle) * x[0] - sin(angle) * x[1], sin(angle) * x[0] + cos(angle) * x[1], x[2]});
}

template <class T>
class SphereDepartures : public testing::Test {};
TYPED_TEST_SUITE(SphereDepartures, Scalars);

TYPED_TEST(SphereDepartures, MeetTheirToleranceAndStayOnIt) {
  using T = TypeParam;
  // Each parallel turns at a speed of its own. The normal part must not count.
  const Flow<T> shear{.velocity = [](const Point<T>& x, const T& t) -> Point<T> {
    return T(2 * t * (1 + x[2])) * point<T>({-x[1], x[0], T(0)}) + T(3) * x;
  }};
  const PointSet<T> x = fibonacci_nodes<T>(7);
  const T tolerance = std::same_as<T, double> ? 1e-11 : 1e-19;
  for (const T& dt : {T(T(1) / 100), T(2)}) {
    const Matrix<T> y = detail::sphere_departures<T>(shear, x, 2, dt, tolerance, 0);
    for (Index i = 0; i < x.size(); ++i) {
      const T angle = (1 + x[i][2]) * (square<T>(2 - dt) - 4);
      EXPECT_LT(max_norm(y.col(i) - turned_about_poles<T>(x[i], angle)), tolerance * abs(angle));
      EXPECT_LT(in_epsilons<T>(y.col(i).squaredNorm() - 1), 10);
    }
  }
}

TEST(SphereDeparturesInDouble, FollowAFlowThatJumpsOrOscillatesInTime) {
  const PointSet<double> x = fibonacci_nodes<double>(5);
  const auto miss = [&](const std::function<double(double)>& speed, double angle) {
    const Flow<double> flow{.velocity = [&](const Point<double>& y, double t) {
      return point<double>({-speed(t) * y[1], speed(t) * y[0], 0});
    }};
    const Matrix<double> y = detail::sphere_departures<double>(flow, x, 1, 1, 1e-8, 1e-4);
    return max_norm(y.col(2) - turned_about_poles<double>(x[2], -angle));
  };
  EXPECT_LT(miss([](double t) { return t < 0.03 ? 1 : 0; }, 0.03), 1e-3);
  EXPECT_LT(miss([](double t) { return square(sin(4 * pi<double>() * t)); }, 0.5), 1e-7);
}

TEST(SphereTransport, ConvergesAtItsDegreeInAFlowThatDeforms) {
  TransportProblem<double> problem = Suite::problem();
  problem.initial = harmonic;
  const auto error = [&](Index count, int steps) {
    const auto nodes = place_nodes(problem.domain, count, Layout::kJittered, 9);
    const auto u = solve(problem, nodes, 5.0 / steps, 5, {.degree = 4});
    const double found = max_norm(u.values - sample(problem.initial, nodes.points()));
    EXPECT_GT(*u.estimate, found / 2);
    return found;
  };
  HeldWarnings of_the_coarse_run;
  EXPECT_GT(error(2000, 3) / error(8000, 6), 8);
  of_the_coarse_run.discard();
}

TEST(SphereTransport, DampsNoiseInShortStepsOnEveryLayout) {
  TransportProblem<double> problem = bell_in_rotation(pi<double>() / 2);
  Random random(1);
  problem.initial = [&](const Point<double>& /*x*/) { return random.uniform<double>(-1, 1); };
  for (const Layout layout : kLayouts) {
    std::vector<double> norms;  // After each turn.
    TransportOptions<double> options{.estimate = false};
    options.observer = [&](int step, double /*t*/, const NodalField<double>& u) {
      if (step % 450 == 0 && step > 0) norms.push_back(u.values.norm());
    };
    // On random nodes, as in the plane, noise first grows by the stencils' Lebesgue constant.
    HeldWarnings of_that_growth;
    if (layout == Layout::kRandom) options.growth_limit = 1000;
    solve(problem, place_nodes(problem.domain, 642, layout, 2), 1.0 / 450, 10, options);
    of_that_growth.discard();
    ASSERT_EQ(norms.size(), 10);
    EXPECT_LT(norms[9], norms[0]) << layout_name(layout);
    // Random nodes fall short of this, by 2%.
    if (layout != Layout::kRandom) {
      EXPECT_LT(norms[9], norms[4]) << layout_name(layout);
    }
  }
}

TEST(SphereTransport, DiffusesAHarmonicAsItTurns) {
  // The normal part of the tensor moves nothing.
  const TransportProblem<double> problem{
      .domain = Domain<double>::sphere(),
      .flow = rotation<double>(point<double>({0, 0, 0}), 2),
      .diffusivity = [](const Point<double>& x) -> Matrix<double> {
        return 0.05 * Matrix<double>::Identity(3, 3) + 0.02 * x * x.transpose();
      },
      .initial = harmonic};
  const auto nodes = problem.domain.fill_count(2000);
  const auto u = solve(problem, nodes, 0.02, 1, {.estimate = false});
  const Function<double> exact = [](const Point<double>& x) {
    return exp(-0.6) * harmonic(turned_about_poles(x, -2.0));
  };
  EXPECT_LT(max_norm(u.values - sample(exact, nodes.points())), 3e-4);
  const PointSet<double> points = icosahedral_nodes<double>(1);
  EXPECT_LT(max_norm(u.evaluate(points) - sample(exact, points)), 3e-4);
}

TEST(SphereTransport, KeepsTheMassUnderAnyTensor) {
  const Matrix<double> k = Eigen::Vector3d(0.1, 0.4, 0.02).asDiagonal();
  const TransportProblem<double> problem{
      .domain = Domain<double>::sphere(), .diffusivity = k, .initial = Suite::hills};
  const auto change = [&](Index count) {
    const auto nodes = problem.domain.fill_count(count);
    const Vector<double> w = quadrature_weights(problem.domain, nodes);
    const Vector<double> u = solve(problem, nodes, 0.1, 1, {.estimate = false}).values;
    return abs(w.dot(u) / w.dot(sample(problem.initial, nodes.points())) - 1);
  };
  EXPECT_LT(change(8000), std::min(1e-4, change(2000) / 6));
}

TEST(SphereTransport, KeepsRangeAndMassOnEveryLayout) {
  TransportProblem<double> problem = Suite::problem();
  problem.initial = Suite::cylinders;
  for (const Layout layout : kLayouts) {
    const auto nodes = place_nodes(problem.domain, 1442, layout, 3);
    const auto u = solve(problem, nodes, 1, 5,
                         {.limiter = Limiter::kStencil, .conserve = true, .estimate = false});
    const Vector<double> w = quadrature_weights(problem.domain, nodes);
    EXPECT_NEAR(w.dot(u.values) / w.dot(sample(problem.initial, nodes.points())), 1, 1e-13);
    EXPECT_GE(u.minimum, 0.1);
    EXPECT_LE(u.maximum, 1);
  }
}

TEST(SphereProblems, SolvePoissonByEveryLocalMethod) {
  const auto nodes = Domain<double>::sphere().fill_count(2000);
  const BoundaryValueProblem<double> problem{
      .op = -SphereOp::laplacian(3),
      .source = [](const Point<double>& x) { return 12 * harmonic(x); }};
  const Vector<double> exact = sample<double>(harmonic, nodes.points()).array() + 3;
  for (const Method method : kMethods) {
    if (!is_local(method)) {
      EXPECT_ERROR(InvalidInput, "on the sphere", solve(problem, nodes, {.method = method}));
      continue;
    }
    const auto u = solve(problem, nodes, {.method = method, .mean = 3});
    const double error = max_norm(u.values() - exact);
    EXPECT_LT(error, method == Method::kMls ? 2e-2 : 2e-3) << method_name(method);
    EXPECT_GT(*u.estimate(), error / 2) << method_name(method);
  }
  EXPECT_ERROR(InvalidInput, "without a boundary",
               solve(BoundaryValueProblem<double>{SphereOp::laplacian(3), 1}, nodes));
}

TEST(SphereProblems, FindEveryCopyOfAnEigenvalueOnSymmetricNodes) {
  const auto nodes = DomainNodes<double>::on_sphere(icosahedral_nodes<double>(14));
  const auto found =
      eigenmodes<double>({.op = -SphereOp::laplacian(3)}, nodes, 25, {.estimate = false});
  for (int k = 0; k < 25; ++k) {
    const double l = floor(sqrt(k));
    EXPECT_NEAR(found.values[k], l * (l + 1), 0.03) << k;
  }
}

TEST(SphereProblems, TakeOnlyNodesThatCoverIt) {
  const PointSet<double> fine = fibonacci_nodes<double>(100'000);
  const PointSet<double> coarse = fibonacci_nodes<double>(200);
  for (const double rim : {-0.9, 0.0, 0.8}) {
    std::vector<Point<double>> nodes;
    for (Index i = 0; i < fine.size(); ++i) {
      if (fine[i][2] > rim) nodes.emplace_back(fine[i]);
    }
    EXPECT_ERROR(InvalidInput, "whole sphere",
                 DomainNodes<double>::on_sphere(PointSet<double>(3, nodes)));
    if (rim < 0) continue;
    for (Index i = 0; i < coarse.size(); ++i) {
      if (coarse[i][2] < rim) nodes.emplace_back(coarse[i]);
    }
    EXPECT_EQ(DomainNodes<double>::on_sphere(PointSet<double>(3, nodes)).size(), nodes.size());
  }
}

TEST(SphereProblems, RefuseWhatTheyCannotDo) {
  TransportProblem<double> problem = Suite::problem();
  const auto nodes = problem.domain.fill_count(200);
  const auto ball = Domain<double>::ball(point<double>({0, 0, 0}), 1);
  EXPECT_ERROR(InvalidInput, "from the domain", solve(problem, ball.fill_count(300), 1, 1));
  EXPECT_ERROR(InvalidInput, "cannot adapt",
               solve(problem, nodes, 1, 1, {.adaptation = NodeAdaptation<double>()}));
  problem.flow = rotation<double>(point<double>({0.5, 0, 0}), 1);
  EXPECT_ERROR(InvalidInput, "leaves the unit sphere", solve(problem, nodes, 1, 1));
  problem.boundary["sphere"] = inflow<double>(0);
  EXPECT_ERROR(InvalidInput, "no boundary", solve(problem, nodes, 1, 1));
}

}  // namespace
}  // namespace radialis
