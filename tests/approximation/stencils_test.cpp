#include "radialis/approximation/stencils.hpp"

#include "radialis/approximation/detail/fast_solvers.hpp"
#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/numeric/threads.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

using Op = DifferentialOperator<double>;

Matrix<double> dense(const StencilMatrix<double>& weights) {
  return weights.to_sparse();
}

/// Runs the lanes alone, so that no fallback can hide a fault. Returns the targets that they
/// refuse, and expects the others to agree with the generic solver.
std::vector<Index> compare_lanes(const Functionals<double>& data, StencilOptions<double> options,
                                 const PointSet<double>& targets,
                                 const std::vector<Op>& operators) {
  options.solver = StencilSolver::kGeneric;
  const Stencils<double> generic(data, options);
  const auto expected = generic.weights_of_each(targets, operators);
  const NeighbourTable table = generic.search().nearest(targets, options.neighbours);
  std::optional<std::vector<Index>> refused;
  on_each_instruction_set([&] {
    std::vector<Matrix<double>> weights(operators.size(),
                                        Matrix<double>(table.rows(), table.cols()));
    const auto failed = detail::solve_in_lanes(generic, table, targets, operators, weights);
    EXPECT_EQ(failed, refused.value_or(failed));
    refused = failed;
    for (std::size_t k = 0; k < operators.size(); ++k) {
      for (Index i = 0; i < targets.size(); ++i) {
        if (std::ranges::binary_search(failed, i)) continue;
        const Eigen::Map<const Vector<double>> w(expected[k].row(i).weights.data(), table.rows());
        ASSERT_LT(max_norm(weights[k].col(i) - w), 1e-8 * max_norm(w))
            << "operator " << k << ", target " << i;
      }
    }
  });
  return *refused;
}

PointSet<double> scattered(int d, int seed) {
  return jittered_nodes(Box<double>::cube(d), std::vector(d, d == 1 ? 60 : d == 2 ? 14 : 7), seed);
}

TEST(FastSolver, MatchesTheGenericOneOnRandomStencils) {
  Random random(1);
  for (int trial = 0; trial < 90; ++trial) {
    const int d = 1 + trial % 3;
    const auto kernel =
        polyharmonic<double>(1 + random.below(6)).with_scale(random.uniform(0.5, 2.0));
    const int degree = kernel.least_degree() + static_cast<int>(random.below(2));
    const auto neighbours = static_cast<int>(2 * polynomial_count(d, degree) + random.below(9));
    SCOPED_TRACE(fmt::format("trial {}: {}, degree {}, {} nodes", trial, kernel.properties().name,
                             degree, neighbours));
    const auto targets = random_nodes(Box<double>::cube(d, 0.1, 0.9), 1 + trial % 19, trial);
    const Op mixed = 2 * Op::identity() - Op::along(d - 1) + 0.1 * Op::along(0) * Op::along(d - 1);
    std::vector operators{Op::identity(), mixed};
    if (degree >= 2) operators.push_back(Op::laplacian(d));
    const StencilOptions<double> options{kernel, degree, neighbours, trial % 4 == 0 ? 1e-4 : 0};
    EXPECT_TRUE(compare_lanes(scattered(d, trial), options, targets, operators).empty());
  }
}

TEST(FastSolver, MatchesAtTheExtremesOfSizeAndAtTheNodes) {
  const auto nodes = scattered(2, 1);
  for (const int neighbours : {3, 4, 5, 80, 161}) {
    const auto targets =
        random_nodes(Box<double>::cube(2, 0.1, 0.9), 9).joined(nodes.slice(20, 25));
    EXPECT_TRUE(
        compare_lanes(nodes, {.neighbours = neighbours}, targets, {Op::identity(), Op::along(1)})
            .empty());
  }
}

TEST(FastSolver, MatchesOnHermiteStencilsAndFractionalKernels) {
  Functionals<double> data(scattered(2, 2));
  for (Index i = 0; i < 14; ++i) data.set_op(i, (i % 2) * Op::identity() - Op::along(0));
  const auto targets = data.points().slice(14, 14 + 59);
  for (const double power : {3.0, 4.5}) {
    EXPECT_TRUE(
        compare_lanes(data, {polyharmonic(power), 2, 16}, targets, {Op::laplacian(2)}).empty());
  }
}

/// Scattered nodes, and far from them a dense line that an off-line node follows at a distance.
PointSet<double> with_a_survey_line() {
  return scattered(2, 3)
      .joined(grid_nodes<double>({point({5.0, 5.0}), point({6.0, 5.0})}, {21, 1}))
      .joined({{5.5, 5.4}});
}

TEST(FastSolver, RefusesOnlyTheDegenerateLane) {
  const auto good = random_nodes(Box<double>::cube(2), 10);
  for (Index lane = 0; lane <= 10; ++lane) {
    const auto targets = good.slice(0, lane).joined({{5.5, 5.01}}).joined(good.slice(lane, 10));
    EXPECT_EQ(compare_lanes(with_a_survey_line(), {.neighbours = 8}, targets, {Op::identity()}),
              std::vector{lane});
  }
}

TEST(Stencils, GrowUntilTheyAreUnisolvent) {
  const auto nodes = with_a_survey_line();
  const auto linear = [](const Point<double>& x) { return 1 + 2 * x[0] - 3 * x[1]; };
  const PointSet<double> targets{{0.3, 0.3}, {5.5, 5.01}, {0.6, 0.2}};
  const std::string warnings = warnings_of([&] {
    const auto weights = Stencils<double>(nodes, {.neighbours = 8}).weights(targets);
    EXPECT_LT(max_norm(weights * sample(linear, nodes) - sample(linear, targets)), 1e-12);
    EXPECT_LT(max_norm(dense(weights) * sample(linear, nodes) - sample(linear, targets)), 1e-12);
    EXPECT_EQ(weights.row(0).nodes.size(), 8U);
    EXPECT_GT(weights.row(1).nodes.size(), 8U);
  });
  EXPECT_TRUE(contains(warnings, "1 of 3 stencils were not unisolvent"));
}

TEST(Stencils, LeaveOneOutPredictsFromTheOthers) {
  const auto nodes = scattered(2, 4);
  const Matrix<double> weights = dense(Stencils<double>(nodes, {.neighbours = 12}).leave_one_out());
  EXPECT_EQ(max_norm(weights.diagonal()), 0);
  EXPECT_LT(max_norm(weights * nodes.coordinates().transpose() - nodes.coordinates().transpose()),
            1e-13);
}

TEST(Stencils, DoNotDependOnTheThreadCount) {
  const Stencils<double> stencils(scattered(2, 5));
  const auto targets = random_nodes(Box<double>::cube(2), 3001);
  const int before = thread_count();
  set_thread_count(1);
  const Matrix<double> serial = dense(stencils.weights(targets));
  set_thread_count(3);
  EXPECT_TRUE(dense(stencils.weights(targets)) == serial);
  set_thread_count(before);
}

TEST(Stencils, NameWhatIsWrong) {
  const auto nodes = scattered(2, 6);
  EXPECT_ERROR(NotUnisolvent, "at least 10 are needed",
               Stencils<double>(nodes, {.degree = 3, .neighbours = 9}));
  EXPECT_ERROR(InvalidInput, "only 196", Stencils<double>(nodes, {.neighbours = 197}));
  EXPECT_ERROR(InvalidInput, "no derivative of order 2",
               Stencils<double>(nodes).weights(nodes, Op::laplacian(2)));
  EXPECT_ERROR(SingularMatrix, "at (0, 0)",
               Stencils<double>(nodes.joined(nodes.slice(0, 1))).weights(nodes));
  const auto line = with_a_survey_line().slice(196, 217);
  EXPECT_ERROR(NotUnisolvent, "on a line", Stencils<double>(line, {.neighbours = 5}).weights(line));
}

}  // namespace
}  // namespace radialis
