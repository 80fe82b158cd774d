#include "radialis/approximation/moving_least_squares.hpp"

#include "radialis/approximation/gram_matrix.hpp"
#include "radialis/approximation/polynomial_fit.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/kernels/polyharmonic.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

/// The window `1 - r^2`, for which a small case can be worked in fractions.
class ParabolicWindow : public RadialFunction<double> {
 public:
  ParabolicWindow() : RadialFunction({.name = "parabola", .compact = true}) {}
  [[nodiscard]] double derivative(int j, const double& r) const override {
    return j == 0 ? 1 - r * r : j == 1 ? -2 : 0;
  }
};

TEST(MovingLeastSquares, MatchesACaseWorkedInFractions) {
  for (const auto& [method, slope] :
       {std::pair(LocalFit::kMls, 576.0 / 3125), std::pair(LocalFit::kRkpm, 576.0 / 3125),
        std::pair(LocalFit::kGfdm, 4.0 / 25)}) {
    const MovingLeastSquares<double> fit(
        grid_nodes(Box<double>::cube(1, -1, 1), {3}),
        {.method = method,
         .degree = 1,
         .radii = Vector<double>::Constant(3, 2),
         .window = Kernel<double>(std::make_shared<ParabolicWindow>())});
    const auto x = PointSet<double>::single(point({0.5}));
    const Vector<double> f = point({1.0, 0.0, 1.0});
    EXPECT_NEAR((fit.weights(x) * f)[0], 16.0 / 25, 1e-15);
    EXPECT_NEAR((fit.weights(x, DifferentialOperator<double>::along(0)) * f)[0], slope, 1e-15);
  }
}

TEST(MovingLeastSquares, DerivativesAreThoseOfTheShapeFunctions) {
  using T = Mpfr;
  using Op = DifferentialOperator<T>;
  const PointSet<T> nodes = halton_nodes(Box<T>::cube(2), 40);
  const Vector<T> f = random_matrix<T>(40, 1, 1);
  const Vector<T> volumes = random_matrix<T>(40, 1, 2).cwiseAbs();
  const T h = T(1) / 1'000'000'000'000;
  for (const bool rkpm : {false, true}) {
    const MovingLeastSquares<T> fit(nodes, {.method = rkpm ? LocalFit::kRkpm : LocalFit::kMls,
                                            .volumes = rkpm ? volumes : Vector<T>()});
    for (const Point<T>& x : {point<T>({T(3) / 7, T(1) / 9}), Point<T>(nodes[5])}) {
      const Vector<T> step = Vector<T>::Constant(2, h);
      const Vector<T> u = fit.weights(grid_nodes(Box<T>{x - step, x + step}, {3, 3})) * f;
      const auto exact = [&](const Op& op) {
        return (fit.weights(PointSet<T>::single(x), op) * f)[0];
      };
      EXPECT_LT(abs((u[5] - u[3]) / (2 * h) - exact(Op::along(1))), 1e-17);
      EXPECT_LT(abs((u[7] - 2 * u[4] + u[1]) / (h * h) - exact(Op::along(0, 2))), 1e-17);
      EXPECT_LT(abs((u[8] - u[6] - u[2] + u[0]) / (4 * h * h) - exact(Op::partial({1, 1}))), 1e-17);
    }
  }
}

template <Real T>
class LocalFits : public testing::Test {};
TYPED_TEST_SUITE(LocalFits, Scalars);

TYPED_TEST(LocalFits, ReproduceRandomPolynomialsInEveryDimension) {
  using T = TypeParam;
  for (const int d : {1, 2, 3}) {
    const PointSet<T> nodes = halton_nodes(Box<T>::cube(d), 15 * d * d);
    const PointSet<T> targets = random_nodes(Box<T>::cube(d), 3, d);
    const PolynomialBasis basis(d, 2);
    const Matrix<T> c = random_matrix<T>(basis.size(), 1, d);
    const auto op = DifferentialOperator<T>::laplacian(d) + DifferentialOperator<T>::along(d - 1);
    const Vector<T> f = product(polynomial_matrix<T>(basis, nodes), c);
    const Vector<T> exact = product(polynomial_matrix<T>(basis, {targets, op}), c);
    for (const LocalFit method : {LocalFit::kMls, LocalFit::kRkpm, LocalFit::kGfdm}) {
      const Vector<T> fitted =
          MovingLeastSquares<T>(nodes, {.method = method}).weights(targets, op) * f;
      EXPECT_LT(in_epsilons<T>(max_norm(fitted - exact)), 1e5);
    }
    EXPECT_LT(in_epsilons<T>(max_norm(PolynomialFit<T>(nodes, f, 2).evaluate(targets, op) - exact)),
              1e3);
  }
}

TEST(MovingLeastSquares, ShepardsFunctionsAreTheNormalisedWindows) {
  const PointSet<double> nodes = random_nodes(Box<double>::cube(2), 200, 3);
  const PointSet<double> targets = random_nodes(Box<double>::cube(2), 20, 4);
  const auto shepard = MovingLeastSquares<double>::shepard(nodes);
  const Matrix<double> weights(shepard.weights(targets).to_sparse());
  for (Index i = 0; i < targets.size(); ++i) {
    Vector<double> windows(nodes.size());
    for (Index j = 0; j < nodes.size(); ++j) {
      windows[j] =
          (*shepard.options().window)((targets[i] - nodes[j]).norm() / shepard.options().radii[j]);
    }
    EXPECT_LT(max_norm(weights.row(i).transpose() - windows / windows.sum()), 1e-14);
  }
}

TEST(PolynomialFit, IsTheRegressionLine) {
  const PolynomialFit<double> fit(grid_nodes(Box<double>::cube(1, 0, 3), {4}),
                                  point({0.0, 1.0, 0.0, 3.0}), 1);
  EXPECT_NEAR(fit.evaluate(PointSet<double>::single(point({10.0})))[0], 1 + 0.8 * 8.5, 1e-14);
}

TEST(MovingLeastSquares, RefusesWithTheCause) {
  using Fit = MovingLeastSquares<double>;
  const PointSet<double> nodes = halton_nodes(Box<double>::cube(2), 100);
  const PointSet<double> line = grid_nodes(Box<double>::cube(2), {30, 1});
  EXPECT_ERROR(NotUnisolvent, "no support covers the point (5, 5)", Fit(nodes).weights({{5, 5}}));
  EXPECT_ERROR(NotUnisolvent, "do not determine", Fit(line).weights(line));
  EXPECT_ERROR(NotUnisolvent, "do not determine",
               Fit(line, {.method = LocalFit::kRkpm}).weights(line));
  EXPECT_ERROR(NotUnisolvent, "do not determine",
               PolynomialFit<double>(line, Vector<double>::Ones(30), 1));
  EXPECT_ERROR(NotUnisolvent, "too few", Fit(nodes, {.neighbours = 5}));
  EXPECT_ERROR(InvalidInput, "compact support", Fit(nodes, {.window = thin_plate<double>()}));
  EXPECT_ERROR(InvalidInput, "support radii", Fit(nodes, {.radii = Vector<double>::Ones(3)}));
  EXPECT_ERROR(InvalidInput, "raise the degree",
               Fit(nodes, {.method = LocalFit::kGfdm, .degree = 1})
                   .weights(nodes, DifferentialOperator<double>::laplacian(2)));
}

}  // namespace
}  // namespace radialis
