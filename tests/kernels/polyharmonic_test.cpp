#include "radialis/kernels/polyharmonic.hpp"

#include "radialis/kernels/kernel_derivative.hpp"
#include "radialis/numeric/precision.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

template <class T>
class Polyharmonic : public testing::Test {};
TYPED_TEST_SUITE(Polyharmonic, Scalars);

TYPED_TEST(Polyharmonic, HasTheSignAndOrderOfIskesTable) {
  using T = TypeParam;
  const T ln2 = log(T(2));
  const std::vector<std::tuple<T, T, int>> at_two{
      {1, -2, 0},  {2, 4 * ln2, 1}, {T(5) / 2, sqrt(T(32)), 1}, {3, 8, 1}, {4, -16 * ln2, 2},
      {5, -32, 2}, {6, 64 * ln2, 3}};
  for (const auto& [power, value, degree] : at_two) {
    const Kernel<T> kernel = polyharmonic<T>(power);
    EXPECT_LT(in_epsilons<T>(kernel.with_scale(3)(6) / value - 1), 4);
    EXPECT_EQ(kernel(0), 0);
    EXPECT_EQ(kernel.least_degree(), degree);
  }
}

TYPED_TEST(Polyharmonic, HasItsLaplacianInClosedForm) {
  using T = TypeParam;
  const auto laplacian = DifferentialOperator<T>::laplacian(2);
  const Point<T> x = point<T>({3, 4});
  const KernelDerivative<T> once(thin_plate<T>(), laplacian);
  EXPECT_LT(in_epsilons<T>(once(x) / (4 * log(T(5)) + 4) - 1), 4);
  EXPECT_LT(in_epsilons(KernelDerivative<T>(thin_plate<T>(), laplacian * laplacian)(x)), 4);
  EXPECT_ERROR(InvalidInput, "no derivative of order 2 at r = 0", once(point<T>({0, 0})));
  EXPECT_EQ(KernelDerivative<T>(polyharmonic<T>(3), laplacian)(point<T>({0, 0})), 0);
}

TEST(PolyharmonicBatch, KeepsAllButTheLastBitsOnEachInstructionSet) {
  Random random(2);
  std::vector<double> squares{0, 1, std::nextafter(1.0, 0.0), std::nextafter(1.0, 2.0), 0.5, 2};
  for (int k = 0; k < 1025; ++k)
    squares.push_back(ldexp(random.uniform(0.5, 1.5), k % 2 * (k / 4 - 128)));
  on_each_instruction_set([&] {
    for (int power = 1; power <= 7; ++power) {
      std::vector<double> values = squares;
      polyharmonic<double>(power).function().values_of_squares(values);
      const Kernel<Quad> exact = polyharmonic<Quad>(power);
      for (std::size_t i = 0; i < values.size(); ++i) {
        const Quad expected = exact(sqrt(Quad(squares[i])));
        ASSERT_LE(abs(values[i] - expected), 3 * epsilon<double>() * abs(expected)) << squares[i];
      }
    }
  });
}

TEST(KernelDerivative, MatchesDifferencesInHighPrecision) {
  using Op = DifferentialOperator<Mpfr>;
  const ScopedDigits digits(90);
  const Mpfr h("1e-30");
  Random random(3);
  for (int trial = 0; trial < 60; ++trial) {
    const int d = 1 + trial % 4;
    const auto kernel = polyharmonic<Mpfr>(Mpfr(1 + random.below(14)) / 2).with_scale(Mpfr(7) / 10);
    Op op = Op::identity();
    for (int k = trial % 5; k > 0; --k)
      op = op * Op::directional(random_matrix<Mpfr>(d, 1, trial + k));
    const int axis = static_cast<int>(random.below(d));
    const Point<Mpfr> x = random_matrix<Mpfr>(d, 1, 100 + trial);
    const Point<Mpfr> step = h * Point<Mpfr>::Unit(d, axis);
    const KernelDerivative<Mpfr> f(kernel, op);
    const Mpfr slope = KernelDerivative<Mpfr>(kernel, Op::along(axis) * op)(x);
    EXPECT_LT(abs((f(x + step) - f(x - step)) / (2 * h) - slope), 1e-50 * (1 + abs(slope)))
        << trial;
  }
}

}  // namespace
}  // namespace radialis
