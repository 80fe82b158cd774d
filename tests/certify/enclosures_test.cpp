#include "fixtures.hpp"
#include "radialis/approximation/gram_matrix.hpp"
#include "radialis/certify/closed_forms.hpp"
#include "radialis/certify/diagnosis.hpp"
#include "radialis/certify/lebesgue.hpp"
#include "radialis/certify/radial_taylor.hpp"
#include "radialis/numeric/symmetric_eigen.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::certify {
namespace {

void expect_bounds(const Bounds& bounds, const Rational& exact) {
  const Rational lower = parse_rational(bounds.lower);
  const Rational upper = parse_rational(bounds.upper);
  EXPECT_TRUE(lower <= exact && exact <= upper && upper - lower <= 1e-6_q * exact)
      << bounds.lower << " to " << bounds.upper << " for " << rational_text(exact);
}

TEST(BallKernels, AreTheKernelsThatTheLibraryShips) {
  for (const std::string& spec : kCertifiedKernels) {
    const BallKernel kernel(spec);
    const Kernel<Quad> shipped = parse_kernel<Quad>(spec);
    EXPECT_EQ(kernel.least_degree(), shipped.least_degree()) << spec;
    for (const Rational& r : {0_q, 0.125_q, 0.4375_q, 0.75_q, 1.5_q}) {
      const auto error = [&](const Ball& x, int j) {
        return abs(x - to_rational(shipped.derivative(j, to_real<Quad>(r)))).estimate();
      };
      EXPECT_LT(error(kernel.of_square(r * r), 0), 1e-28) << spec;
      // Across the radius, the second derivative is D phi.
      if (r > 0) {
        EXPECT_LT(error(partial_derivative(kernel, {r, 0}, {0, 2}), 1), 1e-26) << spec;
      }
    }
  }
  EXPECT_ERROR(InvalidInput, "whole", BallKernel("missing-wendland:mu=3,alpha=0.3"));
}

TEST(BallKernels, EncloseTheirValuesAndCoefficientsOnIntervals) {
  Random random(1);
  for (const std::string& spec : kCertifiedKernels) {
    const BallKernel kernel(spec);
    for (int trial = 0; trial < 10; ++trial) {
      const Rational low = Rational(random.below(100)) / 90;
      const Rational high = low + Rational(random.below(30) + 1) / 100;
      const auto formula = kernel.formula_on(low, high);
      for (const Rational& s : {low, (2 * low + high) / 3, high}) {
        EXPECT_TRUE(kernel.range(low, high).overlaps(kernel.of_square(s))) << spec;
        if (!formula) continue;
        EXPECT_TRUE((*formula)(hull(low, high), 4)[3].overlaps((*formula)(s, 4)[3])) << spec;
      }
    }
  }
}

TEST(LagrangeEnclosures, ContainTheExactCubicSplineBasis) {
  const ExactNodes nodes = scattered_nodes(7, 1, 2);
  const auto cube = [](const ExactPoint& x, const ExactPoint& y) {
    return raised(abs(x[0] - y[0]), 3);
  };
  const ExactPoint x{1_q / 3};
  const RationalMatrix a(7, 7, [&](int i, int j) { return cube(nodes[i], nodes[j]); });
  const RationalMatrix b(
      9, 1, [&](int i, int) { return i < 7 ? cube(x, nodes[i]) : raised(x[0], i - 7); });
  const RationalMatrix exact = solve(bordered(a, monomial_matrix(nodes, 1)), b).value();
  const LagrangeBasis basis(BallKernel("polyharmonic:power=3"), nodes, 1);
  for (int i = 0; i < 7; ++i) EXPECT_TRUE(basis(x)[i].contains(exact(i, 0)));
  EXPECT_TRUE(basis.squared_power(x).contains(-(b.transposed() * exact)(0, 0)));
  EXPECT_LT(relative_width(basis.squared_power(x)), 1e-50);
}

TEST(LebesgueEnclosures, BoundTheFunctionOnCellsOfEverySize) {
  Random random(3);
  const ScopedBits bits(128);
  for (const std::string& spec : kCertifiedKernels) {
    const BallKernel kernel(spec);
    const LagrangeBasis basis(kernel, scattered_nodes(7, 2, 4), std::max(kernel.least_degree(), 0));
    const CellMaximum on_cell = lebesgue_on_cells(basis);
    for (const Rational& size : {0.3_q, 0.03_q, 0.003_q, 1e-6_q}) {
      const ExactPoint corner =
          size == 0.03_q ? basis.nodes()[0] : scattered_nodes(1, 2, random.below(99))[0];
      const auto at = [&](const Rational& s, const Rational& t) {
        return ExactPoint{corner[0] + size * s, corner[1] + size * t};
      };
      std::vector<int> unused;
      const Ball enclosure = on_cell({corner, at(1, 0), at(0, 1)}, unused);
      Ball sampled;
      for (int i = 0; i <= 3; ++i) {
        for (int j = 0; i + j <= 3; ++j) {
          sampled = max(sampled, basis.lebesgue_function(at(i / 3_q, j / 3_q)));
        }
      }
      // The lower bound comes from a vertex, and the vertices are among the samples.
      EXPECT_TRUE(enclosure.overlaps(sampled)) << spec << enclosure.text() << sampled.text();
      if (size == 1e-6_q) {
        EXPECT_LT(relative_width(enclosure), 1e-8) << spec;
      }
    }
  }
}

TEST(LebesgueEnclosures, ConvergeWhereEdgesOfSupportsCrossTheDomain) {
  const ScopedBits bits(128);
  const ExactNodes nodes = scattered_nodes(6, 2, 8);
  for (const std::string& text : kCertifiedKernels) {
    KernelSpec spec = KernelSpec::parse(text);
    if (monotonicity_order(spec)) continue;
    if (spec.family == "askey") spec.parameters["power"] = 1.5_q;
    if (spec.family == "euclid-hat" && spec.parameters["d"] == 6) spec.parameters["d"] = 2;
    spec.scale = 0.45_q;
    const LagrangeBasis basis(BallKernel(spec), nodes, -1);
    EXPECT_TRUE(lebesgue_constant(basis, triangulate_hull(nodes), {1e-6, 20000}).converged) << text;
  }
}

TEST(ExactHulls, HaveTheVolumeOfTheirPolytope) {
  for (int d = 1; d <= 3; ++d) {
    // Coarse points of a cube, among them its corners: many are coplanar.
    ExactNodes nodes = scattered_nodes(20, d, 5);
    for (ExactPoint& x : nodes) {
      for (Rational& c : x) c = ceiling(3 * c);
    }
    for (const Simplex& s : triangulate({ExactPoint(d, 0), ExactPoint(d, 3)})) {
      nodes.insert(nodes.end(), s.begin(), s.end());
    }
    Rational volume = 0;
    for (const Simplex& s : triangulate_hull(nodes))
      volume += abs(determinant(monomial_matrix(s, 1)));
    EXPECT_TRUE(volume == raised(3, d) * factorial(d)) << d;
  }
}

TEST(CertifiedDiagnosis, HoldsExactAnswers) {
  // With as many monomials as nodes, the basis is the polynomial one.
  const Diagnosis line = diagnose({{"-1"}, {"0"}, {"1"}}, {.kernel = "gaussian", .degree = 2});
  expect_bounds(line.lebesgue_constant, 1.25_q);
  expect_bounds(line.fill_distance, 0.5_q);

  const std::vector<std::vector<std::string>> triangle{{"0", "0"}, {"0.3", "0"}, {"0", "2/5"}};
  expect_bounds(diagnose(triangle).lebesgue_constant, 1);
  expect_bounds(diagnose(triangle).fill_distance, 0.25_q);
  const Diagnosis box = diagnose(triangle, {.domain = Domain::kBox});
  expect_bounds(box.separation, 0.15_q);
  expect_bounds(box.fill_distance, 0.3125_q);
  expect_bounds(box.lebesgue_constant, 3);

  const ExactNodes corner{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  expect_bounds(diagnose(as_text(corner), {.domain = Domain::kBox}).lebesgue_constant, 5);
  // The eigenvalues are 1 +- 1/4.
  expect_bounds(
      diagnose({{"0", "1"}, {"0.5", "1"}}, {"askey:power=2", -1, Domain::kBox}).condition_number,
      5_q / 3);
}

TEST(CertifiedDiagnosis, DescribesTheGramMatrixOnAnyNumberOfThreads) {
  const ExactNodes nodes = scattered_nodes(8, 2, 6);
  const int threads = thread_count();
  set_thread_count(1);
  const Diagnosis serial = diagnose(as_text(nodes));
  set_thread_count(3);
  EXPECT_EQ(diagnose(as_text(nodes)).lebesgue_constant.upper, serial.lebesgue_constant.upper);
  set_thread_count(threads);

  Matrix<Quad> x(2, 8);
  for (int k = 0; k < 16; ++k) x(k % 2, k / 2) = to_real<Quad>(nodes[k / 2][k % 2]);
  const Vector<Quad> moduli =
      symmetric_eigenvalues(gram_matrix(parse_kernel<Quad>("thin-plate"), PointSet<Quad>(x), 1))
          .cwiseAbs();
  expect_bounds(serial.condition_number, to_rational<Quad>(moduli.maxCoeff() / moduli.minCoeff()));
}

TEST(CertifiedDiagnosis, WarnsWhenTheCellsRunOut) {
  const auto nodes = as_text(scattered_nodes(8, 2, 6));
  Diagnosis rough;
  EXPECT_TRUE(contains(warnings_of([&] { rough = diagnose(nodes, {.max_cells = 40}); }), "wider"));
  const Rational constant = parse_rational(diagnose(nodes).lebesgue_constant.middle);
  EXPECT_TRUE(parse_rational(rough.lebesgue_constant.lower) < constant &&
              constant < parse_rational(rough.lebesgue_constant.upper));
}

TEST(CertifiedDiagnosis, TellsOfEachStage) {
  std::vector<std::string> stages;
  const auto note = [&](const std::string& stage, double done) {
    EXPECT_TRUE(done >= 0 && done <= 1) << done;
    if (stages.empty() || stages.back() != stage) stages.push_back(stage);
  };
  diagnose(as_text(scattered_nodes(8, 2, 6)), {.progress = note});
  EXPECT_EQ(stages,
            std::vector<std::string>({"fill distance", "condition number", "Lebesgue constant"}));
}

TEST(CertifiedDiagnosis, FindsOneConstantWhereverAndHoweverLargeTheNodesAre) {
  // Some of these are beyond what `double` can do, and all have the same thin-plate basis.
  const ExactNodes nodes = scattered_nodes(6, 2, 7);
  const Bounds unit = diagnose(as_text(nodes)).lebesgue_constant;
  for (const auto& [size, origin] : {std::pair(1_q, 1e12_q), {1e-60_q, 0}, {1e170_q, 0}}) {
    ExactNodes moved = proofs::scaled(nodes, size);
    for (ExactPoint& x : moved) x[0] += origin;
    const Maximum constant = lebesgue_constant(
        [&] {
          const ScopedBits bits(3000);
          return proofs::thin_plate_basis(moved);
        }(),
        triangulate_hull(moved), {1e-3});
    EXPECT_TRUE(constant.converged && constant.value.overlaps(hull(parse_rational(unit.lower),
                                                                   parse_rational(unit.upper))));
  }
}

TEST(CertifiedDiagnosis, NamesWhatItRefuses) {
  const auto line = as_text({{0, 0}, {1, 1}, {3, 3}});
  EXPECT_ERROR(NotUnisolvent, "degree 1", diagnose(line));
  EXPECT_ERROR(InvalidInput, "no volume", diagnose(line, {.kernel = "gaussian"}));
  EXPECT_ERROR(InvalidInput, "0 and 2 coincide", diagnose({{"0.5"}, {"1"}, {"1/2"}}));
  EXPECT_ERROR(InvalidInput, "at most 200", diagnose(as_text(scattered_nodes(201, 2, 1))));
  EXPECT_ERROR(InvalidInput, "at most 4 dim", diagnose(as_text(scattered_nodes(9, 5, 1))));
  EXPECT_ERROR(InvalidInput, "coordinates", diagnose({{"0"}, {"1", "2"}}));
  // r^2 log r vanishes at 0 and at 1.
  EXPECT_ERROR(SingularMatrix, "singular", diagnose({{"0"}, {"1"}}, {.degree = -1}));
}

}  // namespace
}  // namespace radialis::certify
