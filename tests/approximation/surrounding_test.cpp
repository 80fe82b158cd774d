#include "radialis/approximation/lebesgue.hpp"
#include "radialis/approximation/local_interpolant.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/numeric/threads.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

/// Lines along the last axis, a unit apart and four long, whose nodes stray by `wiggle`.
template <class T>
PointSet<T> survey_lines(int dimension, int per_line, double wiggle, std::uint64_t seed) {
  std::vector<int> sides(dimension, 5);
  sides.back() = per_line;
  Matrix<T> x = grid_nodes(Box<T>::cube(dimension, 0, 4), sides).coordinates();
  x += T(wiggle) * random_matrix<T>(dimension, x.cols(), seed);
  return PointSet<T>(x);
}

double terrain(const Point<double>& x) {
  return sin(x[0] / 2) + cos(x[x.size() - 1] / 2);
}

TEST(Surrounding, BoundsTheErrorBetweenLinesOfAnyDensityAndStraightness) {
  for (const int d : {2, 3}) {
    for (const int per_line : {400, 3000}) {
      for (const double wiggle : {0.0, 1e-9, 1e-4, 3e-3}) {
        for (const int degree : {1, 2}) {
          const auto nodes = survey_lines<double>(d, per_line, wiggle, per_line);
          const Vector<double> noisy =
              sample<double>(terrain, nodes) + 1e-3 * random_matrix<double>(nodes.size(), 1, 2);
          const auto points = random_nodes(Box<double>::cube(d, 0, 4), 60, 3);
          const LocalInterpolant<double> s(
              nodes, noisy,
              {.degree = degree, .neighbours = 10 * d * degree, .warn_of_growth = false});
          // Linear interpolation between the lines errs by 1/32 of a unit curvature.
          EXPECT_LT(max_norm(s.evaluate(points) - sample<double>(terrain, points)), 0.1)
              << d << "-D, " << per_line << " to a line, wiggle " << wiggle << ", degree "
              << degree;
        }
      }
    }
  }
}

TEST(Surrounding, KeepsTheWeightsSmallAmongFansOfHoles) {
  std::vector<Point<double>> samples;
  const auto collars =
      halton_nodes(Box<double>{point({0.0, 0.0, 0.0}), point({300.0, 300.0, 1.0})}, 12);
  for (int hole = 0; hole < 36; ++hole) {
    const Point<double> way =
        (random_matrix<double>(3, 1, hole) / 2 + point({0.0, 0.0, 1.0})).normalized();
    for (int step = 1; step <= 300; ++step)
      samples.emplace_back(collars[hole / 3] + step * way / 2);
  }
  const auto points =
      random_nodes(Box<double>{point({70.0, 70.0, 5.0}), point({230.0, 230.0, 90.0})}, 150);
  const Stencils<double> stencils(PointSet<double>(3, samples),
                                  {.kernel = polyharmonic<double>(3),
                                   .degree = 2,
                                   .neighbours = 30,
                                   .warn_of_growth = false,
                                   .choice = StencilChoice::kSurrounding});
  EXPECT_LT(max_norm(local_lebesgue_function(stencils, points)), 100);
}

TEST(Surrounding, GivesSlopesAcrossALineAtItsOwnNodes) {
  const auto nodes = survey_lines<double>(2, 800, 1e-5, 1);
  const auto across = DifferentialOperator<double>::along(0);
  const Vector<double> noisy =
      sample<double>(terrain, nodes) + 1e-4 * random_matrix<double>(nodes.size(), 1, 2);
  const PointSet<double> points = nodes.slice(1900, 2000);
  const auto error = [&](StencilChoice choice) {
    const LocalInterpolant<double> s(nodes, noisy, {.choice = choice});
    return max_norm(s.evaluate(points, across) - Vector<double>::Constant(100, cos(1.0) / 2));
  };
  EXPECT_LT(error(StencilChoice::kSurrounding), 0.1);
  EXPECT_GT(error(StencilChoice::kNearest), 1);
}

TEST(Surrounding, BridgesAGapOnALine) {
  const auto nodes = jittered_nodes(Box<double>::cube(1, 0, 1), {500})
                         .joined(jittered_nodes(Box<double>::cube(1, 3, 4), {500}));
  const Vector<double> noise = random_matrix<double>(1000, 1, 1);
  const LocalInterpolant<double> s(nodes, noise, {.neighbours = 12});
  EXPECT_LT(max_norm(s.evaluate(grid_nodes(Box<double>::cube(1, 1.2, 2.8), {30}))), 3);
}

TEST(Surrounding, LeavesWellSpreadNodesTheirNearestStencils) {
  for (const int d : {1, 2, 3, 5}) {
    const auto box = Box<double>::cube(d);
    const std::vector<int> sides(d, static_cast<int>(pow(1200, 1.0 / d)));
    const auto points =
        random_nodes(box, 500, 9).joined(random_nodes(Box<double>::cube(d, -1, 2), 100, 8));
    for (const auto& nodes : {grid_nodes(box, sides), jittered_nodes(box, sides),
                              halton_nodes(box, 1200), random_nodes(box, 1200, d)}) {
      for (const int degree : {1, 2}) {
        StencilOptions<double> options{
            .kernel = polyharmonic<double>(3),
            .degree = degree,
            .neighbours = 3 * static_cast<int>(polynomial_count(d, degree)) + 11,
            .warn_of_growth = false};
        const std::vector operators{DifferentialOperator<double>::identity(),
                                    DifferentialOperator<double>::along(0)};
        const auto nearest = Stencils<double>(nodes, options).weights_of_each(points, operators);
        options.choice = StencilChoice::kSurrounding;
        const auto chosen = Stencils<double>(nodes, options).weights_of_each(points, operators);
        for (const int k : {0, 1}) {
          // In five dimensions a few grow so large that BLAS may round them.
          EXPECT_LE((nearest[k].to_sparse() - chosen[k].to_sparse()).norm(), d == 5 ? 1e-9 : 0)
              << d << "-D, degree " << degree;
        }
      }
    }
  }
}

TEST(Surrounding, IsNotTheDefaultOfStencils) {
  const auto nodes = survey_lines<double>(2, 400, 1e-4, 1);
  const PointSet<double> point{{0.4, 2}};
  EXPECT_GT(local_lebesgue_function(Stencils<double>(nodes), point)[0], 1000);
  EXPECT_LT(local_lebesgue_function(
                Stencils<double>(nodes, {.choice = StencilChoice::kSurrounding}), point)[0],
            4);
}

TEST(Surrounding, ChoosesAlikeInEveryPrecisionSolverAndNumberOfThreads) {
  const auto nodes = survey_lines<double>(2, 300, 1e-3, 4);
  const auto points = random_nodes(Box<double>::cube(2, 0, 4), 60, 5);
  const auto weights = [&]<class T>(StencilSolver solver) {
    const Stencils<T> stencils(PointSet<T>(nodes.coordinates().cast<T>()),
                               {.solver = solver, .choice = StencilChoice::kSurrounding});
    const auto rows = stencils.weights(PointSet<T>(points.coordinates().cast<T>()));
    return Matrix<double>(Matrix<T>(rows.to_sparse()).template cast<double>());
  };
  const Matrix<double> fast = weights.operator()<double>(StencilSolver::kFast);
  EXPECT_LT(max_norm(fast - weights.operator()<double>(StencilSolver::kGeneric)), 1e-8);
  EXPECT_LT(max_norm(fast - weights.operator()<Quad>(StencilSolver::kFast)), 1e-8);
  const int threads = thread_count();
  set_thread_count(threads == 1 ? 3 : 1);
  EXPECT_EQ(fast, weights.operator()<double>(StencilSolver::kFast));
  set_thread_count(threads);
}

TEST(Surrounding, NeverPredictsANodeFromItself) {
  const auto nodes = survey_lines<double>(2, 600, 0, 1);
  const Stencils<double> stencils(nodes, {.neighbours = 8, .choice = StencilChoice::kSurrounding});
  const std::vector<int> rows{0, 299, 1500, 2999};
  const StencilMatrix<double> weights = stencils.leave_out(rows);
  const Vector<double> plane = nodes.coordinates().colwise().sum();
  for (Index k = 0; k < 4; ++k) {
    EXPECT_EQ(std::ranges::count(weights.row(k).nodes, rows[k]), 0);
    EXPECT_NEAR((weights * plane)[k], plane[rows[k]], 1e-9);
  }
}

TEST(StencilWarnings, GiveOneTotalForWorkInBlocks) {
  // For some of the points, the three nearest nodes are those on one line.
  const auto nodes = PointSet<double>{{0, 0}, {0, 1}, {0, 2}, {3, 0}, {3, 2}};
  const auto points = random_nodes(Box<double>{point({1.2, 0.0}), point({2.0, 2.0})}, 60'000, 1);
  const LocalInterpolant<double> s(nodes, Vector<double>::Ones(5), {.neighbours = 3});
  const std::string whole = warnings_of([&] { std::ignore = s.stencils().weights(points); });
  EXPECT_TRUE(contains(whole, " of 60000 stencils"));
  EXPECT_EQ(warnings_of([&] { std::ignore = s.evaluate(points); }), whole);
}

}  // namespace
}  // namespace radialis
