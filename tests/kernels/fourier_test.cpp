#include "radialis/kernels/fourier.hpp"

#include "radialis/kernels/constructions.hpp"
#include "radialis/kernels/kernel_spec.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

double transform_of(const std::string& spec, int dimension, double omega) {
  return radial_fourier_transform(parse_kernel<double>(spec), dimension, omega);
}

template <class T>
class RadialFourier : public testing::Test {};
TYPED_TEST_SUITE(RadialFourier, Scalars);

TYPED_TEST(RadialFourier, BSplinesGivePowersOfSincToEveryDigit) {
  using T = TypeParam;
  for (const int order : {2, 3, 8}) {
    const auto kernel =
        parse_kernel<T>(fmt::format("b-spline:order={}", order)).with_scale(T(order) / 2);
    for (const int omega : {1, 10, 200}) {
      const T ratio =
          radial_fourier_transform<T>(kernel, 1, omega) / radial_fourier_transform<T>(kernel, 1, 0);
      EXPECT_LT(in_epsilons<T>(ratio / integer_power<T>(2 * sin(T(omega) / 2) / omega, order) - 1),
                20);
    }
  }
}

TEST(RadialFourier, ClosedFormsMatchQuadrature) {
  int d = 0;
  for (const char* spec : {"gaussian:scale=0.7", "matern:nu=1.3", "inverse-multiquadric:beta=-12",
                           "askey:power=2.5", "wendland:d=3,k=2,scale=2", "wu:l=3,k=1",
                           "missing-wendland:mu=3.3,alpha=1.2", "euclid-hat:d=4"}) {
    const Kernel<double> kernel = parse_kernel<double>(spec);
    for (const double omega : {0.0, 2.5}) {
      d = 1 + d % 5;
      EXPECT_NEAR(radial_fourier_transform(kernel, d, omega),
                  radial_fourier_quadrature(kernel, d, omega),
                  1e-14 * radial_fourier_transform(kernel, d, 0.0))
          << spec << ' ' << d;
    }
  }
}

TEST(RadialFourier, GeneralisedTransformsInvertTheLaplacian) {
  // -r / 2, r^2 log r / 8 pi and -r / 8 pi are fundamental solutions, and 1 / r is 4 pi times one.
  const double root = std::sqrt(2 * pi<double>());
  EXPECT_NEAR(transform_of("polyharmonic:power=1", 1, 3), 2 / root / 9, 1e-16);
  EXPECT_NEAR(transform_of("thin-plate", 2, 3), 4.0 / 81, 1e-16);
  EXPECT_NEAR(transform_of("polyharmonic:power=1", 3, 3), 4 / root / 81, 1e-16);
  EXPECT_NEAR(transform_of("inverse-multiquadric", 2, 3), std::exp(-3) / 3, 1e-16);
  EXPECT_NEAR(transform_of("multiquadric", 2, 3), std::exp(-3) * 4 / 27, 1e-16);
}

TEST(RadialFourier, FindsTinyNegativeValuesBeyondTheDimension) {
  EXPECT_NEAR(transform_of("wendland:d=1,k=1", 2, 16), -5.0e-6, 5e-8);
  EXPECT_NEAR(transform_of("wendland:d=3,k=1", 4, 95), -4.6e-13, 5e-15);
  EXPECT_NEAR(transform_of("wendland:d=3,k=2", 4, 494), -1.8e-21, 5e-23);
  EXPECT_NEAR(transform_of("mollifier", 1, 7) / std::exp(1), -0.0161, 5e-5);
}

TEST(RadialFourier, OfASelfConvolutionIsASquare) {
  const auto bump = self_convolution(parse_kernel<double>("askey:power=1,scale=1/2"), 1);
  EXPECT_NEAR(radial_fourier_transform(bump, 1, 5.0), transform_of("b-spline:order=4", 1, 5),
              1e-15);
}

TEST(RadialFourier, RefusesWhatItCannotDo) {
  EXPECT_ERROR(InvalidInput, "needs omega > 0", transform_of("multiquadric", 2, 0));
  EXPECT_ERROR(InvalidInput, "cannot be -1", transform_of("gaussian", 2, -1));
  EXPECT_ERROR(InvalidInput, "dimension must be", transform_of("gaussian", 0, 1));
  EXPECT_ERROR(InvalidInput, "limited to", transform_of("askey:power=2", 2, 1e9));
  EXPECT_ERROR(InvalidInput, "limited to", transform_of("mollifier", 2, 1e9));
  EXPECT_ERROR(InvalidInput, "decays too slowly",
               radial_fourier_quadrature(parse_kernel<double>("inverse-multiquadric"), 2, 1.0));
}

}  // namespace
}  // namespace radialis
