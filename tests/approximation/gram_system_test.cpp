#include "radialis/approximation/gram_matrix.hpp"
#include "radialis/approximation/interpolant.hpp"
#include "radialis/approximation/stencils.hpp"
#include "radialis/geometry/nodes.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

template <class T>
class Gram : public testing::Test {};
TYPED_TEST_SUITE(Gram, Scalars);

TYPED_TEST(Gram, ReproducesTheLaplacianStencilInClosedForm) {
  using T = TypeParam;
  const T h = T(1) / 1000;
  const T a = -(356 + 213 * sqrt(T(2)) + 40 * sqrt(T(5)) + 275 * sqrt(T(10))) / 1312;
  const T edge = 1 - 2 * a;
  const Vector<T> exact = point<T>({a, edge, a, edge, 4 * a - 4, edge, a, edge, a});
  const auto nodes = grid_nodes(Box<T>::cube(2, -h, h), {3, 3});
  const auto laplacian = DifferentialOperator<T>::laplacian(2);
  const GramSystem<T> system(nodes, polyharmonic<T>(3), 2);
  EXPECT_LT(in_epsilons(max_norm(system.weights({nodes.slice(4, 5), laplacian}) * (h * h) - exact)),
            200);
  const double bound = to_double<T>(system.condition() * max_norm(exact));
  const Stencils<T> stencils(nodes, {.kernel = polyharmonic<T>(3), .degree = 2, .neighbours = 9});
  const StencilMatrix<T> weights = stencils.weights(nodes, laplacian);
  for (int k = 0; k < 9; ++k) {
    EXPECT_LT(in_epsilons<T>(weights.row(4).weights[k] * h * h - exact[weights.row(4).nodes[k]]),
              bound);
  }
}

TYPED_TEST(Gram, OddDerivativesActOnTheTarget) {
  using T = TypeParam;
  const auto nodes = grid_nodes(Box<T>::cube(1, -1, 2), {4});
  const Matrix<T> w = GramSystem<T>(nodes, polyharmonic<T>(3))
                          .weights({nodes.slice(1, 2), DifferentialOperator<T>::along(0)});
  EXPECT_LT(in_epsilons(max_norm(w - point<T>({-7, -3, 12, -2}) / T(15))), 20);
}

TYPED_TEST(Gram, AgreesWithTheTextbookMatrixForHermiteDataWithSmoothing) {
  using T = TypeParam;
  using Op = DifferentialOperator<T>;
  Functionals<T> data(halton_nodes(Box<T>::cube(2, 1, 4), 12));
  data.set_op(2, Op::along(1));
  data.set_op(7, Op::identity() + T(3) * Op::along(0));
  const Kernel<T> kernel = polyharmonic<T>(4).with_scale(2);
  const T smoothing = T(1) / 10;
  Matrix<T> a = gram_matrix(kernel, data, 2);
  for (int i = 0; i < 12; ++i) a(i, i) += smoothing;
  Matrix<T> f = random_matrix<T>(18, 1, 1);
  f.bottomRows(6).setZero();
  const Matrix<T> c = Lu<T>(a).solve(f);
  const Functionals<T> targets(random_nodes(Box<T>::cube(2, 1, 4), 5), Op::partial({1, 1}));
  const Matrix<T> expected = product<T>(kernel_matrix(kernel, targets, data), c.topRows(12)) +
                             product<T>(polynomial_matrix({2, 2}, targets), c.bottomRows(6));
  const Interpolant<T> s(data, f.topRows(12), {.kernel = kernel, .smoothing = smoothing});
  EXPECT_LT(in_epsilons(max_norm(s.evaluate(targets.points(), targets.op(0)) - expected)), 1e3);
  EXPECT_LT(in_epsilons(max_norm(s.system().kernel_coefficients(f.topRows(12)) - c.topRows(12))),
            1e3);
  EXPECT_LT(in_epsilons(max_norm(transposed_product<T>(s.system().weights(targets), f.topRows(12)) -
                                 expected)),
            1e3);
}

TEST(Interpolant, IsCardinalAndReproducesPolynomialsAtAnyScale) {
  for (int trial = 0; trial < 24; ++trial) {
    const int d = 1 + trial % 4;
    const int degree = 1 + trial % 3;
    const double h = std::pow(10.0, trial - 12);
    const PolynomialBasis basis(d, degree);
    const auto unit = halton_nodes(Box<double>::cube(d), 2 * basis.size() + 3);
    const auto targets = random_nodes(Box<double>::cube(d), 9, trial);
    const PointSet<double> nodes(h * unit.coordinates());
    const Interpolant<double> s(nodes, polynomial_matrix<double>(basis, unit), {.degree = degree});
    EXPECT_LT(max_norm(s.evaluate(PointSet<double>(h * targets.coordinates())) -
                       polynomial_matrix<double>(basis, targets)),
              1e-12)
        << trial;
    EXPECT_TRUE(s.system().weights(nodes).isIdentity(1e-11)) << trial;
  }
}

TEST(SaddlePoint, SolvesLargeSystemsWhetherDefiniteOrNot) {
  const Index n = 420;
  const auto nodes = halton_nodes(Box<double>::cube(3), n);
  const Matrix<double> distances = kernel_matrix(polyharmonic(1.0), nodes, nodes);
  for (const double sign : {1, -1}) {
    for (const int degree : {-1, 0, 2}) {
      const Matrix<double> q = Qr<double>(polynomial_matrix<double>({3, degree}, nodes)).range();
      const detail::SaddlePoint<double> system(
          [&](Matrix<double>& a) { a.topLeftCorner(n, n) = sign * distances; }, q);
      const Matrix<double> b = random_matrix<double>(n + q.cols(), 2, 1);
      const Matrix<double> x = system.solve(b);
      const Matrix<double> c = x.topRows(n);
      EXPECT_LT(max_norm(sign * product(distances, c) + product<double>(q, x.bottomRows(q.cols())) -
                         b.topRows(n)),
                1e-11);
      EXPECT_LT(max_norm(transposed_product(q, c) - b.bottomRows(q.cols())), 1e-12);
    }
  }
}

TEST(Interpolant, NamesWhatIsWrong) {
  const auto fit = [](const PointSet<double>& nodes, int degree) {
    return Interpolant<double>(nodes, Vector<double>::Ones(nodes.size()), {.degree = degree});
  };
  EXPECT_ERROR(NotUnisolvent, "at least 3 are needed", fit({{0, 0}, {1, 1}}, 1));
  EXPECT_ERROR(NotUnisolvent, "on a line", fit({{0, 0}, {0.1, 0.3}, {0.2, 0.6}, {0.7, 2.1}}, 1));
  EXPECT_ERROR(SingularMatrix, "the scalar type", fit({{0, 0}, {1, 0}, {0, 1}, {1, 1}, {1, 1}}, 1));
  EXPECT_TRUE(contains(warnings_of([&] {
                         fit({{0, 0}, {1, 0}, {0, 1}, {1, 1}, {1e-7, 0}}, 1);
                       }),
                       "try the scalar type Quad"));
  EXPECT_TRUE(contains(warnings_of([&] {
                         fit({{0, 0}, {2, 0}, {0, 3}}, 0);
                       }),
                       "needs polynomials"));
  EXPECT_ERROR(InvalidInput, "`neighbours`", fit(random_nodes(Box<double>::cube(4), 1'000'000), 1));
}

}  // namespace
}  // namespace radialis
