#include "radialis/approximation/data_fit.hpp"
#include "radialis/approximation/moving_least_squares.hpp"
#include "radialis/approximation/nodal_quadrature.hpp"
#include "radialis/approximation/sphere_interpolation.hpp"
#include "radialis/geometry/layout.hpp"
#include "radialis/geometry/sphere_nodes.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

using Op = DifferentialOperator<double>;

/// `exp(k . x)`, and its derivatives on the sphere in closed form.
struct Ramp {
  double operator()(const Point<double>& x) const { return exp(k.dot(x)); }

  /// Along the tangential parts of these directions.
  [[nodiscard]] double along(const Point<double>& x, const Point<double>& a) const {
    return (*this)(x) * (k.dot(a) - k.dot(x) * a.dot(x));
  }
  [[nodiscard]] double along(const Point<double>& x, const Point<double>& a,
                             const Point<double>& b) const {
    return along(x, a) * along(x, b) / (*this)(x) -
           (*this)(x)*k.dot(x) * (a.dot(b) - a.dot(x) * b.dot(x));
  }
  [[nodiscard]] double laplacian(const Point<double>& x) const {
    return (*this)(x) * (k.squaredNorm() - square(k.dot(x)) - 2 * k.dot(x));
  }

  Point<double> k = point({0.9, -0.5, 0.7});
};

/// With both poles.
PointSet<double> trial_places() {
  return turned_at_random(fibonacci_nodes<double>(30), 3).joined(icosahedral_nodes<double>(1));
}

/// `evaluate` gives an operator's values at the `trial_places`.
void expect_calculus_of_sphere(const std::function<Vector<double>(const Op&)>& evaluate,
                               double bound) {
  const Ramp f;
  const Point<double> a = point({1.0, 2.0, -1.0});
  const Point<double> b = point({0.0, 1.0, 3.0});
  const auto gap = [&](const Op& op, const Function<double>& exact) {
    return max_norm(evaluate(op) - sample(exact, trial_places()));
  };
  EXPECT_LT(gap(Op::identity(), f), bound / 100);
  EXPECT_LT(gap(Op::directional(a), [&](const auto& x) { return f.along(x, a); }), bound);
  EXPECT_LT(gap(Op::laplacian(3), [&](const auto& x) { return f.laplacian(x); }), bound);
  EXPECT_LT(gap(Op::directional(a) * Op::directional(b) - 2 * Op::identity(),
                [&](const auto& x) { return f.along(x, a, b) - 2 * f(x); }),
            10 * bound);
  EXPECT_ERROR(InvalidInput, "order of up to 2", evaluate(Op::laplacian(3) * Op::laplacian(3)));
}

TEST(SphereCalculus, HoldsForEveryMethod) {
  const auto nodes = place_nodes(Domain<double>::sphere(), 1200, Layout::kJittered);
  const Vector<double> u = sample<double>(Ramp(), nodes.points());
  for (const StencilSolver solver : {StencilSolver::kFast, StencilSolver::kGeneric}) {
    const auto stencils =
        sphere_stencils<double>(nodes.points(), {polyharmonic<double>(7), 6, 60, 0, solver});
    expect_calculus_of_sphere(
        [&](const Op& op) { return stencils.weights(trial_places(), op) * u; }, 1e-4);
  }
  const MovingLeastSquares<double> fits(nodes.points(), {LocalFit::kGfdm, 6}, nodes.metric());
  expect_calculus_of_sphere([&](const Op& op) { return fits.weights(trial_places(), op) * u; },
                            1e-3);
  const SphereInterpolant<double> global(nodes.points(), u, {polyharmonic<double>(5), 4});
  expect_calculus_of_sphere(
      [&](const Op& op) -> Vector<double> { return global.evaluate(trial_places(), op); }, 1e-3);
}

template <class T>
class SphereInEachPrecision : public testing::Test {};
TYPED_TEST_SUITE(SphereInEachPrecision, Scalars);

TYPED_TEST(SphereInEachPrecision, ReproducesHarmonicsGlobally) {
  using T = TypeParam;
  const Function<T> cubic = [](const Point<T>& x) -> T {
    return x[2] * (5 * x[2] * x[2] - 3) + x.prod();
  };
  const PointSet<T> nodes = fibonacci_nodes<T>(40);
  const PointSet<T> points = icosahedral_nodes<T>(1);
  const SphereInterpolant<T> s(nodes, sample(cubic, nodes), {polyharmonic<T>(5), 3});
  const Vector<T> exact = sample(cubic, points);
  EXPECT_LT(in_epsilons(max_norm(s.evaluate(points) - exact)), 1e3);
  EXPECT_LT(in_epsilons(max_norm(s.evaluate(points, DifferentialOperator<T>::laplacian(3)) +
                                 T(12) * exact)),
            1e5);
}

TYPED_TEST(SphereInEachPrecision, HasTheSameStencilsOnEverySolver) {
  using T = TypeParam;
  const PointSet<T> nodes = fibonacci_nodes<T>(150);
  const PointSet<T> points = turned_at_random(icosahedral_nodes<T>(1), 2);
  const auto weights = [&](StencilSolver solver) -> Matrix<T> {
    return sphere_stencils<T>(nodes, {polyharmonic<T>(5), 2, 14, 0, solver})
        .weights(points, DifferentialOperator<T>::along(2))
        .to_sparse();
  };
  const Matrix<T> fast = weights(StencilSolver::kFast);
  EXPECT_LT(in_epsilons(max_norm(fast - weights(StencilSolver::kGeneric))), 1e4);
  // The height is quadratic on the tangent plane of a pole only, so this is of second order.
  const T slope = fast.row(0).dot(nodes.coordinates().row(2));
  EXPECT_LT(abs(slope - 1 + square(points[0][2])), 0.03);
}

TEST(SphereStencils, MayHoldEveryNodeWithItsAntipode) {
  const PointSet<double> nodes = icosahedral_nodes<double>(1);
  const Matrix<double> w =
      sphere_stencils<double>(nodes, {.neighbours = 12}).weights(nodes).to_sparse();
  EXPECT_LT(max_norm(w - Matrix<double>::Identity(12, 12)), 1e-12);
  EXPECT_ERROR(
      InvalidInput, "not on the unit sphere",
      sphere_stencils<double>(nodes, {.neighbours = 9}).weights(PointSet<double>{{0, 0, 0}}));
}

TEST(SphereLebesgueConstants, BoundDenseSamplesClosely) {
  const PointSet<double> nodes =
      place_nodes(Domain<double>::sphere(), 40, Layout::kHalton).points();
  const PointSet<double> samples = fibonacci_nodes<double>(20'000);
  const SphereInterpolant<double> s(nodes, Vector<double>::Ones(40));
  const double sampled = s.lebesgue_function(samples).maxCoeff();
  EXPECT_NEAR(s.lebesgue_constant().value, 1.005 * sampled, 0.005 * sampled);
  const auto stencils = sphere_stencils<double>(nodes, {.neighbours = 12});
  const Matrix<double> w = stencils.weights(samples).to_sparse();
  const double local = w.cwiseAbs().rowwise().sum().maxCoeff();
  EXPECT_NEAR(sphere_lebesgue_constant(stencils).value, local, 0.03 * local);
}

TEST(SphereQuadrature, ConvergesOnEveryLayout) {
  const auto sphere = Domain<double>::sphere();
  const Ramp f;
  const double exact = 4 * pi<double>() * sinh(f.k.norm()) / f.k.norm();
  for (const Layout layout : kLayouts) {
    const auto nodes = place_nodes(sphere, 2562, layout, 7);
    const Vector<double> w = quadrature_weights(sphere, nodes);
    EXPECT_NEAR(w.dot(sample<double>(f, nodes.points())), exact, 1e-6) << layout_name(layout);
    if (layout == Layout::kFill || layout == Layout::kGrid) {
      EXPECT_GT(w.minCoeff(), w.mean() / 2);
    }
  }
}

TEST(GeographicFits, DifferentiateEastAndNorthPerDegreeOfArc) {
  const PointSet<double> places = fibonacci_nodes<double>(1500);
  const PointSet<double> points = trial_places();
  const Ramp f;
  const double degree = pi<double>() / 180;
  for (const std::optional<int> neighbours : {std::optional<int>(), std::optional(60)}) {
    const DataFit<double> fit(to_geographic(places), sample<double>(f, places),
                              {polyharmonic<double>(5), 5, neighbours, 0, {.geographic = true}});
    const auto gap = [&](const Op& op, const auto& exact) {
      const Vector<double> found =
          fit.evaluate(to_geographic(points), op) / pow(degree, op.order());
      return max_norm(found - sample<double>(
                                  [&](const Point<double>& x) {
                                    const Matrix<double> axes = east_and_north(x);
                                    return exact(x, Point<double>(axes.col(0)),
                                                 Point<double>(axes.col(1)));
                                  },
                                  points));
    };
    EXPECT_LT(gap(Op::along(0), [&](auto x, auto e, auto) { return f.along(x, e); }), 1e-5);
    EXPECT_LT(gap(Op::along(1), [&](auto x, auto, auto n) { return f.along(x, n); }), 1e-5);
    EXPECT_LT(gap(Op::partial({1, 1}), [&](auto x, auto e, auto n) { return f.along(x, e, n); }),
              1e-3);
    EXPECT_LT(gap(Op::laplacian(2), [&](auto x, auto, auto) { return f.laplacian(x); }), 1e-3);
    EXPECT_ERROR(InvalidInput, "latitude 91", fit(point<double>({0, 91})));
  }
}

}  // namespace
}  // namespace radialis
