#include "radialis/approximation/gram_matrix.hpp"
#include "radialis/approximation/local_interpolant.hpp"
#include "radialis/approximation/native_space.hpp"
#include "radialis/approximation/sparse_interpolant.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/kernels/kernel_spec.hpp"
#include "radialis/numeric/lu.hpp"
#include "radialis/numeric/threads.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

template <class T>
class Interpolants : public testing::Test {};
TYPED_TEST_SUITE(Interpolants, Scalars);

TYPED_TEST(Interpolants, SparseAndLocalAgreeWithTheDenseOne) {
  using T = TypeParam;
  using Op = DifferentialOperator<T>;
  const auto nodes = halton_nodes(Box<T>::cube(2, 3, 4), 30);
  const auto points = random_nodes(Box<T>::cube(2, 3, 4), 3).joined(nodes.slice(0, 1));
  const Matrix<T> values = random_matrix<T>(30, 2, 1);
  const Kernel<T> kernel = parse_kernel<T>("wendland:d=3,k=2,scale=0.6");
  for (const auto& [degree, smoothing] : {std::pair(-1, T(0)), std::pair(2, T(T(1) / 10))}) {
    const Interpolant<T> dense(nodes, values, {kernel, degree, smoothing});
    const SparseInterpolant<T> sparse(nodes, values, {kernel, degree, smoothing});
    const LocalInterpolant<T> local(nodes, values, {kernel, degree, 30, smoothing});
    for (const Op& op : {Op::identity(), Op::along(1), Op::laplacian(2)}) {
      const Matrix<T> expected = dense.evaluate(points, op);
      const T size = max_norm(expected);
      EXPECT_LT(in_epsilons<T>(max_norm(sparse.evaluate(points, op) - expected) / size), 2000);
      EXPECT_LT(in_epsilons<T>(max_norm(local.evaluate(points, op) - expected) / size), 2000);
    }
  }
}

TYPED_TEST(Interpolants, AddEachDatumsSmoothingToItsOwnRow) {
  using T = TypeParam;
  const auto nodes = halton_nodes(Box<T>::cube(2, 3, 7), 25);
  const Matrix<T> values = random_matrix<T>(25, 1, 1);
  const Vector<T> own = random_matrix<T>(25, 1, 2).cwiseMax(T(0));
  const Functionals<T> data = Functionals<T>(nodes).with_smoothing(own);
  const Kernel<T> kernel = polyharmonic(T(3));
  const T common = T(1) / 8;
  Matrix<T> a = gram_matrix(kernel, nodes, 1);
  a.diagonal().head(25).array() += own.array() + common;
  Matrix<T> right = Matrix<T>::Zero(28, 1);
  right.topRows(25) = values;
  const Matrix<T> expected =
      product<T>(gram_matrix(kernel, nodes, 1).topRows(25), Lu<T>(a).solve(right));
  EXPECT_LT(in_epsilons<T>(max_norm(
                Interpolant<T>(data, values, {kernel, 1, common}).evaluate(nodes) - expected)),
            1e4);
  EXPECT_LT(
      in_epsilons<T>(max_norm(
          LocalInterpolant<T>(data, values, {kernel, 1, 25, common}).evaluate(nodes) - expected)),
      1e4);
  EXPECT_ERROR(InvalidInput, "one smoothing", native_norm<T>(data, values, {}));
}

TEST(InterpolantProperties, EachReproducesRandomPolynomialsAndTheirDerivatives) {
  using Op = DifferentialOperator<double>;
  for (int seed = 1; seed <= 12; ++seed) {
    const int d = 1 + seed % 3;
    const int degree = 1 + seed / 4;
    const auto nodes = jittered_nodes(Box<double>::cube(d), std::vector(d, d == 1 ? 40 : 6), seed);
    const auto points = random_nodes(Box<double>::cube(d), 10, seed);
    const PolynomialBasis basis(d, degree);
    const Matrix<double> p = random_matrix<double>(basis.size(), 2, seed);
    const Matrix<double> values = product(polynomial_matrix<double>(basis, nodes), p);
    const Op op = seed % 2 == 0 ? Op::identity() : Op::along(d - 1);
    const Matrix<double> exact = product(polynomial_matrix<double>(basis, {points, op}), p);
    const auto cubic = polyharmonic(3.0);
    const auto wendland = parse_kernel<double>("wendland:d=3,k=1,scale=0.3");
    const int size = 3 * static_cast<int>(basis.size());
    for (const Matrix<double>& found :
         {Interpolant<double>(nodes, values, {cubic, degree}).evaluate(points, op),
          SparseInterpolant<double>(nodes, values, {wendland, degree}).evaluate(points, op),
          LocalInterpolant<double>(nodes, values, {cubic, degree, size}).evaluate(points, op)}) {
      EXPECT_LT(max_norm(found - exact), 1e-11) << "seed " << seed;
    }
  }
}

TEST(LocalInterpolants, TakeEveryBlockOfALongList) {
  const auto nodes = halton_nodes(Box<double>::cube(2), 1000);
  const auto plane = [](const PointSet<double>& x) {
    return product<double>(x.coordinates().transpose(), point({2.0, -3.0}));
  };
  // With these 20 neighbours, a block holds about 180,000 points.
  const auto points = random_nodes(Box<double>::cube(2), 190'000);
  const LocalInterpolant<double> s(nodes, plane(nodes));
  EXPECT_LT(max_norm(s.evaluate(points) - plane(points)), 1e-12);
}

TEST(LocalInterpolants, EstimateTheirWorstCondition) {
  const auto nodes = halton_nodes(Box<double>::cube(2), 60);
  const auto twin = PointSet<double>::single(nodes[7] + point({1e-5, 0.0}));
  EXPECT_LT(stencil_condition(Stencils<double>(nodes), nodes), 1e5);
  EXPECT_GT(stencil_condition(Stencils<double>(nodes.joined(twin)), nodes), 1e8);
}

TEST(SparseInterpolants, SolveWideSupportsAndClosePairsOnAnyNumberOfThreads) {
  const auto spread = random_nodes(Box<double>::cube(2), 600);
  const auto nodes = spread.joined(PointSet<double>::single(spread[7] + point({1e-4, 0.0})));
  const Matrix<double> values = random_matrix<double>(nodes.size(), 1, 2);
  const auto kernel = parse_kernel<double>("wendland:d=3,k=1,scale=0.5");
  const int threads = thread_count();
  std::vector<Matrix<double>> results;
  for (const int count : {1, 3}) {
    set_thread_count(count);
    results.push_back(SparseInterpolant<double>(nodes, values, {kernel}).evaluate(nodes));
  }
  set_thread_count(threads);
  EXPECT_EQ(results[0], results[1]);
  EXPECT_LT(max_norm(results[0] - values), 1e-7);
}

TEST(SparseInterpolants, HaveTheEntriesAndTheConditionOfTheDenseMatrix) {
  const auto nodes = halton_nodes(Box<double>::cube(2), 80);
  const auto kernel = parse_kernel<double>("wendland:d=3,k=1,scale=0.3");
  const Matrix<double> a = gram_matrix<double>(kernel, nodes, -1);
  EXPECT_LT(max_norm(Matrix<double>(sparse_kernel_matrix(kernel, nodes)) - a), 1e-15);
  const SparseInterpolant<double> s(nodes, Vector<double>::Ones(80), {kernel});
  EXPECT_EQ(s.nonzeros(), (a.array() != 0).count());
  const double exact =
      one_norm(a) * one_norm(Lu<double>(a).solve(Matrix<double>::Identity(80, 80)));
  EXPECT_GT(s.condition(), exact / 3);
  EXPECT_LT(s.condition(), exact * 1.001);
  EXPECT_TRUE(contains(warnings_of([&] { s(point({5.0, 5.0})); }), "larger scale"));
}

TEST(SparseInterpolants, NameTheCauseOfAnImpossibleRequest) {
  using Sparse = SparseInterpolant<double>;
  const PointSet<double> line{{0, 0}, {1, 1}, {2, 2}, {3, 3}};
  const Vector<double> f = Vector<double>::Ones(4);
  const auto kernel = parse_kernel<double>("wendland:d=3,k=1,scale=2");
  EXPECT_ERROR(InvalidInput, "compactly supported", Sparse(line, f, {thin_plate<double>(), -1}));
  EXPECT_ERROR(NotUnisolvent, "on a line", Sparse(line, f, {kernel, 1}));
  EXPECT_ERROR(InvalidInput, "3 values for 4", Sparse(line, f.head(3), {kernel}));
  EXPECT_ERROR(InvalidInput, "NaN", LocalInterpolant<double>(line, f / 0.0, {kernel, -1, 2}));
  EXPECT_ERROR(InvalidInput, "smoothing", Sparse(line, f, {kernel, -1, -1}));
  EXPECT_ERROR(SingularMatrix, "repeated nodes",
               Sparse(line.slice(0, 3).joined(line.slice(0, 1)), f, {kernel}));
  EXPECT_ERROR(InvalidInput, "smoother kernel",
               Sparse(line, f, {kernel}).evaluate(line, DifferentialOperator<double>::along(0, 3)));
  EXPECT_TRUE(
      contains(warnings_of([&] { Sparse(line, f, {kernel.with_scale(1e5)}); }), "the scalar type"));

  // The hat function is positive definite on a line only: here it has a negative eigenvalue.
  const auto grid = grid_nodes(Box<double>::cube(2, 0, 5 / sqrt(2.0)), {6, 6});
  const auto hat = parse_kernel<double>("askey:power=1");
  EXPECT_TRUE(contains(warnings_of([&] {
                         EXPECT_ERROR(SingularMatrix, "not positive definite",
                                      Sparse(grid, Vector<double>::Ones(36), {hat}));
                       }),
                       "only up to dimension 1"));
}

}  // namespace
}  // namespace radialis
