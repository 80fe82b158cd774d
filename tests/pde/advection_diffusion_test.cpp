#include "harness/orders.hpp"
#include "problems/plane_wave.hpp"
#include "problems/shear_flow.hpp"
#include "problems/vortex.hpp"
#include "radialis/kernels/compact_kernels.hpp"
#include "radialis/kernels/global_kernels.hpp"
#include "radialis/pde/hermite_scheme.hpp"
#include "radialis/pde/local_scheme.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

template <Real T>
Function<T> frozen_at(const ScalarField<T>& field, const T& t) {
  return [field, t](const Point<T>& x) { return field(x, t); };
}

template <class T>
class DiffusionSchemes : public testing::Test {};
TYPED_TEST_SUITE(DiffusionSchemes, Scalars);

TYPED_TEST(DiffusionSchemes, AreExactForAParaboloidInAnUnsteadyFlow) {
  using T = TypeParam;
  for (int d = 1; d <= 3; ++d) {
    // Along characteristics u grows by 2 d eps through diffusion, and by 3 through the forcing.
    const T eps = T(1) / 8;
    const ScalarField<T> exact = [&](const Point<T>& x, const T& t) -> T {
      return (x - Point<T>::Constant(d, t * t / 2)).squaredNorm() + (2 * d * eps + 3) * t;
    };
    const AdvectionDiffusion<T> equation{
        .flow = {.velocity = [d](const Point<T>&, const T& t) { return Point<T>::Constant(d, t); }},
        .diffusivity = eps,
        .forcing = [](const Point<T>&, const T&) { return T(3); },
        .boundary = exact};
    const auto nodes = jittered_nodes(Box<T>::cube(d), std::vector(d, d == 3 ? 4 : 6));
    const T dt = T(1) / 10;
    const auto error = [&](const auto& scheme) {
      return in_epsilons(max_norm(scheme.solve(frozen_at(exact, dt), dt, 4 * dt, dt) -
                                  sample(frozen_at<T>(exact, 4 * dt), nodes)));
    };
    EXPECT_LT(error(HermiteScheme<T>(nodes, equation)), 1e3) << d;
    // In double the iteration stops at a residual of 1e-12.
    EXPECT_LT(error(LocalScheme<T>(nodes, equation, {.degree = 2})),
              (std::same_as<T, double> ? 1e5 : 1e3))
        << d;
  }
}

TEST(DiffusionSchemes, DampASineByTheFactorsOfTheirFormulas) {
  const auto nodes = grid_nodes(Box<double>::cube(1, 0, pi<double>()), {41});
  const AdvectionDiffusion<double> heat{
      .flow = {.velocity = [](const Point<double>&, double) { return point({0.0}); }},
      .diffusivity = 2};
  const Function<double> sine = [](const Point<double>& x) { return sin(x[0]); };
  for (const Splitting splitting : {Splitting::kAdvectFirst, Splitting::kDiffuseFirst}) {
    const HermiteScheme<double> scheme(nodes, heat, {.degree = 6, .splitting = splitting});
    EXPECT_NEAR(scheme.solve(sine, 0.25, 0.75)[20], 1 / (1.5 * 1.5 * 1.5), 1e-5);
  }
  const double first = 1 / 1.5;
  const double second = (4 * first - 1) / 4;
  const LocalScheme<double> local(nodes, heat, {.degree = 6});
  EXPECT_NEAR(local.solve(sine, 0.25, 0.75)[20], (4 * second - first) / 4, 1e-7);
}

TEST(DiffusionSchemes, ConvergeOnADiscInAnUnsteadyRotation) {
  std::vector<Point<double>> rings{point({0.0, 0.0})};
  for (int ring = 1; ring <= 9; ++ring) {
    for (int k = 0; k < 6 * ring; ++k) {
      const double angle = pi<double>() * (k + 0.3 * ring) / (3 * ring);
      rings.push_back(point({cos(angle), sin(angle)}) * ring / 9);
    }
  }
  const PointSet<double> nodes(2, rings);
  const ScalarField<double> exact = [](const Point<double>& x, double t) {
    return exp(-t) * cos(2 * (x[0] * cos(t * t) + x[1] * sin(t * t)));
  };
  const AdvectionDiffusion<double> equation{
      .flow = {[](const Point<double>& x, double t) {
        return point({-2 * t * x[1], 2 * t * x[0]});
      }},
      .diffusivity = 0.25,
      .boundary = exact,
      .inside = [](const Point<double>& x) { return x.norm() < 1.001; },
      .on_boundary = [](const Point<double>& x) { return x.norm() > 0.999; }};
  const auto order = [&](const auto& scheme) {
    const auto error = [&](double dt) {
      return max_norm(scheme.solve(frozen_at(exact, 0.0), dt, 1) -
                      sample(frozen_at(exact, 1.0), nodes));
    };
    return fitted_order<double>({0.1, 0.05}, {error(0.1), error(0.05)});
  };
  EXPECT_NEAR(order(LocalScheme<double>(nodes, equation, {.degree = 6})), 2, 0.2);
  for (const Splitting splitting : {Splitting::kAdvectFirst, Splitting::kDiffuseFirst}) {
    EXPECT_NEAR(order(HermiteScheme<double>(nodes, equation, {.splitting = splitting})), 1, 0.2);
  }
}

TYPED_TEST(DiffusionSchemes, ASparseHermiteSystemGivesTheDenseOnesSolution) {
  using T = TypeParam;
  for (int d = 1; d <= 3; ++d) {
    const PlaneWave<T> wave(d, T(1) / 50, d == 2);
    const auto nodes = jittered_nodes(Box<T>::cube(d), std::vector(d, d == 3 ? 4 : 7), d);
    for (const Splitting splitting : {Splitting::kAdvectFirst, Splitting::kDiffuseFirst}) {
      const auto solve = [&](bool sparse) {
        const HermiteScheme<T> scheme(nodes, wave.equation(),
                                      {.kernel = wendland<T>(3, 2).with_scale(T(3) / 5),
                                       .splitting = splitting,
                                       .sparse = sparse});
        return scheme.solve(frozen_at<T>(wave, 0), T(1) / 16, T(3) / 16);
      };
      EXPECT_LT(in_epsilons(max_norm(solve(true) - solve(false))), 1e4) << d;
    }
  }
}

TEST(FastHermiteScheme, GivesTheDenseOnesSolution) {
  for (int d = 1; d <= 3; ++d) {
    const PlaneWave<double> wave(d, 0.002, d == 2);
    const int side = std::array{400, 26, 8}[d - 1];
    const auto nodes = jittered_nodes(Box<double>::cube(d), std::vector(d, side), d);
    for (const Splitting splitting : {Splitting::kAdvectFirst, Splitting::kDiffuseFirst}) {
      const auto solve = [&](GlobalSolver solver, double tolerance) {
        const HermiteScheme<double> scheme(nodes, wave.equation(),
                                           {.kernel = multiquadric<double>().with_scale(1.0 / side),
                                            .splitting = splitting,
                                            .solver = solver,
                                            .tolerance = tolerance});
        return scheme.solve(frozen_at<double>(wave, 0), 0.002, 0.006);
      };
      const Vector<double> dense = solve(GlobalSolver::kDense, 1e-8);
      for (const double tolerance : {1e-5, 1e-9}) {
        const double difference = max_norm(solve(GlobalSolver::kFast, tolerance) - dense);
        EXPECT_LT(difference, 100 * tolerance) << d;
        EXPECT_GT(difference, 0) << d;
      }
      const auto beyond_reach = [&] {
        EXPECT_LT(max_norm(solve(GlobalSolver::kFast, 3e-16) - dense), 1e-11) << d;
      };
      EXPECT_TRUE(contains(warnings_of(beyond_reach), "dense solver takes over"));
    }
  }
}

TEST(LocalScheme, AgreesWithSparseLuFromMildToStiffSteps) {
  for (const int diffusivity : {1, 100'000}) {
    const auto solve = [&]<Real T>(const T& unit) {
      const PlaneWave<T> wave(2, unit * diffusivity / 1000, false);
      const LocalScheme<T> scheme(jittered_nodes(Box<T>::cube(2), {12, 12}), wave.equation(),
                                  {.degree = 2});
      return Vector<double>(
          scheme.solve(frozen_at<T>(wave, 0), unit / 4, 1).template cast<double>());
    };
    EXPECT_LT(max_norm(solve(1.0) - solve(Quad(1))), 1e-9) << diffusivity;
  }
}

TEST(DiffusionSchemes, NameWhatIsWrong) {
  const auto nodes = grid_nodes(Box<double>::cube(2), {7, 7});
  AdvectionDiffusion<double> equation{.flow = rotation(point({0.5, 0.5}), 1.0), .diffusivity = 0.1};
  using Hermite = HermiteScheme<double>;
  using Local = LocalScheme<double>;
  EXPECT_ERROR(InvalidInput, "must be C^4", Hermite(nodes, equation, {polyharmonic(4.0)}));
  EXPECT_ERROR(InvalidInput, "compactly supported", Hermite(nodes, equation, {.sparse = true}));
  EXPECT_ERROR(
      InvalidInput, "no polynomials",
      Hermite(nodes, equation, {.kernel = wendland<double>(3, 2), .degree = 0, .sparse = true}));
  EXPECT_ERROR(InvalidInput, "degree 2 or more", Local(nodes, equation, {.degree = 1}));
  EXPECT_ERROR(InvalidInput, "only 49", Local(nodes, equation, {.neighbours = 50}));
  EXPECT_ERROR(InvalidInput, "on_boundary",
               Local(halton_nodes(Box<double>::cube(2), 99), equation));
  const Function<double> one = [](const Point<double>&) { return 1.0; };
  EXPECT_ERROR(InvalidInput, "does not divide", Hermite(nodes, equation).solve(one, 0.3, 1));
  equation.forcing = [](const Point<double>&, double t) { return sqrt(0.25 - t); };
  EXPECT_ERROR(BlowUp, "step 3", Hermite(nodes, equation).solve(one, 0.1, 1));
  EXPECT_ERROR(BlowUp, "the forcing is", Local(nodes, equation, {.degree = 2}).solve(one, 0.1, 1));
  equation.diffusivity = -1;
  EXPECT_ERROR(InvalidInput, "diffusivity", Local(nodes, equation));
}

/// `u_t + a . grad u - eps Laplacian u`, by central differences of width `h`.
Quad transport_residual(const ScalarField<Quad>& u, const Flow<Quad>& flow, const Quad& eps,
                        const Point<Quad>& x, const Quad& t, const Quad& h) {
  Quad sum = (u(x, t + h) - u(x, t - h)) / (2 * h);
  for (int axis = 0; axis < 2; ++axis) {
    const Point<Quad> step = h * Point<Quad>::Unit(2, axis);
    sum += flow.velocity(x, t)[axis] * (u(x + step, t) - u(x - step, t)) / (2 * h) -
           eps * (u(x + step, t) - 2 * u(x, t) + u(x - step, t)) / (h * h);
  }
  return sum;
}

TEST(TransportProblems, SolveTheirEquations) {
  Random random(5);
  const auto any = [&](double low, double high) { return random.uniform<Quad>(low, high); };
  for (int trial = 0; trial < 20; ++trial) {
    const auto shear = ShearFlow<Quad>::equation();
    EXPECT_LT(
        abs(transport_residual(ShearFlow<Quad>::exact, shear.flow, shear.diffusivity,
                               point({any(8500, 10000), any(-400, 400)}), any(3000, 5000), 1e-7)),
        1e-16);
    EXPECT_LT(abs(transport_residual(Vortex<Quad>::exact, Vortex<Quad>::equation().flow, 0,
                                     point({any(0.6, 0.8), any(0.6, 0.8)}), any(0, 2), 1e-11)),
              1e-15);
  }
  EXPECT_EQ(ShearFlow<double>::initial(point({8400.0, 0.0})), 1);
  EXPECT_NEAR(Vortex<double>::exact(point({0.6, 0.8}), 2.5), 7.34313459586, 1e-11);
}

}  // namespace
}  // namespace radialis
