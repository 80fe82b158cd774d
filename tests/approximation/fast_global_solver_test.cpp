#include "problems/scattered_data.hpp"
#include "problems/survey_layouts.hpp"
#include "radialis/approximation/interpolant.hpp"
#include "radialis/kernels/kernel_spec.hpp"
#include "support/checks.hpp"
#include "support/threads.hpp"

namespace radialis {
namespace {

using FitOp = DifferentialOperator<double>;
using Global = Interpolant<double>;

InterpolantOptions<double> fast_options(const char* kernel) {
  return {.kernel = parse_kernel<double>(kernel), .solver = GlobalSolver::kFast};
}

/// The largest difference between the two solvers' interpolants, over the size of the dense one.
double from_dense(const Functionals<double>& data, const Matrix<double>& values,
                  InterpolantOptions<double> options, const FitOp& op = FitOp::identity()) {
  const auto points = random_nodes(data.points().bounding_box(), 200, 9);
  const Global fast(data, values, options);
  EXPECT_TRUE(fast.fast_solve());
  options.solver = GlobalSolver::kDense;
  const Matrix<double> dense = Global(data, values, options).evaluate(points, op);
  return max_norm(fast.evaluate(points, op) - dense) / max_norm(dense);
}

TEST(FastGlobalSolver, AgreesWithTheDenseOneOnEachLayout) {
  int seed = 0;
  for (const char* layout : {"uniform", "clustered", "lines"}) {
    for (const int d : {2, 3}) {
      for (const char* kernel : {"polyharmonic:power=1", "thin-plate", "matern:nu=1/2,scale=0.2"}) {
        const auto nodes = survey_nodes(layout, d, 900, ++seed);
        EXPECT_LT(from_dense(nodes, sample(shifting_hills<double>, nodes), fast_options(kernel)),
                  1e-6)
            << layout << d << kernel;
      }
    }
  }
}

TEST(FastGlobalSolver, TakesPolynomialsSmoothingAndDerivatives) {
  const auto nodes = halton_nodes(Box<double>::cube(2, 5e5, 5e5 + 40), 1200);
  const Matrix<double> noisy = random_matrix<double>(1200, 2, 1).colwise() +
                               Vector<double>((nodes.coordinates().row(0).array() / 8).sin() * 50);
  for (const auto& [degree, smoothing] : {std::pair(1, 0.0), {4, 0.0}, {1, 0.01}, {2, 100.0}}) {
    InterpolantOptions<double> options = fast_options("polyharmonic:power=3");
    options.degree = degree;
    options.smoothing = smoothing;
    for (const FitOp& op : {FitOp::identity(), FitOp::along(1), FitOp::laplacian(2)}) {
      EXPECT_LT(from_dense(nodes, noisy, options, op), 1e-6) << degree << " " << smoothing;
    }
  }
}

TEST(FastGlobalSolver, TakesValuesAndSlopesAtOnePlaceInAnyUnits) {
  for (const double unit : {1e-6, 1.0, 1e6}) {
    const auto places = halton_nodes(Box<double>::cube(2, 0, unit), 500);
    Functionals<double> data(places.joined(places.slice(0, 200)));
    Vector<double> values(data.size());
    for (Index i = 0; i < data.size(); ++i) {
      const Point<double> x = data.points()[i] / unit;
      values[i] = sin(3 * x[0]) * (i < places.size() ? x[1] : 1 / unit);
      if (i >= places.size()) data.set_op(i, FitOp::along(1));
    }
    EXPECT_LT(from_dense(data, values, fast_options("polyharmonic:power=3")), 1e-6) << unit;
  }
}

TEST(FastGlobalSolver, HoldsEachColumnToItsOwnRange) {
  const auto nodes = random_nodes(Box<double>::cube(2), 3000);
  const Vector<double> hills = sample(shifting_hills<double>, nodes);
  Matrix<double> values(3000, 5);
  values << 1e-200 * hills, hills.array() + 1e4, 1e200 * hills, 0 * hills, 0 * hills.array() + 7;
  const Global all(nodes, values, fast_options("thin-plate"));
  const Matrix<double> found = all.evaluate(nodes);
  for (Index k = 0; k < values.cols(); ++k) {
    const double range = values.col(k).maxCoeff() - values.col(k).minCoeff();
    EXPECT_LE(max_norm(found.col(k) - values.col(k)),
              1e-8 * range + 1e-14 * max_norm(values.col(k)))
        << k;
    EXPECT_TRUE(Global(nodes, values.col(k), fast_options("thin-plate")).evaluate(nodes) ==
                found.col(k));
  }
}

TEST(FastGlobalSolver, LosesNothingToAnOffsetOrATrend) {
  const auto nodes = random_nodes(Box<double>::cube(2), 60'000);
  const Vector<double> hills = sample(shifting_hills<double>, nodes);
  const Vector<double> ones = Vector<double>::Ones(nodes.size());
  Matrix<double> values(nodes.size(), 4);
  values << 7 * ones, 0.3 * ones, 1e9 * ones + hills,
      1e7 * ones + nodes.coordinates().row(0).transpose();
  const Global fit(nodes, values);
  ASSERT_TRUE(fit.fast_solve());
  const Matrix<double> residuals = fit.evaluate(nodes) - values;
  for (Index k = 0; k < values.cols(); ++k) {
    EXPECT_LE(in_epsilons(max_norm(residuals.col(k)) / max_norm(values.col(k))), 6) << k;
  }
  // Rounding has left more than the tolerance, and the report does not hide it.
  EXPECT_GT(fit.fast_solve()->residual, 1e-8);
  EXPECT_EQ(fit.evaluate(nodes.slice(0, 0)).rows(), 0);
}

TEST(FastGlobalSolver, TakesAConstantWithoutPolynomials) {
  const auto nodes = halton_nodes(Box<double>::cube(2), 1000);
  const Global fit(nodes, Vector<double>::Constant(1000, 7),
                   fast_options("matern:nu=3/2,scale=0.1"));
  EXPECT_TRUE(fit.fast_solve());
  EXPECT_LT((fit.evaluate(nodes).array() - 7).abs().maxCoeff(), 7e-8);
}

TEST(FastGlobalSolver, IsChosenForManyNodesAndNeedsFewIterations) {
  const auto nodes = random_nodes(Box<double>::cube(2), kMostDenseNodes + 1);
  const Vector<double> values = sample(shifting_hills<double>, nodes);
  const Global fit(nodes, values);
  ASSERT_TRUE(fit.fast_solve());
  EXPECT_LT(fit.fast_solve()->iterations, 20);
  // So few points are summed directly.
  for (Index i = 0; i < nodes.size(); i += 500) EXPECT_NEAR(fit(nodes[i]), values[i], 1.3e-8);
  EXPECT_FALSE(Global(nodes.slice(0, 500), values.head(500)).fast_solve());
}

TEST(FastGlobalSolver, KeepsItsToleranceInSpaceWithRoughSumsBetween) {
  const auto nodes = survey_nodes("lines", 3, 24'000);
  const Vector<double> values = sample(shifting_hills<double>, nodes);
  const Global fit(nodes, values, {.kernel = polyharmonic(1.0)});
  EXPECT_LT(fit.fast_solve().value().iterations, 20);
  for (Index i = 0; i < nodes.size(); i += 999)
    EXPECT_NEAR(fit(nodes[i]), values[i], 1e-8 * (values.maxCoeff() - values.minCoeff()));
}

TEST(FastGlobalSolver, StillGivesTheDenseSystem) {
  const auto nodes = random_nodes(Box<double>::cube(2), 350);
  const Vector<double> values = sample(shifting_hills<double>, nodes);
  const Global fast(nodes, values, fast_options("thin-plate"));
  EXPECT_EQ(fast.system().condition(), Global(nodes, values).system().condition());
  EXPECT_TRUE(fast.fast_solve());
}

TEST(FastGlobalSolver, DoesNotDependOnTheThreads) {
  for (const auto& [layout, d] : {std::pair("clustered", 2), {"lines", 2}, {"uniform", 3}}) {
    const auto nodes = survey_nodes(layout, d, d == 2 ? 20'000 : 5000);
    const Vector<double> values = sample(shifting_hills<double>, nodes);
    const auto slopes = [&] {
      return Global(nodes, values, fast_options("thin-plate")).evaluate(nodes, FitOp::along(0));
    };
    EXPECT_TRUE(on_threads(1, slopes) == on_threads(3, slopes)) << layout;
  }
}

TEST(FastGlobalSolver, LeavesToTheDenseOneWhatItMisses) {
  const auto nodes = random_nodes(Box<double>::cube(2), 600);
  const Matrix<double> noise = random_matrix<double>(600, 1, 1);
  InterpolantOptions<double> options = fast_options("polyharmonic:power=3");
  options.tolerance = 1e-15;
  std::optional<Global> fit;
  const std::string warning = warnings_of([&] { fit.emplace(nodes, noise, options); });
  EXPECT_TRUE(contains(warning, "the dense solver takes over"));
  EXPECT_TRUE(contains(warning, "has a residual of"));
  EXPECT_FALSE(fit.value().fast_solve());
  EXPECT_TRUE(fit->evaluate(nodes) == Global(nodes, noise, {options.kernel}).evaluate(nodes));
}

TEST(FastGlobalSolver, NamesWhatItCannotTake) {
  const auto nodes = random_nodes(Box<double>::cube(2), 400);
  const Matrix<double> values = random_matrix<double>(400, 1, 1);
  const InterpolantOptions<double> spline = fast_options("thin-plate");
  EXPECT_ERROR(InvalidInput, "unbounded support",
               Global(nodes, values, fast_options("wendland:d=3,k=1")));
  EXPECT_ERROR(InvalidInput, "up to 3 dimensions",
               Global(random_nodes(Box<double>::cube(4), 400), values, spline));
  EXPECT_ERROR(InvalidInput, "degree 1 or more",
               Global(nodes, values, {.degree = 0, .solver = GlobalSolver::kFast}));
  EXPECT_ERROR(InvalidInput, "tolerance", Global(nodes, values, {.tolerance = NAN}));
  EXPECT_ERROR(InvalidInput, "double precision",
               Interpolant<Quad>(random_nodes(Box<Quad>::cube(2), 9), random_matrix<Quad>(9, 1, 1),
                                 {.solver = GlobalSolver::kFast}));
  const PointSet<double> line(Matrix<double>(nodes.coordinates().row(0).replicate(2, 1)));
  EXPECT_THROW(Global(line, values, spline), NotUnisolvent);
  EXPECT_THROW(
      warnings_of([&] { Global(nodes.slice(0, 399).joined(nodes.slice(0, 1)), values, spline); }),
      SingularMatrix);
}

}  // namespace
}  // namespace radialis
