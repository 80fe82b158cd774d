#include "fixtures.hpp"
#include "radialis/certify/detail/transform_sign.hpp"
#include "radialis/certify/detail/transform_tail.hpp"
#include "radialis/certify/fourier.hpp"
#include "radialis/certify/positive_definite.hpp"

namespace radialis::certify {
namespace {

std::string verdict_of(const std::string& spec, int dimension) {
  return name_of(decide_positive_definite(KernelSpec::parse(spec), dimension).verdict);
}

void expect_same_value(const Ball& a, const Ball& b) {
  EXPECT_TRUE(a.overlaps(b)) << a.text() << " against " << b.text();
  EXPECT_GT(std::min(a.accurate_bits(), b.accurate_bits()), 20) << a.text() << b.text();
}

TEST(RigorousTransforms, AgreeWithTheClosedFormInOddDimensions) {
  const ScopedBits bits(400);
  Random random(1);
  for (const int d : {1, 3, 7}) {
    const RationalPolynomial p(random_fractions(6, 1, random).entries());
    const TrigonometricTransform f = trigonometric_transform(p, d);
    for (const Rational& w : {0.1_q, 7_q, 90_q, 200_q, 1e9_q}) {
      const Ball closed = (f.p(w) + f.q(w) * cos(Ball(w)) + f.r(w) * sin(Ball(w))) / raised(w, f.m);
      expect_same_value(fourier_transform({{p}}, d, w), sqrt(2 / Ball::pi()) * closed);
    }
  }
}

TEST(RigorousTransforms, ByPartsAgreeWithTheSeriesInAnyDimension) {
  for (const Rational& d : {2_q, 2.5_q, 8_q}) {
    for (const int w : {0, 3, 170, 1500}) {
      expect_same_value(fourier_transform({{edge_power(5)}}, d, w), askey_transform(5, d, w));
    }
  }
  const auto hat = truncated_form(KernelSpec::parse("euclid-hat:d=5")).value();
  expect_same_value(hat_transform(5, 2, 11), fourier_transform(hat, 2, 11));
}

TEST(RigorousTransforms, AgreeWithTheirSeriesAndTheirTails) {
  Random random(4);
  for (const Rational& power : {0_q, 0.3_q, 1.5_q, 4_q, 17_q / 3}) {
    for (const Rational& d : {1_q, 2_q, 3_q, 3.5_q, 8_q}) {
      const RationalPolynomial c(random_fractions(4, 1, random).entries());
      const auto exact = [&](const Rational& w) {
        Ball sum;
        for (int j = 0; j <= c.degree(); ++j)
          sum += c.coefficient(j) * askey_transform(power + j, d, w);
        return sum;
      };
      RationalPolynomial p;
      for (int j = 0; j <= c.degree(); ++j) p = p + edge_power(j) * c.coefficient(j);
      const detail::TransformTail tail({p, power, d});
      // The remainder must hold where it is large, too.
      for (const int w : {2, 15, 30}) EXPECT_TRUE(tail.transform(w).overlaps(exact(w)));
      expect_same_value(tail.transform(300), exact(300));
      const detail::TransformSeries series({p, power, d});
      const auto near = series.around(24, 8);
      Ball value = near.jet(31, 1)[0];
      value.widen(near.error);
      expect_same_value(series.factor() * value, exact(31));
    }
  }
}

TEST(RigorousTransforms, OfTheCubicBSplineIsAPowerOfSinc) {
  const auto spline = truncated_form(KernelSpec::parse("b-spline:order=4")).value();
  const Ball sinc = sin(Ball(1.25_q)) / 1.25_q;
  expect_same_value(fourier_transform(spline, 1, 5),
                    fourier_transform(spline, 1, 0) * pow(sinc, 4));
}

TEST(DefinitenessDecision, FindsTheFirstFailureOfAPerturbedWendlandFunction) {
  const RationalPolynomial p = edge_power(4) * RationalPolynomial{1, 4.01_q};
  const Finding finding = decide_positive_definite(p, 3);
  EXPECT_EQ(finding.verdict, Verdict::kRefuted);
  EXPECT_TRUE(contains(finding.evidence, "frequency 137.75"));
  EXPECT_TRUE(fourier_transform({{p}}, 3, 137.75_q).negative());
}

TEST(DefinitenessDecision, TurnsOnAnyPerturbationThatTiltsTheOrigin) {
  // A function that rises from the origin exceeds phi(0), as no positive definite one does.
  Random random(2);
  for (int trial = 0; trial < 12; ++trial) {
    const int d = static_cast<int>(random.below(5)) + 1;
    const RationalPolynomial p = wendland_polynomial(d, static_cast<int>(random.below(3)) + 1);
    const Rational tilt = raised(0.1_q, static_cast<int>(random.below(d % 2 == 1 ? 40 : 10)) + 2);
    EXPECT_EQ(decide_positive_definite(p, d).verdict, Verdict::kProved);
    const Finding tilted = decide_positive_definite(p + RationalPolynomial{0, tilt, -tilt}, d);
    EXPECT_EQ(tilted.verdict, Verdict::kRefuted) << tilted.evidence;
  }
}

TEST(DefinitenessDecision, TellsADoubleZeroFromAShallowDip) {
  const RationalPolynomial wu = wu_polynomial(2, 1);
  const RationalPolynomial positive = wendland_polynomial(3, 3) * 1e-25_q;
  EXPECT_EQ(decide_positive_definite(wu, 3).verdict, Verdict::kProved);
  EXPECT_EQ(decide_positive_definite(wu + positive, 3).verdict, Verdict::kProved);
  EXPECT_EQ(decide_positive_definite(wu - positive, 3).verdict, Verdict::kRefuted);
}

TEST(DefinitenessDecision, NeverProvesWhatASampleContradicts) {
  Random random(3);
  std::map<Verdict, int> counts;
  for (int trial = 0; trial < 30; ++trial) {
    const RationalPolynomial p =
        edge_power(3) * RationalPolynomial{1, 3 + random_fraction(random), random_fraction(random)};
    const Verdict verdict = decide_positive_definite(p, 1).verdict;
    ++counts[verdict];
    for (int w = 0; w < 60 && verdict == Verdict::kProved; ++w) {
      EXPECT_FALSE(fourier_transform({{p}}, 1, w / 2_q).negative()) << p.text();
    }
  }
  EXPECT_EQ(counts[Verdict::kUndecided], 0);
  EXPECT_GT(counts[Verdict::kProved], 3);
  EXPECT_GT(counts[Verdict::kRefuted], 3);
}

TEST(DefinitenessDecision, ByTheTailAgreesWithTheClosedFormInOddDimensions) {
  Random random(5);
  std::map<Verdict, int> counts;
  for (int trial = 0; trial < 60; ++trial) {
    const int d = 1 + 2 * (trial % 2);
    const RationalPolynomial p =
        edge_power(4) * RationalPolynomial{1, 2 + random_fraction(random), random_fraction(random)};
    const Verdict verdict = decide_positive_definite(p, d).verdict;
    EXPECT_EQ(detail::sign_of_transform({p, 0, d}).finding.verdict, verdict) << p.text() << d;
    ++counts[verdict];
  }
  EXPECT_GT(std::min(counts[Verdict::kProved], counts[Verdict::kRefuted]), 5);
}

TEST(DefinitenessDecision, SettlesWhatHoldsInAnEvenDimensionAndNotInTheNext) {
  // The turning bands of Wendland's function: the transform is w^2 times that two dimensions up.
  const RationalPolynomial r{0, 1};
  for (const auto& [d, k] : {std::pair(2, 1), {2, 2}, {4, 1}, {6, 3}}) {
    const RationalPolynomial phi = wendland_polynomial(d + 2, k);
    const RationalPolynomial p = phi + r * phi.derivative() * (1_q / d);
    EXPECT_EQ(decide_positive_definite(p, d).verdict, Verdict::kProved) << p.text();
    EXPECT_EQ(decide_positive_definite(p, d + 1).verdict, Verdict::kRefuted) << p.text();
    EXPECT_EQ(decide_positive_definite(p - edge_power(9) * 1e-30_q, d).verdict, Verdict::kRefuted);
  }
}

TEST(DefinitenessDecision, FindsTheKnownThresholdsOfFractionalPowers) {
  const auto verdict = [](const RationalPolynomial& p, const Rational& power, int d) {
    return certify_positive_definite(p, power, d).finding.verdict;
  };
  for (int d = 1; d <= 6; ++d) {
    const Rational least = Rational(d + 1) / 2;
    for (const Rational& step : {0.3_q, 0.01_q, 1e-9_q}) {
      EXPECT_EQ(verdict({1_q}, least + step, d), Verdict::kProved) << d;
      EXPECT_EQ(verdict({1_q}, least - step, d), Verdict::kRefuted) << d;
      // The operator I takes Askey's function two dimensions down, to this one.
      for (const Rational& mu : {least + 1 + step, least + 1 - step}) {
        EXPECT_EQ(verdict({1, mu + 1}, mu + 1, d),
                  mu > least + 1 ? Verdict::kProved : Verdict::kRefuted);
      }
    }
    EXPECT_EQ(verdict({1_q}, least, d), Verdict::kProved) << d;
  }
  EXPECT_EQ(verdict_of("askey:power=150.5", 300), "proved");
  EXPECT_EQ(verdict_of("askey:power=150.49", 300), "refuted");
}

TEST(DefinitenessDecision, AgreesWithTheDimensionsThatKernelsDeclare) {
  for (const char* spec :
       {"askey:power=2", "askey:power=3/2", "askey:power=2.2", "wendland:d=2,k=1", "wu:l=2,k=1",
        "missing-wendland:mu=3,alpha=1", "missing-wendland:mu=5/2,alpha=1/4", "euclid-hat:d=4",
        "b-spline:order=2", "b-spline:order=6,scale=3"}) {
    const int limit = parse_kernel<double>(spec).properties().max_dimension;
    EXPECT_EQ(verdict_of(spec, limit), "proved") << spec;
    EXPECT_EQ(verdict_of(spec, limit + 1), "refuted") << spec;
  }
  for (const char* spec : {"gaussian", "matern:nu=0.7", "inverse-multiquadric"}) {
    EXPECT_EQ(verdict_of(spec, 50), "proved") << spec;
  }
  for (const char* spec : {"thin-plate", "polyharmonic:power=3", "multiquadric:beta=3/2",
                           "mollifier", "b-spline:order=3", "askey:power=1/2"}) {
    EXPECT_EQ(verdict_of(spec, 1), "refuted") << spec;
  }
}

TEST(DefinitenessDecision, StatesItsLimits) {
  EXPECT_EQ(verdict_of("wendland:d=99,k=40", 99), "proved");
  EXPECT_EQ(verdict_of("wu:l=50,k=1", 3), "undecided");
  EXPECT_ERROR(InvalidInput, "at most 150", decide_positive_definite(edge_power(148), 3));
  EXPECT_ERROR(InvalidInput, "polynomial", verdict_of("multiquadric:beta=1", 1));
}

TEST(DefinitenessDecision, HandlesDegeneratePolynomials) {
  for (const RationalPolynomial& p : {RationalPolynomial{1}, RationalPolynomial{-1, 1},
                                      RationalPolynomial{1, -2}, RationalPolynomial{0, 1, -1}}) {
    EXPECT_EQ(decide_positive_definite(p, 1).verdict, Verdict::kRefuted) << p.text();
  }
  EXPECT_ERROR(InvalidInput, "zero polynomial", decide_positive_definite(RationalPolynomial(), 1));
  EXPECT_ERROR(InvalidInput, "from 1 to", decide_positive_definite(edge_power(1), 0));
}

}  // namespace
}  // namespace radialis::certify
