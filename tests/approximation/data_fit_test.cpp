#include "radialis/approximation/data_fit.hpp"

#include "radialis/approximation/fit_choice.hpp"
#include "radialis/approximation/gram_matrix.hpp"
#include "radialis/approximation/leave_one_out.hpp"
#include "radialis/approximation/local_interpolant.hpp"
#include "radialis/approximation/scale_choice.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/kernels/global_kernels.hpp"
#include "radialis/kernels/kernel_spec.hpp"
#include "radialis/numeric/lu.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

const Box<double> kSquare = Box<double>::cube(2);

double hills(const Point<double>& x) {
  return sin(4 * x[0]) * cos(3 * x[1]);
}

/// Nearly normal, of variance 1.
Vector<double> noise(Index count, std::uint64_t seed) {
  return random_matrix<double>(count, 12, seed).rowwise().sum() / 2;
}

double root_mean_square(const Vector<double>& x) {
  return x.norm() / sqrt(x.size());
}

TEST(DataFit, HasTheBitsOfTheInterpolants) {
  const auto nodes = random_nodes(kSquare, 200);
  const auto points = random_nodes(kSquare, 50, 2);
  const Vector<double> values = 37 * sample<double>(hills, nodes);
  EXPECT_EQ(warnings_of([&] {
              EXPECT_EQ(DataFit<double>(nodes, values).evaluate(points),
                        Interpolant<double>(nodes, values).evaluate(points));
              EXPECT_EQ(DataFit<double>(nodes, values, {.neighbours = 20}).evaluate(points),
                        LocalInterpolant<double>(nodes, values).evaluate(points));
            }),
            "");
}

TEST(DataFit, ScalesWithTheValuesToTheEndsOfTheRange) {
  const auto nodes = halton_nodes(kSquare, 40);
  const auto points = random_nodes(kSquare, 5);
  const auto results = [&](int exponent) {
    const double unit = ldexp(1.0, exponent);
    const Vector<double> values = unit * (sample<double>(hills, nodes) + noise(40, 1) / 50);
    const auto choice = choose_fit<double>(nodes, values, {gaussian<double>()}, {true, true, true});
    const auto scale = choose_scale<double>(nodes, values, {gaussian<double>()}).best;
    const DataFit<double> fit(nodes, values, choice.options);
    Vector<double> all(12);
    all << fit.evaluate(points), fit.standard_deviations(points), choice.errors, scale.errors;
    return Vector<double>(all / unit);
  };
  for (const int exponent : {-1000, -600, 600, 1022}) EXPECT_EQ(results(exponent), results(0));
}

TEST(DataFit, ClampsValuesOnly) {
  const auto nodes = halton_nodes(kSquare, 50);
  const auto points = random_nodes(kSquare, 200);
  const Vector<double> values = sample<double>(hills, nodes);
  const Matrix<double> free = DataFit<double>(nodes, values).evaluate(points);
  EXPECT_EQ(DataFit<double>(nodes, values, {.least = 0}).evaluate(points), free.cwiseMax(0));
  const DataFit<double> fit(nodes, values, {.least = -0.5, .greatest = 0.25});
  EXPECT_EQ(fit.evaluate(points), free.cwiseMax(-0.5).cwiseMin(0.25));
  EXPECT_ERROR(InvalidInput, "derivatives",
               fit.evaluate(points, DifferentialOperator<double>::along(0)));
  EXPECT_ERROR(InvalidInput, "from 1 to 0",
               DataFit<double>(nodes, values, {.least = 1, .greatest = 0}));
}

template <class T>
class Deviations : public testing::Test {};
TYPED_TEST_SUITE(Deviations, Scalars);

TYPED_TEST(Deviations, AreThoseOfTheTextbookKrigingSystem) {
  using T = TypeParam;
  const int n = 14;
  const auto nodes = halton_nodes(Box<T>::cube(2, 3, 9), n);
  const auto points = random_nodes(Box<T>::cube(2, 4, 8), 4);
  const Vector<T> values = random_matrix<T>(n, 1, 5);
  const Kernel<T> kernel = thin_plate<T>();
  for (const T& smoothing : {T(0), T(T(1) / 3)}) {
    Matrix<T> a = gram_matrix<T>(kernel, nodes, 1);
    for (int i = 0; i < n; ++i) a(i, i) += smoothing;
    const Matrix<T> inverse = Lu<T>(a).solve(Matrix<T>::Identity(n + 3, n + 3));
    const Matrix<T> c = product<T>(inverse.topLeftCorner(n, n), values);
    T sigma_squared = 0;
    for (int i = 0; i < n; ++i) sigma_squared += square(c(i, 0)) / inverse(i, i) / n;
    Matrix<T> b(n + 3, 4);
    b << kernel_matrix<T>(kernel, nodes, points),
        polynomial_matrix<T>(PolynomialBasis(2, 1), points).transpose();
    const Matrix<T> form = transposed_product(b, product(inverse, b));
    for (const std::optional<int> size : {std::optional<int>(), std::optional(n)}) {
      const DataFit<T> fit(nodes, values,
                           {.neighbours = size, .smoothing = smoothing, .check = false});
      const Matrix<T> found = fit.standard_deviations(points);
      for (int k = 0; k < 4; ++k) {
        EXPECT_LT(
            in_epsilons<T>(square(found(k, 0)) / (sigma_squared * (smoothing - form(k, k))) - 1),
            1e5);
      }
      if (smoothing == 0) {
        EXPECT_EQ(max_norm(fit.standard_deviations(nodes)), 0);
      }
    }
  }
}

double coverage(const DataFit<double>& fit, const PointSet<double>& points,
                const Vector<double>& measured) {
  const Vector<double> misses =
      (fit.evaluate(points) - measured).cwiseAbs() - 2 * fit.standard_deviations(points);
  return (misses.array() < 0).cast<double>().mean();
}

TEST(Deviation, CoversTheErrorBetweenSurveyLines) {
  const auto points = random_nodes(kSquare, 300);
  for (const int lines : {5, 9}) {
    const auto nodes = grid_nodes(kSquare, {lines, 100});
    for (const std::optional<int> size : {std::optional<int>(), std::optional(20)}) {
      warnings_of([&] {
        const DataFit<double> fit(nodes, sample<double>(hills, nodes), {.neighbours = size});
        EXPECT_GT(coverage(fit, points, sample<double>(hills, points)), 0.85) << lines;
        EXPECT_LT(fit.standard_deviations(points).mean(),
                  10 * root_mean_square(fit.evaluate(points) - sample<double>(hills, points)));
      });
    }
  }
}

TEST(Deviation, AndTheSmoothingAreNotMisledByASecondCatalogue) {
  const auto nodes = halton_nodes(kSquare, 200);
  const auto points = random_nodes(kSquare, 500);
  const Vector<double> values = (sample<double>(hills, nodes) + noise(200, 1) / 5).replicate(2, 1);
  for (const double shift : {0.0, 1e-5}) {
    const auto both = nodes.joined(PointSet<double>(nodes.coordinates().array() + shift));
    const auto choice = choose_fit<double>(both, values, {}, {.smoothing = true});
    EXPECT_NEAR(choice.errors[0], 0.2, 0.05);
    EXPECT_NEAR(coverage({both, values, choice.options}, points,
                         sample<double>(hills, points) + noise(500, 2) / 5),
                0.95, 0.04);
  }
}

TEST(DataFit, IsNotStoppedByItsOwnCheckAtAnyScale) {
  const auto nodes = halton_nodes(kSquare, 40);
  for (const double unit : {1e-70, 1e70}) {
    const DataFit<double> fit(PointSet<double>(unit * nodes.coordinates()),
                              sample<double>(hills, nodes), {polyharmonic<double>(5)});
    EXPECT_NEAR(fit(unit * point({0.5, 0.5})), hills(point({0.5, 0.5})), 0.01);
  }
}

TEST(Deviation, OfASlopeIsThatOfItsDifferenceQuotient) {
  const auto nodes = halton_nodes(Box<Quad>::cube(1), 9);
  const AxisMap<Quad> circle(nodes, {.periods = point<Quad>({1})}, 2);
  const GramSystem<Quad> system = circle.system(circle.flat(nodes), {polyharmonic<Quad>(5)});
  const PointSet<Quad> x{{Quad(3) / 10}};
  const Quad h = 1e-9;
  const auto slope = circle.bent_targets(x, DifferentialOperator<Quad>::along(0));
  const auto ends = circle.bent(PointSet<Quad>{{x[0][0] - h}, {x[0][0] + h}});
  // The quotient less its prediction is one combination of point values, whose variance is a form.
  const Matrix<Quad> w = system.weights(ends);
  Vector<Quad> a(11);
  a << (w.col(0) - w.col(1)) / (2 * h), -1 / (2 * h), 1 / (2 * h);
  const auto all = circle.bent(circle.flat(nodes)).joined(ends);
  const Quad form =
      a.dot(product<Quad>(kernel_matrix<Quad>(polyharmonic<Quad>(5), all, all), a).col(0));
  EXPECT_LT(abs(system.error_variances(slope).values[0] / form - 1), 1e-6);
  EXPECT_ERROR(InvalidInput, "continuous derivatives",
               DataFit<Quad>(nodes, nodes.coordinates().transpose())
                   .standard_deviations(x, DifferentialOperator<Quad>::along(0)));
}

TEST(ChosenSmoothing, RemovesNoiseAndItsDeviationsCoverNewMeasurements) {
  const auto wendland = parse_kernel<double>("wendland:d=3,k=1,scale=0.5");
  const std::vector<std::pair<int, DataFitOptions<double>>> cases{
      {300, {}},
      {1100, {}},
      {3000, {.neighbours = 40}},
      {300, {.kernel = wendland, .degree = 0, .sparse = true}}};
  for (const auto& [count, options] : cases) {
    const auto nodes = random_nodes(kSquare, count, count);
    const auto points = random_nodes(kSquare, 600, 7);
    const Vector<double> values = sample<double>(hills, nodes) + noise(count, 8) / 10;
    const Vector<double> truth = sample<double>(hills, points);
    const DataFit<double> fit(
        nodes, values, choose_fit<double>(nodes, values, options, {.smoothing = true}).options);
    const Vector<double> errors = fit.evaluate(points) - truth;
    EXPECT_LT(root_mean_square(errors), 0.055) << count;
    const Vector<double> misses =
        (errors + noise(600, 9) / 10).cwiseAbs() - 2 * fit.standard_deviations(points);
    EXPECT_NEAR((misses.array() < 0).count() / 600.0, 0.954, 0.035) << count;
  }
}

TEST(ChosenSmoothing, IsWithinAPerCentOfTheBestAndAlikeInEveryPrecision) {
  const auto nodes = random_nodes(Box<double>::cube(2, 0, 5000), 80);
  const Vector<double> values =
      sample<double>([](const Point<double>& x) { return hills(x / 5000); }, nodes) +
      noise(80, 3) / 5;
  const auto error = [&](double smoothing) {
    return root_mean_square(leave_one_out_errors<double>(nodes, values, {.smoothing = smoothing}));
  };
  const auto choice = choose_fit<double>(nodes, values, {}, {.smoothing = true});
  EXPECT_NEAR(choice.errors[0], error(choice.options.smoothing), 1e-12);
  for (int k = 0; k < 100; ++k) EXPECT_LT(choice.errors[0], 1.01 * error(pow(10, k / 10.0)));
  const auto wide = choose_fit<Mpfr>(PointSet<Mpfr>(nodes.coordinates().cast<Mpfr>()),
                                     values.cast<Mpfr>(), {}, {.smoothing = true});
  EXPECT_EQ(to_double(wide.options.smoothing), choice.options.smoothing);
}

TEST(ChosenSmoothing, IsNotMisledByCopiesAndCostsExactDataNothing) {
  const auto nodes = halton_nodes(kSquare, 150);
  const Vector<double> exact = sample<double>(hills, nodes);
  const Vector<double> noisy = exact + noise(150, 1) / 5;
  const auto choose = [](const PointSet<double>& x, const Vector<double>& f) {
    return choose_fit<double>(x, f, {}, {.smoothing = true});
  };
  // Twice the rows need twice the smoothing for the same fit.
  EXPECT_NEAR(choose(nodes.joined(nodes), noisy.replicate(2, 1)).options.smoothing /
                  choose(nodes, noisy).options.smoothing,
              2, 1e-3);
  EXPECT_LE(choose(nodes, exact).errors[0],
            1.000001 * root_mean_square(leave_one_out_errors<double>(nodes, exact, {})));
  EXPECT_ERROR(NotUnisolvent, "no smoothing can be chosen",
               choose(nodes.slice(0, 3), exact.head(3)));
}

TEST(ChosenAxisScales, FindTheAxisAlongWhichTheValuesChange) {
  for (const int d : {2, 3}) {
    for (const std::optional<int> size : {std::optional<int>(), std::optional(30)}) {
      const auto ridge = [](const Point<double>& x) { return sin(14 * x[1]) + x.sum() * x[0] / 4; };
      const auto nodes = random_nodes(Box<double>::cube(d), 200, d);
      const auto points = random_nodes(Box<double>::cube(d, 0.1, 0.9), 200, 9);
      const Vector<double> values = sample<double>(ridge, nodes);
      const auto error = [&](const DataFitOptions<double>& options) {
        return root_mean_square(DataFit<double>(nodes, values, options).evaluate(points) -
                                sample<double>(ridge, points));
      };
      const auto choice =
          choose_fit<double>(nodes, values, {.neighbours = size}, {.axis_scales = true});
      EXPECT_LT(error(choice.options), error({.neighbours = size}) / 3) << d;
    }
  }
}

}  // namespace
}  // namespace radialis
