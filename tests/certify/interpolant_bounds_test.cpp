#include "radialis/certify/interpolant_bounds.hpp"

#include "fixtures.hpp"
#include "radialis/approximation/interpolant.hpp"
#include "radialis/certify/closed_forms.hpp"
#include "radialis/numeric/precision.hpp"

namespace radialis::certify {
namespace {

bool lies_in(const Rational& x, const Bounds& bounds) {
  return parse_rational(bounds.lower) <= x && x <= parse_rational(bounds.upper);
}

TEST(InterpolantBounds, ContainTheResultInAHundredDigits) {
  const ScopedDigits digits(100);
  const ExactNodes nodes = scattered_nodes(12, 2, 1), values = scattered_nodes(12, 1, 2);
  // One is a node, and from that two lie at the edge of the support for the scales 1 and 0.8.
  const ExactNodes points{{0.31_q, 0.4567_q},
                          nodes[3],
                          {nodes[3][0] - 0.6_q, nodes[3][1] + 0.8_q},
                          {nodes[3][0], nodes[3][1] - 0.8_q}};
  Vector<Mpfr> data = rounded_nodes<Mpfr>(values).coordinates().transpose();
  for (const std::string& spec : kCertifiedKernels) {
    const Kernel<Mpfr> kernel = parse_kernel<Mpfr>(spec);
    const int degree = std::max(kernel.least_degree(), 0);
    const Interpolant<Mpfr> s(rounded_nodes<Mpfr>(nodes), data,
                              {.kernel = kernel, .degree = degree});
    for (const std::vector<MultiIndex>& partials :
         {std::vector<MultiIndex>{{0, 0}}, {{0, 1}}, {{1, 1}}, {{2, 0}, {0, 2}}, {{2, 2}}}) {
      // The quartic B-spline is smooth at the origin, but only C^3 at its knots.
      const int smoothness = spec == "b-spline:order=5" ? 3 : kernel.properties().smoothness;
      if (total_degree(partials[0]) > smoothness) continue;
      DifferentialOperator<Mpfr> op;
      for (const MultiIndex& alpha : partials) op = op + DifferentialOperator<Mpfr>::partial(alpha);
      const Vector<Mpfr> floating = s.evaluate(rounded_nodes<Mpfr>(points), op);
      const auto bounds =
          bound_interpolant(as_text(nodes), as_text(values), as_text(points),
                            {.kernel = spec, .degree = degree, .partials = partials, .digits = 30});
      for (Index i = 0; i < floating.size(); ++i) {
        const Rational value = to_rational(floating[i]);
        const Rational lower = parse_rational(bounds[i][0].lower);
        const Rational upper = parse_rational(bounds[i][0].upper);
        // A root at the edge of a support halves the floating digits.
        EXPECT_TRUE(lower - 1e-45_q <= value && value <= upper + 1e-45_q &&
                    upper - lower < 3e-29_q * std::max(abs(value), 1e-4_q))
            << spec << ", order " << total_degree(partials[0]) << ", point " << i << ": "
            << bounds[i][0].lower << " to " << bounds[i][0].upper << " for " << floating[i];
      }
    }
  }
}

TEST(InterpolantBounds, HoldExactAnswers) {
  // The natural cubic spline through 0, 1, 0 is (3x - x^3) / 2 on the first interval.
  const auto spline = [](int order) {
    return bound_interpolant({{"0"}, {"1"}, {"2"}}, {{"0", "1"}, {"1", "3"}, {"0", "5"}},
                             {{"1/3"}, {"1"}},
                             {.kernel = "polyharmonic:power=3", .partials = {{order}}});
  };
  EXPECT_TRUE(lies_in(13_q / 27, spline(0)[0][0]) && lies_in(5_q / 3, spline(0)[0][1]));
  EXPECT_TRUE(lies_in(4_q / 3, spline(1)[0][0]) && lies_in(-3, spline(2)[1][0]));
  EXPECT_EQ(spline(1)[1][0].middle, "0");
  EXPECT_ERROR(InvalidInput, "at (1) the kernel of a node has no derivatives of order 3",
               spline(3));
  // Two values at one node: (2 + 4) / (2 + smoothing).
  EXPECT_TRUE(lies_in(2, bound_interpolant({{"0"}, {"0"}}, {{"2"}, {"4"}}, {{"0"}},
                                           {.kernel = "gaussian", .smoothing = "1"})[0][0]));
}

TEST(InterpolantBounds, FindThePrecisionThatAFlatKernelNeeds) {
  // It tends to the polynomial through the data, here x^5, as the inverse square of the scale.
  ExactNodes nodes, values;
  for (int i = 0; i < 12; ++i) {
    nodes.push_back({i / 11_q});
    values.push_back({raised(i / 11_q, 5)});
  }
  const Bounds bounds = bound_interpolant(as_text(nodes), as_text(values), {{"0.5"}},
                                          {.kernel = "gaussian:scale=1e12"})[0][0];
  EXPECT_TRUE(lies_in(1_q / 32, bounds));
  EXPECT_TRUE(parse_rational(bounds.upper) - parse_rational(bounds.lower) < 3e-18_q);
}

TEST(InterpolantBounds, NameWhatTheyRefuse) {
  const auto line = as_text({{0, 0}, {1, 1}, {3, 3}});
  const auto three = as_text({{1}, {2}, {3}});
  EXPECT_ERROR(NotUnisolvent, "degree 1", bound_interpolant(line, three, line));
  EXPECT_ERROR(InvalidInput, "2 rows of values", bound_interpolant(line, {{"1"}, {"2"}}, line));
  EXPECT_ERROR(InvalidInput, "has 1 coordinates", bound_interpolant(line, three, three));
  EXPECT_ERROR(InvalidInput, "coincide", bound_interpolant({{"1"}, {"2"}, {"1.0"}}, three, three));
  const auto many = as_text(scattered_nodes(1001, 1, 1));
  EXPECT_ERROR(InvalidInput, "at most 1000", bound_interpolant(many, many, three));
  // r^2 log r vanishes at 0 and at 1.
  EXPECT_ERROR(SingularMatrix, "singular",
               bound_interpolant({{"0"}, {"1"}}, {{"1"}, {"2"}}, three, {.degree = -1}));
}

}  // namespace
}  // namespace radialis::certify
