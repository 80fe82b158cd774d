#include "radialis/kernels/constructions.hpp"

#include "radialis/approximation/interpolant.hpp"
#include "radialis/approximation/stencils.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/kernels/compact_kernels.hpp"
#include "radialis/kernels/global_kernels.hpp"
#include "radialis/kernels/kernel_derivative.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

using PlainOp = DifferentialOperator<double>;

TEST(TensorProduct, IsTheProductOfItsFactorsDerivatives) {
  const Kernel<double> kernel =
      tensor_product<double>({askey(3.0).with_scale(3), gaussian<double>().with_scale(4)});
  const Point<double> x = point<double>({-1.5, 2});
  const double bell = std::exp(-0.25);
  EXPECT_NEAR(KernelDerivative<double>(kernel, PlainOp::identity())(x), bell / 8, 1e-16);
  EXPECT_NEAR(KernelDerivative<double>(kernel, 2.0 * PlainOp::partial({1, 1}))(x), -bell / 8,
              1e-16);
  // The cusp of the first factor lies along the whole line x = 0, and harms only d/dx.
  const Point<double> on_cusp = point<double>({0, 2});
  EXPECT_NEAR(KernelDerivative<double>(kernel, PlainOp::along(1))(on_cusp), -bell / 4, 1e-16);
  EXPECT_ERROR(InvalidInput, "no derivative of order 1",
               KernelDerivative<double>(kernel, PlainOp::along(0))(on_cusp));
  EXPECT_ERROR(InvalidInput, "has 2 factors, but the points 3",
               KernelDerivative<double>(kernel, PlainOp::identity())(point<double>({0, 0, 0})));
  EXPECT_ERROR(InvalidInput, "is not radial", kernel(0.5));
  EXPECT_ERROR(InvalidInput, "needs no polynomials",
               tensor_product<double>({multiquadric<double>()}));
}

TEST(TensorProduct, VanishesBeyondItsScale) {
  const Kernel<double> hats =
      tensor_product<double>({askey(1.0).with_scale(3), askey(1.0).with_scale(4)});
  const KernelDerivative<double> value(hats, PlainOp::identity());
  EXPECT_TRUE(hats.properties().compact);
  EXPECT_EQ(hats.scale(), 5);
  EXPECT_GT(value(point<double>({2.99, 3.99})), 0);
  EXPECT_EQ(value(point<double>({3.01, 0})), 0);
}

TEST(TensorProduct, OfGaussiansGivesTheGaussiansInterpolantAndStencils) {
  const Kernel<double> radial = gaussian<double>().with_scale(0.2);
  const Kernel<double> separable = tensor_product<double>({radial, radial});
  const auto nodes = halton_nodes(Box<double>::cube(2), 40);
  const auto targets = random_nodes(Box<double>::cube(2), 9);
  const Vector<double> data = random_matrix<double>(40, 1, 1);
  const auto global = [&](const Kernel<double>& kernel) {
    return Interpolant<double>(nodes, data, {.kernel = kernel, .degree = 1})
        .evaluate(targets, PlainOp::laplacian(2));
  };
  EXPECT_LT(max_norm(global(separable) - global(radial)), 1e-11 * max_norm(global(radial)));
  for (const StencilSolver solver : {StencilSolver::kFast, StencilSolver::kGeneric}) {
    const auto local = [&](const Kernel<double>& kernel) -> Vector<double> {
      const Stencils<double> stencils(
          nodes, {.kernel = kernel, .degree = 1, .neighbours = 12, .solver = solver});
      return stencils.weights(targets, PlainOp::laplacian(2)) * data;
    };
    EXPECT_LT(max_norm(local(separable) - local(radial)), 1e-11 * max_norm(local(radial)));
  }
}

TEST(SelfConvolution, OfABallIsEuclidsHat) {
  const auto ball =
      custom_kernel<double>({.name = "ball", .compact = true}, {[](const double&) { return 1.0; }});
  for (int d = 1; d <= 4; ++d) {
    const Kernel<double> hat = self_convolution(ball.with_scale(0.5), d);
    for (const double r : {0.0, 1e-9, 0.2, 0.5, 0.8, 0.9999, 1.0}) {
      EXPECT_NEAR(hat(r), euclid_hat<double>(d)(r), 1e-14) << d << ' ' << r;
    }
    EXPECT_ERROR(InvalidInput, "only up to order 0", hat.derivative(1, 0.5));
  }
}

TEST(SelfConvolution, HasTheDerivativesOfWusFunctionsAndOfTheCubicSpline) {
  // Wu's function (l, k) is the self-convolution of (1 - r^2)^(l - k) in dimension 2k + 1.
  const auto bump = truncated_polynomial<double>(RationalPolynomial{1, 0, -1}.power(4), 0);
  const std::vector<std::tuple<Kernel<double>, Kernel<double>, int>> cases{
      {self_convolution(bump, 1), wu<double>(4, 0), 4},
      {self_convolution(bump, 3), wu<double>(5, 1), 4},
      {self_convolution(askey(1.0), 1), b_spline<double>(4), 1}};
  for (const auto& [numeric, exact, highest] : cases) {
    EXPECT_EQ(numeric.scale(), 2);
    for (int j = 0; j <= highest; ++j) {
      for (const double r : {0.0, 0.3, 0.7}) {
        EXPECT_NEAR(numeric.function().derivative(j, r), exact.derivative(j, r),
                    1e-13 * abs(exact.derivative(j, 0)))
            << exact.properties().name << ' ' << j << ' ' << r;
      }
    }
  }
  EXPECT_ERROR(InvalidInput, "compact support", self_convolution(gaussian<double>(), 2));
}

TEST(SelfConvolution, InThePlaneHasTheSlopeOfItsValues) {
  for (const Kernel<double>& base : {mollifier<double>(), askey(2.0), wendland<double>(3, 1)}) {
    const Kernel<double> kernel = self_convolution(base, 2);
    for (const double r : {0.01, 0.6, 1.3}) {
      const double quotient = (kernel(r + 1e-5) - kernel(r - 1e-5)) / 2e-5;
      EXPECT_NEAR(r * kernel.derivative(1, r), quotient, 1e-8) << base.properties().name;
    }
  }
}

TEST(CustomKernel, ServesTheOperatorsThatItsFormulasAllow) {
  const auto cauchy = custom_kernel<double>(
      {.name = "cauchy"},
      {[](double r) { return 1 / (1 + r * r); }, [](double r) { return -2 / square(1 + r * r); }});
  const Point<double> x = point<double>({1, 2});
  EXPECT_NEAR(KernelDerivative<double>(cauchy, PlainOp::along(1))(x), -1.0 / 9, 1e-16);
  EXPECT_ERROR(InvalidInput, "cauchy has no formula for D^2 phi",
               KernelDerivative<double>(cauchy, PlainOp::laplacian(2))(x));
  const auto sinc = custom_kernel<double>({.name = "sinc"}, {[](double r) { return sin(r) / r; }});
  EXPECT_ERROR(InvalidInput, "nan at r = 0", sinc(0));
  EXPECT_ERROR(InvalidInput, "needs a formula", custom_kernel<double>({.name = "none"}, {}));
  EXPECT_ERROR(InvalidInput, "must vanish at r = 1", truncated_polynomial<double>({1, 1}, 1));
}

}  // namespace
}  // namespace radialis
