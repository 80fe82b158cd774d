#include "kernel_samples.hpp"
#include "radialis/kernels/kernel_derivative.hpp"
#include "radialis/kernels/kernel_spec.hpp"
#include "radialis/numeric/precision.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

TEST(KernelDerivatives, EachOrderIsTheDifferenceQuotientOfTheOneBefore) {
  const ScopedDigits digits(90);
  const Mpfr h("1e-30");
  Random random(5);
  for (const std::string& spec : sample_kernel_specs()) {
    const Kernel<Mpfr> kernel = parse_kernel<Mpfr>(spec).with_scale(Mpfr(3) / 2);
    for (int trial = 0; trial < 18; ++trial) {
      const int j = trial % 6;
      const Mpfr r = square(random.uniform<Mpfr>(Mpfr(1) / 20, Mpfr(6) / 5));
      const Mpfr quotient =
          (kernel.derivative(j, r + h) - kernel.derivative(j, r - h)) / (2 * h * r);
      const Mpfr next = kernel.derivative(j + 1, r);
      EXPECT_LE(abs(quotient - next), 1e-45 * abs(next)) << spec << ", j = " << j;
    }
  }
}

TEST(KernelDerivatives, CartesianDerivativesMatchDifferencesInHighPrecision) {
  using Op = DifferentialOperator<Mpfr>;
  const ScopedDigits digits(90);
  const Mpfr h("1e-30");
  std::uint64_t seed = 0;
  for (const std::string& spec : sample_kernel_specs()) {
    const Kernel<Mpfr> kernel = parse_kernel<Mpfr>(spec).with_scale(Mpfr(21) / 10);
    const int d = 1 + static_cast<int>(seed % 3);
    Op op = Op::identity();
    for (int order = 1; order <= 4; ++order) {
      const Point<Mpfr> x = random_matrix<Mpfr>(d, 1, ++seed);
      const Point<Mpfr> v = random_matrix<Mpfr>(d, 1, 1000 + seed);
      const KernelDerivative<Mpfr> f(kernel, op);
      op = Op::directional(v) * op;
      const Mpfr slope = KernelDerivative<Mpfr>(kernel, op)(x);
      EXPECT_LT(abs((f(x + h * v) - f(x - h * v)) / (2 * h) - slope), 1e-45 * (1 + abs(slope)))
          << spec << ", order " << order;
    }
  }
}

TEST(KernelDerivatives, TheSmoothnessIsExactlyWhereTheLimitsEnd) {
  // Along a line, the derivative of that order tends to its value at 0, and the next one has a jump
  // or is unbounded.
  const ScopedDigits digits(400);
  const Point<Mpfr> near = point<Mpfr>({Mpfr("1e-40")});
  const Point<Mpfr> far = point<Mpfr>({Mpfr("1e-20")});
  for (const std::string& spec : sample_kernel_specs()) {
    const Kernel<Mpfr> kernel = parse_kernel<Mpfr>(spec);
    const auto of_order = [&](int order) {
      return KernelDerivative<Mpfr>(kernel, DifferentialOperator<Mpfr>::partial({order}));
    };
    const int smoothness = kernel.properties().smoothness;
    // Just above a whole nu, the second derivative converges too slowly to watch.
    if (spec.find("1099511627777") != std::string::npos) continue;
    for (int order = 0; order <= std::min(smoothness, 8); ++order) {
      const Mpfr limit = of_order(order)(point<Mpfr>({0}));
      EXPECT_LT(abs(of_order(order)(near) - limit), 1e-6 * (1 + abs(limit)))
          << spec << ' ' << order;
    }
    if (smoothness > 8) continue;
    const KernelDerivative<Mpfr> rough = of_order(smoothness + 1);
    EXPECT_GT(abs(rough(near) - rough(-far)), 0.01) << spec;
    EXPECT_ERROR(InvalidInput, "has no derivative of order", rough(point<Mpfr>({0}))) << spec;
  }
}

TEST(KernelDerivatives, AMissingDerivativeAtTheEdgeOrAKnotIsAnError) {
  const std::vector<std::tuple<std::string, double, int>> first_missing{
      {"askey:power=1", 1, 1},    {"askey:power=2.5", 1, 3},
      {"wendland:d=3,k=1", 1, 4}, {"missing-wendland:mu=2,alpha=1/2", 1, 3},
      {"wu:l=2,k=1", 1, 4},       {"euclid-hat:d=2", 1, 2},
      {"b-spline:order=4", 1, 3}, {"b-spline:order=4", 0.5, 3}};
  for (const auto& [spec, r, j] : first_missing) {
    const Kernel<double> kernel = parse_kernel<double>(spec).with_scale(2);
    const std::string message = fmt::format("no derivative of order {} at {} times", j, r);
    EXPECT_TRUE(throws<InvalidInput>(std::bind_front(&Kernel<double>::derivative, kernel, j, 2 * r),
                                     message))
        << spec;
    EXPECT_NEAR(kernel.derivative(j - 1, 2 * r), kernel.derivative(j - 1, 2 * r - 1e-14), 1e-5);
    EXPECT_EQ(kernel.derivative(j, 2.001), 0) << spec;
  }
  EXPECT_EQ(parse_kernel<double>("mollifier").derivative(9, 1), 0);
}

TEST(KernelDerivatives, ABatchEqualsItsEntries) {
  using Op = DifferentialOperator<double>;
  const PointSet<double> points(random_matrix<double>(2, 150, 9));
  const Point<double> y = points[77];
  for (const char* spec : {"multiquadric", "gaussian", "matern:nu=9/2", "wendland:d=3,k=2"}) {
    const Kernel<double> kernel = parse_kernel<double>(spec).with_scale(0.9);
    std::vector<double> batch(140);
    KernelDerivative<double>(kernel, Op::laplacian(2) * Op::laplacian(2) + Op::identity())
        .evaluate(points, 10, y, batch);
    for (Index i = 0; i < 140; ++i) {
      const double r = (points[10 + i] - y).norm();
      double expected = kernel(r) + 8 * kernel.derivative(2, r);
      if (r > 0)
        expected += r * r * (8 * kernel.derivative(3, r) + r * r * kernel.derivative(4, r));
      EXPECT_NEAR(batch[i], expected, 1e-11 * (1 + abs(expected))) << spec << ' ' << i;
    }
  }
}

}  // namespace
}  // namespace radialis
