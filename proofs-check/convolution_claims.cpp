#include "radialis/certify/fourier.hpp"
#include "radialis/certify/positive_definite.hpp"
#include "radialis/certify/spectrum.hpp"
#include "topics.hpp"

namespace radialis::certify::proofs {
namespace {

/// Wu's function is `(1 - r)^(2l + 1 - k)` times the cofactor, normalised.
struct WuRow {
  int l;
  int k;
  Polynomial cofactor;
};

void add_wu_row(Claims& claims, const WuRow& row) {
  const int l = row.l;
  const int k = row.k;
  const std::string id = fmt::format("wu.{}.{}.", l, k);
  const std::string name = fmt::format("Wu_({},{})", l, k);
  claims.sweep("Wu's functions have the closed forms that are listed")
      .proves(id + "formula",
              fmt::format("{} = (1 - r)^{} ({}) / {}", name, 2 * l + 1 - k, row.cofactor.text(),
                          rational_text(row.cofactor(0))),
              [row](Check& check) {
                const Polynomial p = edge_power(2 * row.l + 1 - row.k) * row.cofactor;
                check.that(p.normalised() == wu_polynomial(row.l, row.k),
                           "it has the coefficients of D^k of the self-convolution");
              });
  claims.sweep("Wu's functions have the degree and the smoothness that their parameters give")
      .proves(id + "smoothness",
              fmt::format("{} has degree {}, and is C^{} and no more", name, 4 * l - 2 * k + 1,
                          2 * (l - k)),
              [l, k](Check& check) {
                const Polynomial p = wu_polynomial(l, k);
                check.equal(p.degree(), 4 * l - 2 * k + 1, "degree");
                check.equal(std::min(smoothness_at_origin(p), factor_at_edge(p).exponent - 1),
                            2 * (l - k), "continuous derivatives");
              });
  add_definiteness(claims, id, name, fmt::format("wu:l={},k={}", l, k), 2 * k + 1, "Wu's function");
}

Polynomial monomial(int n) {
  return Polynomial{0, 1}.power(n);
}

// Each identity is linear, so a basis stands for all polynomials.
void add_operators(Claims& claims) {
  claims.cite("Zhu, section 3.2");
  claims.proves("operators.d-undoes-i", "D I p = p for every polynomial p of degree at most 60",
                [](Check& check) {
                  for (int n = 0; n <= 60; ++n) {
                    check.that(operator_d(operator_i(monomial(n))) == monomial(n),
                               "it holds on a basis");
                  }
                });
  claims.proves("operators.i-undoes-d",
                "I D p = p for every polynomial p of degree at most 60 with p'(0) = p(1) = 0",
                [](Check& check) {
                  for (int n = 2; n <= 60; ++n) {
                    const Polynomial p = monomial(n) - monomial(0);
                    check.that(operator_i(operator_d(p)) == p, "it holds on a basis");
                  }
                });
  claims.cite("Zhu, Proposition 3.2");
  claims.proves("operators.dimension-walk",
                "F_d[I p] = F_(d+2)[p] at all frequencies, for every odd d <= 9 and every "
                "polynomial p of degree at most 20",
                [](Check& check) {
                  for (int d = 1; d <= 9; d += 2) {
                    for (int n = 0; n <= 20; ++n) {
                      check.that(trigonometric_transform(operator_i(monomial(n)), d) ==
                                     trigonometric_transform(monomial(n), d + 2),
                                 "the closed forms agree on a basis");
                    }
                  }
                });
  claims.verifies("operators.dimension-walk-even",
                  "The same for even d, here for d = 2 and 4, p = (1 - r)^3, and w = 1, 10, 1000",
                  [](Check& check) {
                    for (const int d : {2, 4}) {
                      for (const int w : {1, 10, 1000}) {
                        check.agree(fourier_transform({{operator_i(edge_power(3))}}, d, w),
                                    askey_transform(3, d + 2, w), "6 values");
                      }
                    }
                  });
}

Polynomial polynomial_of(const std::string& spec) {
  return truncated_form(KernelSpec::parse(spec)).value().front().p;
}

void add_hats(Claims& claims) {
  claims.cite("Zhu, section 3.1");
  claims.proves("euclid-hat.formulas",
                "Euclid's hat is 1 - r for d = 1, (2 / pi) (arccos r - r sqrt(1 - r^2)) for d = 2, "
                "and (1 - r)^2 (2 + r) / 2 for d = 3",
                [](Check& check) {
                  check.that(
                      polynomial_of("euclid-hat:d=1") == edge_power(1) &&
                          even_hat_form(2) == monomial(0) &&
                          polynomial_of("euclid-hat:d=3") == edge_power(2) * Polynomial{1, 0.5_q},
                      "these are the integrals of (1 - t^2)^((d-1)/2) from r to 1");
                });
  claims.proves("euclid-hat.wu", "Euclid's hat for d = 2k + 1 is Wu_(k,k), for every k <= 8",
                [](Check& check) {
                  for (int k = 0; k <= 8; ++k) {
                    check.that(polynomial_of(fmt::format("euclid-hat:d={}", 2 * k + 1)) ==
                                   wu_polynomial(k, k),
                               "all coefficients agree");
                  }
                });
  for (int d = 1; d <= 3; ++d) {
    add_definiteness(claims, fmt::format("euclid-hat.{}.", d),
                     fmt::format("Euclid's hat for d = {}", d), fmt::format("euclid-hat:d={}", d),
                     d, "Euclid's hat");
  }
  add_definiteness(claims, "b-spline.4.", "The cubic B-spline", "b-spline:order=4", 1, "");

  claims.cite("Zhu, Figure 3.1");
  claims.corrects(
      "b-spline.smoothness", "The B-spline B_k of degree k is C^k",
      "B_k is C^(k-1), here for k <= 6", kVerified, [](Check& check, Form form) {
        for (int k = 1; k <= (form == kPrinted ? 1 : 6); ++k) {
          const std::vector<Truncated> terms =
              truncated_form(KernelSpec::parse(fmt::format("b-spline:order={}", k + 1))).value();
          Polynomial middle;
          int smoothness = k;
          for (const Truncated& term : terms) {
            middle = middle + term.p;
            const int zero = factor_at_edge(term.p.shifted(term.end - 1)).exponent;
            smoothness = std::min(smoothness, zero - 1);
          }
          check.equal(std::min(smoothness, smoothness_at_origin(middle)),
                      form == kPrinted ? k : k - 1, fmt::format("derivatives of B_{}", k));
        }
      });
}

void add_counterexamples(Claims& claims) {
  claims.cite("Zhu, equation 3.13");
  claims.refutes("mollifier.definite",
                 "The mollifier is positive definite in some dimension, and so on the line",
                 [](Check& check) {
                   const BallMatrix c = BallMatrix::column({1, -2, 1});
                   const ExactNodes x{{0}, {0.25_q}, {0.5_q}};
                   const BallMatrix a = kernel_block(BallKernel("mollifier"), x, x);
                   const Ball form = (c.transposed() * a * c)(0, 0) / exp(Ball(1));
                   check.less(0, form, "c^T A c for c = (1, -2, 1) at 0, 1/4, 1/2");
                   check.witness(form, "-0.018759", "c^T A c");
                 });
  claims.cite("Hunt 2005, section 2.2");
  claims.refutes("radial-lift.printed",
                 "If phi is positive definite on the line, phi(|x|) is so on R^d",
                 [](Check& check) {
                   const KernelSpec hat = KernelSpec::parse("askey:power=1");
                   check.given(decide_positive_definite(hat, 1).verdict == kProved,
                               "(1 - r)_+ is positive definite on the line");
                   const BallKernel kernel(hat);
                   const ExactNodes x = square_grid(0, 5);
                   const BallMatrix a(36, 36, [&](int i, int j) {
                     return kernel.of_square(squared_distance(x[i], x[j]) / 2);
                   });
                   const Ball least = eigenvalue(a, 0);
                   check.less(0, least, "least eigenvalue on a 6 by 6 grid of spacing 1/sqrt(2)");
                   check.witness(least, "-0.05555", "value");
                 });
}

}  // namespace

Claims convolution_claims() {
  Claims claims;
  claims.cite("Wu's construction, in Zhu, section 3.2");
  const std::vector<WuRow> table{{0, 0, {1}},
                                 {1, 0, {1, 3, 1}},
                                 {1, 1, {2, 1}},
                                 {2, 0, {1, 5, 9, 5, 1}},
                                 {2, 1, {4, 16, 12, 3}},
                                 {2, 2, {8, 9, 3}},
                                 {3, 0, {5, 35, 101, 147, 101, 35, 5}},
                                 {3, 1, {6, 36, 82, 72, 30, 5}},
                                 {3, 2, {8, 40, 48, 25, 5}},
                                 {3, 3, {16, 29, 20, 5}}};
  for (const WuRow& row : table) add_wu_row(claims, row);
  add_operators(claims);
  add_hats(claims);
  add_counterexamples(claims);
  return claims;
}

}  // namespace radialis::certify::proofs
