#include "radialis/kernels/fast_sum.hpp"

#include "problems/survey_layouts.hpp"
#include "radialis/approximation/gram_matrix.hpp"
#include "radialis/kernels/kernel_spec.hpp"
#include "radialis/kernels/polyharmonic.hpp"
#include "radialis/numeric/detail/some_rows.hpp"
#include "support/checks.hpp"
#include "support/threads.hpp"

namespace radialis {
namespace {

using SumOp = DifferentialOperator<double>;

/// The largest error at some targets, over `tolerance magnitude |c|_2`.
double sum_error(const std::string& name, const PointSet<double>& sources,
                 const PointSet<double>& targets, const SumOp& op, const FastSumOptions& options,
                 const Matrix<double>& weights) {
  const Kernel<double> kernel = parse_kernel<double>(name);
  const FastSum sum(kernel, sources, targets, op, options);
  const std::vector<int> rows = detail::some_rows(targets.size(), 60);
  const Matrix<double> exact =
      product(kernel_matrix(kernel, {targets.subset(rows), op}, sources), weights);
  return max_norm(sum(weights)(rows, Eigen::all) - exact) /
         (options.tolerance * sum.magnitude() * weights.col(0).norm());
}

TEST(FastSum, KeepsItsToleranceForEachKernelAndDimension) {
  int seed = 0;
  for (const char* name :
       {"polyharmonic:power=1", "thin-plate", "polyharmonic:power=2.5", "polyharmonic:power=5",
        "multiquadric:scale=0.02", "inverse-multiquadric:scale=0.3", "matern:nu=3/2,scale=0.1",
        "matern:nu=1,scale=0.1", "gaussian:scale=0.05"}) {
    for (int d = 1; d <= 3; ++d) {
      const char* layout = std::array{"uniform", "clustered", "lines"}[d == 1 ? 0 : seed / 3 % 3];
      const Index count = d == 3 ? 8000 : 4000;
      const auto sources = survey_nodes(layout, d, count, ++seed);
      const auto targets = random_nodes(Box<double>::cube(d, -0.1, 1.2), count, seed + 100);
      const double tolerance = seed % 2 == 0 ? 1e-4 : d == 3 ? 1e-6 : 1e-11;
      EXPECT_LT(sum_error(name, sources, targets, SumOp::identity(), {tolerance, 1 + seed % 4 * 9},
                          random_matrix<double>(count, 1, seed + 200)),
                1)
          << name << " in " << d;
    }
  }
}

TEST(FastSum, GivesDerivativesOnEachInstructionSet) {
  on_each_instruction_set([] {
    for (int d = 1; d <= 3; ++d) {
      const auto nodes = random_nodes(Box<double>::cube(d, 1000, 1003), d == 3 ? 8000 : 3000, d);
      const Matrix<double> weights = random_matrix<double>(nodes.size(), 2, d + 10);
      const SumOp mixed = SumOp::along(0) * SumOp::along(d - 1) + 2.0 * SumOp::along(0);
      for (const SumOp& op : {SumOp::along(d - 1), SumOp::laplacian(d), mixed}) {
        for (const char* name : {"polyharmonic:power=4", "multiquadric:scale=0.1"}) {
          const double error = sum_error(name, nodes, nodes, op, {d == 3 ? 1e-4 : 1e-7}, weights);
          EXPECT_LT(error, 1) << name << " in " << d;
          EXPECT_GT(error, 1e-6) << "no series was used for " << name << " in " << d;
        }
      }
    }
  });
}

TEST(FastSum, BoundsTheErrorOfOneTermEvenAtTheCornersOfItsCells) {
  for (int d = 1; d <= 3; ++d) {
    const int side = std::array{4097, 65, 25}[d - 1];
    const auto grid = grid_nodes(Box<double>::cube(d), std::vector(d, side));
    for (const char* name : {"thin-plate", "gaussian:scale=0.05", "matern:nu=1,scale=0.1"}) {
      const Kernel<double> kernel = parse_kernel<double>(name);
      for (const double tolerance : {1e-2, 1e-4, d == 3 ? 1e-5 : 1e-7}) {
        const FastSum sum(kernel, grid, grid, SumOp::identity(), {tolerance});
        double error = 0;
        for (const Index j : {Index{0}, grid.size() / 2, grid.size() / 3, grid.size() / 4}) {
          error = std::max(error, max_norm(sum(Vector<double>::Unit(grid.size(), j)) -
                                           kernel_matrix(kernel, grid, grid.slice(j, j + 1))));
        }
        EXPECT_LT(error, tolerance * sum.magnitude()) << name << " in " << d;
        EXPECT_GT(error, 1e-13 * sum.magnitude()) << "no series was used in " << d;
      }
    }
  }
}

TEST(FastSum, TakesPointsThatCoincideOrLieFarApart) {
  const auto cloud = random_nodes(Box<double>::cube(2), 2000);
  const PointSet<double> heap(Matrix<double>::Constant(2, 2000, 0.25));
  const auto far = PointSet<double>::single(point({1e9, -1e7}));
  for (const PointSet<double>& sources : {cloud.joined(heap), cloud.joined(far), heap, far}) {
    for (const PointSet<double>& targets : {cloud, heap.joined(far)}) {
      EXPECT_LT(sum_error("multiquadric", sources, targets, SumOp::identity(), {},
                          random_matrix<double>(sources.size(), 1, 1)),
                1);
    }
  }
}

TEST(FastSum, DoesNotDependOnTheThreads) {
  for (int d = 2; d <= 3; ++d) {
    const auto nodes = clustered_nodes(d, 12'000);
    const Matrix<double> weights = random_matrix<double>(nodes.size(), 1, 1);
    const auto sums = [&] {
      return FastSum(polyharmonic(1.0), nodes, nodes, SumOp::identity(), {1e-5})(weights);
    };
    EXPECT_TRUE(on_threads(1, sums) == on_threads(3, sums));
  }
}

TEST(FastSum, NamesWhatItCannotTake) {
  const auto plane = random_nodes(Box<double>::cube(2), 10);
  const auto four = random_nodes(Box<double>::cube(4), 10);
  const Kernel<double> spline = thin_plate<double>();
  EXPECT_ERROR(InvalidInput, "up to 3 dimensions", FastSum(spline, four, four));
  EXPECT_ERROR(InvalidInput, "4 coordinates", FastSum(spline, plane, four));
  EXPECT_ERROR(InvalidInput, "unbounded support",
               FastSum(parse_kernel<double>("wendland:d=3,k=1"), plane, plane));
  EXPECT_ERROR(InvalidInput, "between 0 and 1",
               FastSum(spline, plane, plane, SumOp::identity(), {0}));
  const FastSum sum(spline, plane, plane);
  EXPECT_ERROR(InvalidInput, "9 weights", sum(Vector<double>::Ones(9)));
  EXPECT_ERROR(InvalidInput, "NaN", sum(Vector<double>::Constant(10, NAN)));
}

}  // namespace
}  // namespace radialis
