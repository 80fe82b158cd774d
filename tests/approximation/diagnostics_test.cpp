#include "radialis/approximation/gram_matrix.hpp"
#include "radialis/approximation/lebesgue.hpp"
#include "radialis/approximation/native_space.hpp"
#include "radialis/approximation/spectrum.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/kernels/kernel_spec.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

template <class T>
class Diagnostics : public testing::Test {};
TYPED_TEST_SUITE(Diagnostics, Scalars);

TYPED_TEST(Diagnostics, LebesgueConstantsOfPolynomialsAreKnown) {
  using T = TypeParam;
  // With as many monomials as nodes, the kernel drops out.
  const auto nodes = grid_nodes(Box<T>::cube(1, -1, 1), {4});
  const LagrangeBasis<T> cubics(nodes, {.degree = 3});
  const Maximum<T> peak = cubics.lebesgue_constant(ConvexRegion<T>::hull(nodes));
  EXPECT_LT(in_epsilons<T>(peak.value - (7 + 14 * sqrt(T(7))) / 27), 200);
  // Over a disc, the barycentric coordinates of a triangle about its centre peak opposite a corner.
  const T s = sqrt(T(3)) / 2;
  const LagrangeBasis<T> linears(PointSet<T>{{1, 0}, {T(-1) / 2, s}, {T(-1) / 2, -s}});
  const auto disc = ConvexRegion<T>::ball(point<T>({0, 0}), 1);
  EXPECT_LT(in_epsilons<T>(linears.lebesgue_constant(disc).value - T(5) / 3), 200);
}

TEST(LebesgueConstant, IsAttainedAndExceedsAFineSample) {
  for (int seed = 1; seed <= 9; ++seed) {
    const int d = 1 + seed % 3;
    const Box<double> box = Box<double>::cube(d);
    const auto nodes = random_nodes(box, 10 + 2 * seed, seed);
    const auto region =
        seed < 4 ? ConvexRegion<double>::box(box) : ConvexRegion<double>::hull(nodes);
    const LagrangeBasis<double> basis(nodes, {polyharmonic(3.0)});
    const Maximum<double> peak = basis.lebesgue_constant(region);
    const double rounding = basis.system().condition() * epsilon<double>() * peak.value;
    Matrix<double> x = random_nodes(Box<double>::cube(d, -0.1, 1.1), 5000, seed).coordinates();
    for (Index i = 0; i < x.cols(); ++i) x.col(i) = region.retract(x.col(i));
    EXPECT_GE(peak.value + rounding, basis.lebesgue_function(PointSet<double>(x)).maxCoeff())
        << seed;
    const auto at = PointSet<double>::single(region.retract(peak.point));
    EXPECT_NEAR(basis.evaluate(at).cwiseAbs().sum(), peak.value, rounding);
    const Stencils<double> all(nodes, {polyharmonic(3.0), 1, static_cast<int>(nodes.size())});
    EXPECT_NEAR(local_lebesgue_constant(all, region).value, peak.value, rounding);
  }
}

TEST(LagrangeProperties, TheBasisIsCardinalAndFollowsARigidMotion) {
  const std::vector<std::string> specs{"thin-plate",
                                       "polyharmonic:power=2.5",
                                       "gaussian:scale=0.2",
                                       "multiquadric:scale=0.1",
                                       "matern:nu=1.5,scale=0.2",
                                       "wendland:d=3,k=1,scale=0.7"};
  for (int seed = 0; seed < 18; ++seed) {
    const int d = 1 + seed / 6;
    const InterpolantOptions<double> options{parse_kernel<double>(specs[seed % 6])};
    const auto nodes = jittered_nodes(Box<double>::cube(d), std::vector(d, 7 - d), seed);
    const auto points = random_nodes(Box<double>::cube(d), 5, seed);
    const LagrangeBasis<double> basis(nodes, options);
    const Index n = nodes.size();
    EXPECT_LT(max_norm(basis.evaluate(nodes) - Matrix<double>::Identity(n, n)), 1e-11) << seed;

    const Matrix<double> a = gram_matrix<double>(options.kernel, nodes, 1);
    EXPECT_EQ(a, a.transpose());
    const Matrix<double> q = Qr<double>(random_matrix<double>(d, d, seed)).range();
    const auto moved = [&](const PointSet<double>& x) {
      return PointSet<double>(product(q, x.coordinates()).array() + 3);
    };
    EXPECT_LT(max_norm(LagrangeBasis<double>(moved(nodes), options).evaluate(moved(points)) -
                       basis.evaluate(points)),
              1e-11)
        << seed;
  }
}

TYPED_TEST(Diagnostics, ThePowerFunctionHasItsClosedForms) {
  using T = TypeParam;
  for (const T& h : {T(1), T(T(1) / 100000)}) {
    const PowerFunction<T> triangle(PointSet<T>{{0, 0}, {h, 0}, {0, h}});
    const T p = triangle.evaluate(PointSet<T>{{h / 2, h / 2}})[0];
    EXPECT_LT(in_epsilons<T>(square<T>(p / h) - log(T(2))), 50);
  }
  // For -r on a line, P^2 = 2 (x - a)(b - x) / (b - a) between neighbouring nodes a and b.
  const PowerFunction<T> bridge(PointSet<T>{{0}, {2}, {7}}, {polyharmonic<T>(1)});
  EXPECT_LT(in_epsilons<T>(square(bridge.evaluate(PointSet<T>{{3}})[0]) - T(8) / 5), 100);
  // One Gaussian says nothing of the slope at its centre, which leaves -phi''(0) = 2 / scale^2.
  const PowerFunction<T> single(PointSet<T>{{1}}, {parse_kernel<T>("gaussian:scale=3")});
  const T slope = single.evaluate(PointSet<T>{{1}}, DifferentialOperator<T>::along(0))[0];
  EXPECT_LT(in_epsilons<T>(square(slope) - T(2) / 9), 10);
}

TEST(NativeSpace, ThePowerFunctionIsTheReciprocalNormOfTheNextCardinalFunction) {
  for (const char* spec : {"polyharmonic:power=3", "multiquadric:scale=2", "matern:nu=2.5"}) {
    const InterpolantOptions<double> options{parse_kernel<double>(spec)};
    const auto nodes = halton_nodes(Box<double>::cube(2, 0, 6), 13);
    Functionals<double> all(nodes);
    Functionals<double> rest(nodes.slice(0, 12));
    all.set_op(4, 5.0 * DifferentialOperator<double>::along(1));
    rest.set_op(4, all.op(4));
    const double p = PowerFunction<double>(rest, options).evaluate(nodes.slice(12, 13))[0];
    EXPECT_NEAR(p * native_norm(all, Vector<double>::Unit(13, 12), options)[0], 1, 1e-10) << spec;
  }
}

TYPED_TEST(Diagnostics, TheNativeNormOfABrokenLineIsHalfItsEnergy) {
  using T = TypeParam;
  // Slopes 3/2 and -1 on lengths 2 and 5.
  const T norm =
      native_norm<T>(PointSet<T>{{0}, {2}, {7}}, point<T>({1, 4, -1}), {polyharmonic<T>(1)})[0];
  EXPECT_LT(in_epsilons<T>(square(norm) - T(19) / 4), 100);
}

TYPED_TEST(Diagnostics, SpectraHaveTheirClosedForms) {
  using T = TypeParam;
  // On the corners of a square only (1, -1, -1, 1) annihilates the linear polynomials.
  const auto corners = grid_nodes(Box<T>::cube(2, 0, 10), {2, 2});
  const Vector<T> constrained = kernel_spectrum(thin_plate<T>(), corners);
  ASSERT_EQ(constrained.size(), 1);
  EXPECT_LT(in_epsilons<T>(constrained[0] / 100 - log(T(2))), 20);
  const T e = exp(T(-1));
  const T condition =
      spectral_condition(kernel_spectrum(parse_kernel<T>("gaussian:scale=10"), corners));
  EXPECT_LT(in_epsilons<T>(condition - square<T>((1 + e) / (1 - e))), 200);
}

TEST(DiagnosticErrors, NameTheirCause) {
  const auto nodes = grid_nodes(Box<double>::cube(1), {9});
  const PointSet<double> between{{0.44}};
  const PointSet<double> line{{0, 0}, {1, 1}, {2, 2}, {3, 3}};
  EXPECT_ERROR(InvalidInput, "degree 1 or more", PowerFunction<double>(nodes, {.degree = 0}));
  EXPECT_ERROR(InvalidInput, "no native space",
               PowerFunction<double>(line, {parse_kernel<double>("askey:power=1")}));
  EXPECT_ERROR(
      InvalidInput, "smoother kernel",
      PowerFunction<double>(nodes).evaluate(between, DifferentialOperator<double>::along(0)));
  EXPECT_ERROR(NotUnisolvent, "on a line", kernel_spectrum(thin_plate<double>(), line));
  const auto flat = parse_kernel<double>("gaussian");
  EXPECT_TRUE(contains(warnings_of([&] {
                         static_cast<void>(PowerFunction<double>(nodes, {flat}).evaluate(between));
                       }),
                       "too small for 15 digits"));
  EXPECT_TRUE(
      contains(warnings_of([&] { spectral_condition(kernel_spectrum(flat.with_scale(5), nodes)); }),
               "the scalar type"));
}

TEST(LebesgueConstant, OfManyNodesIsThatOfTheFullSearch) {
  const auto nodes = random_nodes(Box<double>::cube(2), 2010, 3);
  const auto region = ConvexRegion<double>::hull(nodes);
  const LagrangeBasis<double> basis(nodes);
  const auto full =
      maximise<double>([&](const auto& x) { return basis.lebesgue_function(x); }, region, nodes);
  EXPECT_NEAR(basis.lebesgue_constant(region).value / full.value, 1, 1e-6);
}

}  // namespace
}  // namespace radialis
