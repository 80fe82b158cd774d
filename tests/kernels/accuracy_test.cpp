#include "kernel_samples.hpp"
#include "radialis/kernels/kernel_derivative.hpp"
#include "radialis/kernels/kernel_spec.hpp"
#include "radialis/numeric/precision.hpp"
#include "radialis/numeric/threads.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

/// Distances that crowd towards the origin, and towards the edge or infinity.
std::vector<double> testing_distances(bool compact, std::uint64_t seed) {
  Random random(seed);
  std::vector<double> distances{0};
  for (const int octave : {-70, -20, -7, -3, -2, -1}) {
    distances.push_back(ldexp(random.uniform<double>(1, 2), octave));
  }
  for (const int octave : {1, 2, 4, 6, 9}) {
    const auto x = random.uniform<double>(0.5, 1);
    distances.push_back(compact ? 1 - ldexp(x, -octave * octave / 2 - 1) : ldexp(x, octave));
  }
  return distances;
}

/// `D^j phi` at the distances, as exact fractions. It is 0 where `T` has no room for it.
template <Real T>
std::vector<Rational> exact_results(const std::string& spec, int j,
                                    const std::vector<double>& distances) {
  const Kernel<T> kernel = parse_kernel<T>(spec);
  std::vector<Rational> values;
  for (const double r : distances) {
    const bool exists = r > 0 || 2 * j <= kernel.properties().smoothness;
    const T value = exists ? kernel.function().derivative(j, T(r)) : T(0);
    const bool in_range = abs(value) > ldexp(T(1), -900) && abs(value) < ldexp(T(1), 900);
    values.push_back(in_range ? to_rational(value) : Rational(0));
  }
  return values;
}

/// Expects under three digits of loss in every precision, against 90 digits.
void expect_three_digits(const std::string& spec, int j, std::uint64_t seed) {
  const auto distances = testing_distances(parse_kernel<double>(spec).properties().compact, seed);
  const auto reference = with_precision(
      Precision::parse("90"), [&]<Real T>() { return exact_results<T>(spec, j, distances); });
  for (const char* precision : {"double", "quad", "50"}) {
    with_precision(Precision::parse(precision), [&]<Real T>() {
      const std::vector<Rational> values = exact_results<T>(spec, j, distances);
      for (std::size_t i = 0; i < values.size(); ++i) {
        const Rational error = reference[i] == 0 ? values[i] : values[i] / reference[i] - 1;
        EXPECT_LT(in_epsilons(to_real<T>(error)), 1000)
            << spec << ", j = " << j << ", r = " << distances[i] << ", " << precision;
      }
    });
  }
}

TEST(KernelAccuracy, ValuesLoseUnderThreeDigits) {
  std::uint64_t seed = 0;
  for (const std::string& spec : sample_kernel_specs()) expect_three_digits(spec, 0, ++seed);
}

TEST(KernelAccuracy, ValuesLoseUnderThreeDigitsAtTheEndsOfTheRanges) {
  std::uint64_t seed = 100;
  for (const std::string& spec : extreme_kernel_specs()) expect_three_digits(spec, 0, ++seed);
}

TEST(KernelAccuracy, DerivativesLoseUnderThreeDigits) {
  int count = 0;
  for (const std::string& spec : sample_kernel_specs()) {
    ++count;
    expect_three_digits(spec, 1 + count % 4, 200 + count);
  }
}

TEST(KernelAccuracy, HoldsWhereTheExponentialIsNearUnderflow) {
  const ScopedDigits digits(60);
  for (const auto& [spec, r] : std::vector<std::pair<std::string, std::string>>{
           {"gaussian", "105.7"}, {"mollifier", "0.99995"}, {"matern:nu=100", "11500.3"}}) {
    const Rational x = to_rational(to_real<Quad>(parse_rational(r)));
    const Rational value = to_rational(parse_kernel<Quad>(spec)(to_real<Quad>(x)));
    const Rational exact = to_rational(parse_kernel<Mpfr>(spec)(to_real<Mpfr>(x)));
    EXPECT_LT(in_epsilons(to_real<Quad>(value / exact - 1)), 20) << spec;
  }
}

TEST(KernelAccuracy, HoldsWhereTheEdgeFactorAloneUnderflows) {
  const char* spec = "wendland:d=200,k=50";
  const double r = 0.976;
  EXPECT_LT(in_epsilons(parse_kernel<double>(spec)(r) / to_double(parse_kernel<Quad>(spec)(r)) - 1),
            1000);
}

TEST(KernelAccuracy, TabulatedValuesDependOnNoEarlierCall) {
  const Kernel<double> shared = parse_kernel<double>("matern:nu=1.3");
  const Kernel<double> fresh = parse_kernel<double>("matern:nu=1.3");
  std::vector<double> values(200);
  parallel_for(200, 1, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) values[i] = shared(1 + i / 50.0);
  });
  for (int i = 199; i >= 0; --i) EXPECT_EQ(fresh(1 + i / 50.0), values[i]);
}

TEST(KernelAccuracy, FarOutIsZeroOrAnErrorButNeverNan) {
  for (const char* spec : {"gaussian", "matern:nu=9/2", "matern:nu=3", "inverse-multiquadric"}) {
    EXPECT_EQ(parse_kernel<double>(spec).derivative(2, 1e300), 0) << spec;
  }
  EXPECT_ERROR(NumericalFailure, "overflows", parse_kernel<double>("multiquadric:beta=2.5")(1e300));
  const KernelDerivative<double> fourth(parse_kernel<double>("askey:power=9"),
                                        DifferentialOperator<double>::along(0, 4));
  EXPECT_ERROR(NumericalFailure, "overflows", fourth(point<double>({1e-100})));
}

}  // namespace
}  // namespace radialis
