#include "radialis/approximation/leave_one_out.hpp"

#include "radialis/approximation/local_interpolant.hpp"
#include "radialis/approximation/scale_choice.hpp"
#include "radialis/approximation/sparse_interpolant.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/kernels/kernel_spec.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

template <class T>
class LeaveOneOut : public testing::Test {};
TYPED_TEST_SUITE(LeaveOneOut, Scalars);

Vector<double> hill_values(const PointSet<double>& nodes) {
  return sample([](const Point<double>& x) { return 1 / (1 + 9 * x.squaredNorm()); }, nodes);
}

TYPED_TEST(LeaveOneOut, RippasFormulaEqualsRefitting) {
  using T = TypeParam;
  const int n = 10;
  Functionals<T> data(halton_nodes(Box<T>::cube(2, 0, 5), n));
  data.set_op(3, T(4) * DifferentialOperator<T>::along(0));
  const Matrix<T> values = random_matrix<T>(n, 2, 3);
  const InterpolantOptions<T> options{.kernel = polyharmonic<T>(3), .smoothing = T(1) / 3};
  const Matrix<T> errors = leave_one_out_errors(data, values, options);
  for (int out = 0; out < n; ++out) {
    std::vector<int> others;
    Matrix<T> rest(n - 1, 2);
    for (int i = 0; i < n; ++i) {
      if (i == out) continue;
      rest.row(std::ssize(others)) = values.row(i);
      others.push_back(i);
    }
    const Matrix<T> predicted = Interpolant<T>(data.subset(others), rest, options)
                                    .evaluate(data.points().slice(out, out + 1), data.op(out));
    EXPECT_LT(in_epsilons(max_norm(values.row(out) - predicted - errors.row(out))), 5000);
  }
}

TEST(LeaveOneOutErrors, OfStencilsOnAllOtherNodesAreTheGlobalOnes) {
  const auto nodes = halton_nodes(Box<double>::cube(2), 15);
  const Matrix<double> values = random_matrix<double>(15, 2, 1);
  EXPECT_LT(
      max_norm(LocalInterpolant<double>(nodes, values, {.neighbours = 14}).leave_one_out_errors() -
               leave_one_out_errors<double>(nodes, values, {})),
      1e-11);
}

TEST(LeaveOneOutErrors, NameANodeThatCannotBeSpared) {
  const PointSet<double> nodes{{0, 0}, {1, 0}, {1, 1}, {2, 0}, {3, 0}};
  EXPECT_ERROR(NotUnisolvent, "without node 2",
               leave_one_out_errors<double>(nodes, Vector<double>::Ones(5), {}));
}

TEST(ChooseScale, FindsTheLeastErrorAmongWellConditionedScales) {
  const auto nodes = halton_nodes(Box<double>::cube(2, -1, 1), 60);
  const Vector<double> f = hill_values(nodes);
  const auto kernel = parse_kernel<double>("inverse-multiquadric");
  const ScaleTrial<double> best = choose_scale<double>(nodes, f, {kernel}).best;
  const auto error = [&](double factor) {
    return leave_one_out_errors<double>(nodes, f, {kernel.with_scale(best.scale * factor)}).norm() /
           sqrt(60.0);
  };
  EXPECT_NEAR(error(1), best.errors[0], 1e-10);
  for (const double factor : {0.3, 0.5, 0.8, 1.25, 2.0, 3.0}) EXPECT_GT(error(factor), error(1));
}

TEST(ChooseScale, StopsShortOfIllConditioningInAnyUnits) {
  const auto kernel = parse_kernel<double>("multiquadric");
  const auto wave = [](const Point<double>& x) { return sin(x[0] + 2 * x[1]); };
  const auto points = random_nodes(Box<double>::cube(2), 20);
  const auto magnified = [](const PointSet<double>& x) {
    return PointSet<double>(x.coordinates() * 1e6);
  };
  // All nodes at once; patches; stencils.
  for (const auto& [n, neighbours] : {std::pair(40, 0), std::pair(520, 0), std::pair(3000, 15)}) {
    const auto nodes = halton_nodes(Box<double>::cube(2), n);
    const Vector<double> f = sample(wave, nodes);
    ScaleOptions<double> options{kernel};
    if (neighbours > 0) options.neighbours = neighbours;
    const ScaleTrial<double> best = choose_scale(nodes, f, options).best;
    const double large = choose_scale(magnified(nodes), f, options).best.scale;
    EXPECT_NEAR(large / best.scale, 1e6, 1e-6);
    EXPECT_GT(best.condition, 1e8);
    EXPECT_LE(best.condition, 1e10);
    const auto values = [&, size = neighbours](const PointSet<double>& x, double scale,
                                               const PointSet<double>& at) {
      const auto scaled = kernel.with_scale(scale);
      return size > 0 ? LocalInterpolant<double>(x, f, {scaled, 0, size}).evaluate(at)
                      : Interpolant<double>(x, f, {scaled}).evaluate(at);
    };
    const Matrix<double> s = values(nodes, best.scale, points);
    EXPECT_LT(max_norm(s - values(magnified(nodes), large, magnified(points))), 1e-10);
    EXPECT_LT(max_norm(s - sample(wave, points)), 2e-3);
  }
}

TEST(ChooseScale, AgreesBetweenPrecisions) {
  const auto nodes = halton_nodes(Box<double>::cube(2, -1, 1), 20);
  const Vector<double> f = hill_values(nodes);
  const Quad scale = choose_scale<Quad>(halton_nodes(Box<Quad>::cube(2, -1, 1), 20), f.cast<Quad>(),
                                        {parse_kernel<Quad>("gaussian")})
                         .best.scale;
  EXPECT_NEAR(choose_scale<double>(nodes, f, {parse_kernel<double>("gaussian")}).best.scale,
              to_double(scale), 1e-14);
}

TEST(ChooseScale, KeepsASparseSystemSparse) {
  const auto nodes = halton_nodes(Box<double>::cube(2), 2000);
  const auto kernel = parse_kernel<double>("wendland:d=3,k=1");
  const Vector<double> f = hill_values(nodes);
  const double scale =
      choose_scale<double>(nodes, f, {.kernel = kernel, .support_nodes = 40}).best.scale;
  const Index per_node = sparse_kernel_matrix(kernel.with_scale(scale), nodes).nonZeros() / 2000;
  EXPECT_GT(per_node, 25);
  EXPECT_LT(per_node, 45);
}

TEST(ChooseScale, NamesTheCauseWhenThereIsNoChoice) {
  const auto nodes = halton_nodes(Box<double>::cube(2), 9);
  const Vector<double> f = Vector<double>::Ones(10);
  const ScaleOptions<double> gaussian{parse_kernel<double>("gaussian")};
  const auto with_twin = [&](double gap) {
    return nodes.joined(PointSet<double>::single(nodes[0] + point({gap, 0.0})));
  };
  EXPECT_ERROR(InvalidInput, "every scale",
               choose_scale<double>(with_twin(1), f, {thin_plate<double>()}));
  EXPECT_ERROR(SingularMatrix, "add smoothing", choose_scale(with_twin(0), f, gaussian));
  EXPECT_TRUE(contains(warnings_of([&] { choose_scale(with_twin(1e-7), f, gaussian); }), "apart"));
  EXPECT_ERROR(NotUnisolvent, "Give the scale",
               choose_scale<double>(with_twin(1), f, {gaussian.kernel, 3}));
}

}  // namespace
}  // namespace radialis
