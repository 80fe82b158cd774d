#include "radialis/approximation/data_fit.hpp"
#include "radialis/approximation/local_interpolant.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/kernels/kernel_spec.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

template <class T>
class Axes : public testing::Test {};
TYPED_TEST_SUITE(Axes, Scalars);

TYPED_TEST(Axes, ScalesActAsAChangeOfUnitsAndLeaveDerivativesInTheGivenOnes) {
  using T = TypeParam;
  using Op = DifferentialOperator<T>;
  const auto nodes = halton_nodes(Box<T>::cube(2), 30);
  const auto points = random_nodes(Box<T>::cube(2), 5);
  const Vector<T> values = sample<T>([](const Point<T>& x) { return sin(2 * x[0]) * x[1]; }, nodes);
  const Point<T> units = point<T>({1000, T(1) / 50});
  const auto in_units = [&](const PointSet<T>& x) {
    return PointSet<T>(units.asDiagonal() * x.coordinates());
  };
  const Kernel<T> kernel = polyharmonic<T>(5);
  const Op given = Op::partial({1, 1}) + Op::along(1);
  const Op plain = Op::partial({1, 1}) * (T(1) / 20) + Op::along(1) * T(50);
  const DataFit<T> global(in_units(nodes), values, {.kernel = kernel, .axes = {units}});
  EXPECT_LT(
      in_epsilons<T>(max_norm(global.evaluate(in_units(points), given) -
                              Interpolant<T>(nodes, values, {kernel}).evaluate(points, plain))),
      1e7);
  const DataFit<T> local(in_units(nodes), values,
                         {.kernel = kernel, .neighbours = 15, .axes = {units}});
  EXPECT_LT(in_epsilons<T>(max_norm(
                local.evaluate(in_units(points), given) -
                LocalInterpolant<T>(nodes, values, {kernel, 2, 15}).evaluate(points, plain))),
            1e7);
}

TYPED_TEST(Axes, AGlobalPeriodicFitReproducesTrigonometricPolynomialsAndTheirDerivatives) {
  using T = TypeParam;
  using Op = DifferentialOperator<T>;
  const T k = 2 * pi<T>() / 3;
  const Box<T> box{point<T>({-1, 0}), point<T>({2, 1})};
  const auto nodes = halton_nodes(box, 25);
  const auto f = [&](const Point<T>& x) { return T(sin(2 * k * x[0]) + x[1] * cos(k * x[0])); };
  const DataFit<T> fit(
      nodes, sample<T>(f, nodes),
      {.kernel = polyharmonic<T>(5), .axes = {point<T>({2, 5}), point<T>({3, 0})}});
  const auto points = random_nodes(Box<T>{point<T>({-20, 0}), point<T>({20, 1})}, 6);
  const auto error = [&](const Op& op, const Function<T>& exact) {
    return in_epsilons<T>(max_norm(fit.evaluate(points, op) - sample<T>(exact, points)));
  };
  EXPECT_LT(error(Op::identity(), f), 1e5);
  EXPECT_LT(error(Op::partial({1, 1}), [&](const Point<T>& x) { return -k * sin(k * x[0]); }), 1e6);
  EXPECT_LT(error(Op::along(0, 3),
                  [&](const Point<T>& x) {
                    return k * k * k * (x[1] * sin(k * x[0]) - 8 * cos(2 * k * x[0]));
                  }),
            1e7);
}

TEST(PeriodicAxes, EveryMethodIsAsGoodAcrossTheSeamAsElsewhere) {
  const auto f = [](const Point<double>& x) {
    return exp(sin(2 * pi<double>() * x[0])) * cos(2 * pi<double>() * x[1]);
  };
  const auto nodes = halton_nodes(Box<double>::cube(2), 400);
  const auto seam = random_nodes(Box<double>::cube(2, -0.03, 0.03), 50);
  const PointSet<double> shifted(seam.coordinates().array() + 7);
  const AxisOptions<double> torus{.periods = point({1.0, 1.0})};
  const auto wendland = parse_kernel<double>("wendland:d=5,k=2,scale=0.6");
  for (const DataFitOptions<double>& options : std::vector<DataFitOptions<double>>{
           {.axes = torus},
           {.kernel = polyharmonic<double>(3), .degree = 2, .neighbours = 25, .axes = torus},
           {.kernel = wendland, .axes = torus, .sparse = true}}) {
    EXPECT_EQ(warnings_of([&] {
                const DataFit<double> fit(nodes, sample<double>(f, nodes), options);
                EXPECT_LT(max_norm(fit.evaluate(seam) - sample<double>(f, seam)), 0.01);
                EXPECT_LT(max_norm(fit.evaluate(seam) - fit.evaluate(shifted)), 1e-10);
              }),
              "");
  }
}

TEST(PeriodicAxes, HaveOneRangeHoweverTheNodesAreWritten) {
  const auto nodes = halton_nodes(Box<double>::cube(2, -10, 10), 50);
  Matrix<double> x = nodes.coordinates();
  for (Index i = 0; i < x.cols(); ++i) x(0, i) += 360.0 * (x(0, i) < 0 ? 1 : i % 3);
  EXPECT_LT(max_norm(axis_ranges(PointSet<double>(x), point({360.0, 0.0})) - axis_ranges(nodes)),
            1e-12);
}

TEST(PeriodicAxes, NodesAPeriodApartAreOneNode) {
  const auto nodes = grid_nodes(Box<double>::cube(1, 0.1, 360.1), {13});
  Vector<double> values =
      sample<double>([](const auto& x) { return sin(x[0] * pi<double>() / 180); }, nodes);
  DataFitOptions<double> options{.axes = {.periods = point({360.0})}};
  EXPECT_TRUE(contains(warnings_of([&] {
                         EXPECT_NEAR(DataFit<double>(nodes, values, options)(point({-45.0})),
                                     -sqrt(0.5), 1e-12);
                       }),
                       "nodes 0 and 12 lie whole periods apart"));
  values[12] += 0.1;
  EXPECT_ERROR(InvalidInput, "different values", DataFit<double>(nodes, values, options));
  options.smoothing = 100;
  EXPECT_NEAR(DataFit<double>(nodes, values, options)(point({0.1})), values[0] + 0.05, 0.01);
}

TEST(ConstantAxes, AreLeftOutWhereverTheyStand) {
  const auto nodes = halton_nodes(Box<double>::cube(2), 40);
  const auto points = random_nodes(Box<double>::cube(2), 5);
  const Vector<double> values =
      sample<double>([](const auto& x) { return exp(x[0] - x[1]); }, nodes);
  for (const std::vector<int>& rows : {std::vector{0, 1}, {0, 3}, {2, 3}}) {
    const auto padded = [&](const PointSet<double>& x, double level) {
      Matrix<double> all = Matrix<double>::Constant(4, x.size(), level);
      all(rows, Eigen::all) = x.coordinates();
      return PointSet<double>(all);
    };
    for (const std::optional<int> size : {std::optional<int>(), std::optional(12)}) {
      const DataFitOptions<double> options{
          .kernel = polyharmonic<double>(3), .degree = 2, .neighbours = size};
      std::optional<DataFit<double>> fit;
      EXPECT_TRUE(contains(warnings_of([&] { fit.emplace(padded(nodes, 7), values, options); }),
                           "is constant"));
      EXPECT_EQ(fit->evaluate(padded(points, 7), DifferentialOperator<double>::laplacian(4)),
                DataFit<double>(nodes, values, options)
                    .evaluate(points, DifferentialOperator<double>::laplacian(2)));
      EXPECT_TRUE(contains(warnings_of([&] { std::ignore = fit->evaluate(padded(points, 8)); }),
                           "a guess"));
      EXPECT_ERROR(InvalidInput, "no derivative",
                   fit->evaluate(padded(points, 7),
                                 DifferentialOperator<double>::along(rows[1] == 1 ? 2 : 1)));
    }
  }
}

TEST(AxisOptions, AreRefusedByName) {
  const auto nodes = halton_nodes(Box<double>::cube(2), 9);
  const auto map = [&](const AxisOptions<double>& options) {
    return AxisMap<double>(nodes, options, 1);
  };
  EXPECT_ERROR(InvalidInput, "2 axes", map({point({1.0})}));
  EXPECT_ERROR(InvalidInput, "scale of coordinate 2", map({point({1.0, 0.0})}));
  EXPECT_ERROR(InvalidInput, "period of y", map({{}, point({0.0, -1.0}), {"x", "y"}}));
  EXPECT_ERROR(InvalidInput, "beyond", map({point({1e-200, 1.0})}));
  EXPECT_ERROR(InvalidInput, "3 coordinates", map({}).flat(PointSet<double>{{1, 2, 3}}));
}

}  // namespace
}  // namespace radialis
