#include "problems/scattered_data.hpp"
#include "problems/survey_layouts.hpp"
#include "radialis/approximation/gram_matrix.hpp"
#include "radialis/approximation/interpolant.hpp"
#include "radialis/approximation/partition_interpolant.hpp"
#include "radialis/kernels/kernel_spec.hpp"
#include "support/checks.hpp"
#include "support/threads.hpp"

namespace radialis {
namespace {

template <class T>
class Partitions : public testing::Test {};
TYPED_TEST_SUITE(Partitions, Scalars);

TYPED_TEST(Partitions, InterpolateAndReproducePolynomialsEverywhere) {
  using T = TypeParam;
  using Op = DifferentialOperator<T>;
  for (int d = 1; d <= 3; ++d) {
    const auto nodes = halton_nodes(Box<T>::cube(d, 2, 3), d == 3 ? 90 : 120);
    const PolynomialBasis basis(d, 2);
    const Matrix<T> p = random_matrix<T>(basis.size(), 1, d);
    Matrix<T> values(nodes.size(), 2);
    values << product(polynomial_matrix<T>(basis, nodes), p), random_matrix<T>(nodes.size(), 1, d);
    const PartitionInterpolant<T> fit(nodes, values, {polyharmonic(T(3)), 2});
    EXPECT_GT(fit.patch_count(), 3);
    EXPECT_LT(in_epsilons<T>(max_norm(fit.evaluate(nodes) - values)), 1e5) << d;
    const auto points = random_nodes(Box<T>::cube(d, T(19) / 10, T(31) / 10), 20);
    for (const Op& op : {Op::identity(), Op::along(d - 1), Op::laplacian(d)}) {
      const Matrix<T> exact = product(polynomial_matrix<T>(basis, {points, op}), p);
      EXPECT_LT(in_epsilons<T>(max_norm(fit.evaluate(points, op).col(0) - exact)),
                1e5 * pow(100.0, op.order()))
          << d;
    }
  }
}

TYPED_TEST(Partitions, OnePatchIsTheGlobalInterpolant) {
  using T = TypeParam;
  const auto nodes = halton_nodes(Box<T>::cube(2), 25);
  const auto points = random_nodes(Box<T>::cube(2, -1, 2), 10);
  const Matrix<T> values = random_matrix<T>(25, 6, 1);
  for (const char* name : {"thin-plate", "gaussian:scale=0.3", "wendland:d=3,k=1,scale=0.7"}) {
    const Kernel<T> kernel = parse_kernel<T>(name);
    const T smoothing = T(1) / 100;
    const auto op = DifferentialOperator<T>::along(0);
    const PartitionInterpolant<T> fit(nodes, values, {kernel, {}, 25, smoothing});
    const Matrix<T> global =
        Interpolant<T>(nodes, values, {kernel, {}, smoothing}).evaluate(points, op);
    EXPECT_LT(in_epsilons<T>(max_norm(fit.evaluate(points, op) - global) / max_norm(global)), 1e4)
        << name;
  }
}

// On noise the patches disagree most, so any fault in the weights' derivatives shows.
TEST(Partition, HasTheDerivativesOfItsOwnValues) {
  using Op = DifferentialOperator<Quad>;
  const auto nodes = random_nodes(Box<Quad>::cube(2), 200);
  const PartitionInterpolant<Quad> fit(nodes, random_matrix<Quad>(200, 1, 1),
                                       {polyharmonic(Quad(5)), 3});
  const auto points = random_nodes(Box<Quad>::cube(2), 100, 2);
  const Quad h = Quad(1) / 1'000'000'000;
  for (const Op& op : {Op::identity(), Op::along(0), Op::laplacian(2)}) {
    const auto moved = [&](const Quad& step) {
      return fit.evaluate(PointSet<Quad>(points.coordinates().colwise() + point<Quad>({0, step})),
                          op);
    };
    const Matrix<Quad> slopes = fit.evaluate(points, op * Op::along(1));
    EXPECT_LT(max_norm((moved(h) - moved(-h)) / (2 * h) - slopes) / max_norm(slopes), 1e-10);
  }
  EXPECT_ERROR(InvalidInput, "up to order 3", fit.evaluate(points, Op::along(0, 4)));
}

TEST(Partition, FollowsTheDensityAndCoversEveryPoint) {
  for (const char* layout : {"uniform", "clustered", "lines"}) {
    for (const int d : {2, 3}) {
      const auto nodes = survey_nodes(layout, d, 4000, 5);
      const auto plane = [](const Point<double>& x) { return 1 + x.sum(); };
      Matrix<double> values(4000, 2);
      values << sample(plane, nodes), sample(shifting_hills<double>, nodes);
      HeldWarnings of_the_tightest_cluster;
      const PartitionInterpolant<double> fit(nodes, values);
      of_the_tightest_cluster.discard();
      EXPECT_LT(fit.patch_count(), 2 * nodes.size()) << layout;
      EXPECT_LT(max_norm(fit.evaluate(nodes) - values), 1e-10) << layout;
      const auto anywhere = random_nodes(Box<double>::cube(d, -3, 4), 500);
      EXPECT_LT(max_norm(fit.evaluate(anywhere).col(0) - sample(plane, anywhere)), 1e-6) << layout;
    }
  }
}

TEST(Partition, BridgesStraightLinesAsTheGlobalFitDoes) {
  const auto nodes = grid_nodes(Box<double>::cube(2), {300, 8});
  const Vector<double> values = sample(oblique_wave<double>, nodes);
  const auto points = random_nodes(Box<double>::cube(2), 500);
  const auto error = [&](const auto& fit) {
    return max_norm(fit.evaluate(points) - sample(oblique_wave<double>, points));
  };
  EXPECT_LT(error(PartitionInterpolant<double>(nodes, values)),
            3 * error(Interpolant<double>(nodes, values)));
}

TEST(Partition, KeepsDistantClustersApart) {
  const auto near = random_nodes(Box<double>::cube(2), 1500);
  const auto points = random_nodes(Box<double>::cube(2, 0.1, 0.9), 100, 3);
  for (const auto& [gap, degree] :
       {std::pair(3, 4), {10, 3}, {30, 4}, {100, 2}, {100, 3}, {100, 4}, {10'000, 1}}) {
    HeldWarnings of_the_gap;
    const auto nodes = near.joined(random_nodes(Box<double>::cube(2, gap, gap + 1), 1500, 2));
    const PartitionInterpolant<double> fit(nodes, sample(oblique_wave<double>, nodes),
                                           {polyharmonic(degree + 1.0), degree});
    EXPECT_LT(max_norm(fit.evaluate(points) - sample(oblique_wave<double>, points)), 2e-3);
    of_the_gap.discard();
  }
  const auto stray = near.joined(PointSet<double>::single(point({1e6, 1e6})));
  EXPECT_ERROR(SingularMatrix, "stray node",
               PartitionInterpolant<double>(stray, sample(oblique_wave<double>, stray),
                                            {polyharmonic(3.0)}));
}

TEST(Partition, WarnsOfADerivativeAboveItsDegree) {
  const auto nodes = random_nodes(Box<double>::cube(2), 300);
  const auto laplacian = [&](int degree) {
    const PartitionInterpolant<double> fit(nodes, sample(oblique_wave<double>, nodes),
                                           {polyharmonic(3.0), degree});
    return warnings_of(
        [&] { std::ignore = fit.evaluate(nodes, DifferentialOperator<double>::laplacian(2)); });
  };
  EXPECT_TRUE(contains(laplacian(1), "do not converge"));
  EXPECT_EQ(laplacian(2), "");
}

TEST(Partition, DependsNeitherOnTheThreadsNorOnTheOtherPoints) {
  const auto nodes = clustered_nodes(2, 20'000);
  const Vector<double> values = sample(shifting_hills<double>, nodes);
  const auto points = clustered_nodes(2, 10'000, 2);
  const auto all = [&] { return PartitionInterpolant<double>(nodes, values).evaluate(points); };
  const Matrix<double> found = on_threads(1, all);
  EXPECT_TRUE(found == on_threads(3, all));
  const PartitionInterpolant<double> fit(nodes, values);
  for (Index i = 0; i < 20; ++i) EXPECT_NEAR(fit(points[i]), found(i, 0), 1e-13);
}

TEST(Partition, NamesNodesThatCoincideAndSmoothsThem) {
  const auto nodes = random_nodes(Box<double>::cube(2), 300);
  for (const Index copies : {1, 100}) {
    const auto repeated =
        nodes.joined(PointSet<double>(Matrix<double>(nodes[0].replicate(1, copies))));
    const Vector<double> values = sample(oblique_wave<double>, repeated);
    EXPECT_ERROR(SingularMatrix, "coincide", PartitionInterpolant<double>(repeated, values));
    const PartitionInterpolant<double> smooth(repeated, values, {.smoothing = 1e-6});
    EXPECT_LT(max_norm(smooth.evaluate(repeated) - values), 1e-3);
  }
}

}  // namespace
}  // namespace radialis
