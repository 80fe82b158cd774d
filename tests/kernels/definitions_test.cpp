// Each family against its definition, computed by other means than the library's.

#include "radialis/kernels/compact_kernels.hpp"
#include "radialis/kernels/global_kernels.hpp"
#include "radialis/kernels/kernel_spec.hpp"
#include "radialis/numeric/quadrature.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

TEST(KernelDefinitions, ElementaryKernelsHaveTheirValuesAndSigns) {
  const std::vector<std::tuple<std::string, double, double>> cases{
      {"gaussian:scale=2", 3, std::exp(-2.25)},
      {"multiquadric", 0.75, -1.25},
      {"multiquadric:beta=3/2", 0.75, 1.953125},
      {"multiquadric:beta=9/4", 2, -std::pow(5, 2.25)},
      {"inverse-multiquadric", 0.75, 0.8},
      {"inverse-multiquadric:beta=-2", 2, 0.04},
      {"askey:power=3/2", 0.75, 0.125},
      {"wendland:d=3,k=1,scale=0.4", 0.2, 0.1875},
      {"wu:l=1,k=1", 0.5, 0.3125},
      {"euclid-hat:d=1", 0.25, 0.75},
      {"euclid-hat:d=2", 0.6, 2 / pi<double>() * (std::acos(0.6) - 0.48)},
      {"euclid-hat:d=3", 0.5, 0.3125},
      {"b-spline:order=2", 0.25, 0.75},
      {"b-spline:order=3", 0.5, 0.375},
      {"b-spline:order=4", 0.25, 0.71875},
      {"b-spline:order=4", 0.75, 0.03125},
      {"mollifier", 0.5, std::exp(-1.0 / 3)}};
  for (const auto& [spec, r, value] : cases) {
    EXPECT_LT(in_epsilons(parse_kernel<double>(spec)(r) / value - 1), 10) << spec;
  }
}

TEST(KernelDefinitions, MaternMatchesItsIntegralInHighPrecision) {
  // K_nu(r) is the integral of exp(-r cosh t) cosh(nu t); so Gamma(nu) phi is a gamma integral.
  for (const char* order : {"0.3", "1", "1.000000000000000000000001", "2.5", "7"}) {
    const Mpfr nu = to_real<Mpfr>(parse_rational(order));
    const Kernel<Mpfr> kernel = matern(nu);
    const auto unnormalised = [&](const Mpfr& r) {
      const auto f = [&](const Mpfr& t) { return exp(-r * cosh(t)) * cosh(nu * t); };
      return pow(r, nu) * integrate<Mpfr>(f, 0, log(600 / r));
    };
    const Mpfr near = Mpfr(1) / 8;
    for (const Mpfr& r : {Mpfr(20), Mpfr(130)}) {
      const Mpfr ratio = unnormalised(r) / unnormalised(near);
      EXPECT_LT(in_epsilons<Mpfr>(kernel(r) / kernel(near) / ratio - 1), 500) << order << ' ' << r;
    }
  }
}

TEST(KernelDefinitions, MaternMatchesTheStandardLibrary) {
  Random random(1);
  for (int trial = 0; trial < 40; ++trial) {
    const auto nu = random.uniform<double>(0.05, 30);
    const auto r = std::exp(random.uniform<double>(-5, 5));
    const double peer = 2 * std::pow(r / 2, nu) * std::cyl_bessel_k(nu, r) / std::tgamma(nu);
    EXPECT_NEAR(matern(nu)(r) / peer, 1, 1e-12) << nu << ' ' << r;
  }
}

TEST(KernelDefinitions, MissingWendlandMatchesItsIntegral) {
  Random random(2);
  for (int trial = 0; trial < 12; ++trial) {
    const auto mu = random.uniform<Quad>(Quad(1) / 2, 12);
    const auto alpha = random.uniform<Quad>(Quad(1) / 3, 6);
    const auto psi = [&](const Quad& r) {
      const auto f = [&](const Quad& above, const Quad& below) {
        return (r + above) * pow(below, mu) * pow(above * (above + 2 * r), alpha - 1);
      };
      return integrate_by_distances<Quad>(f, 1 - r);
    };
    const auto r = square(random.uniform<Quad>());
    EXPECT_LT(in_epsilons<Quad>(missing_wendland(mu, alpha)(r) * psi(0) / psi(r) - 1), 100)
        << mu << ' ' << alpha << ' ' << r;
  }
}

TEST(KernelDefinitions, FamiliesAgreeWhereTheyMeet) {
  const std::vector<std::pair<std::string, std::string>> twins{
      {"missing-wendland:mu=4,alpha=2", "wendland:d=3,k=2"},
      {"wendland:d=5,k=0", "askey:power=3"},
      {"euclid-hat:d=7", "wu:l=3,k=3"},
      {"matern:nu=2.500000000000000000000000000000000000000000000001", "matern:nu=5/2"}};
  for (const auto& [first, second] : twins) {
    for (int j = 0; j <= 5; ++j) {
      for (const Mpfr& r : {Mpfr(1) / 100, Mpfr(7) / 10}) {
        const Mpfr ratio = parse_kernel<Mpfr>(first).derivative(j, r) /
                           parse_kernel<Mpfr>(second).derivative(j, r);
        EXPECT_LT(abs(ratio - 1), 1e-45) << first << ", j = " << j;
      }
    }
  }
}

TEST(KernelDefinitions, BSplinesArePartitionsOfUnity) {
  for (int order = 2; order <= 30; order += 3) {
    const Kernel<double> spline = b_spline<double>(order).with_scale(order / 2.0);
    const auto shifts = [&](double x) {
      double sum = 0;
      for (int i = -order; i <= order; ++i) sum += spline(std::abs(x - i));
      return sum;
    };
    EXPECT_LT(in_epsilons(shifts(0.3) / shifts(0) - 1), 20) << order;
  }
}

}  // namespace
}  // namespace radialis
