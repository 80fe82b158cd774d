#include "radialis/certify/fourier.hpp"
#include "radialis/certify/positive_definite.hpp"
#include "topics.hpp"

namespace radialis::certify::proofs {
namespace {

/// `(1 - r)^exponent cofactor / divisor`.
struct WendlandRow {
  int d;
  int k;
  int exponent;
  std::vector<int> cofactor;
  int divisor;

  [[nodiscard]] Polynomial polynomial() const {
    return edge_power(exponent) * printed_cofactor() * (1_q / divisor);
  }
  [[nodiscard]] Polynomial printed_cofactor() const {
    return Polynomial(std::vector<Rational>(cofactor.begin(), cofactor.end()));
  }
  [[nodiscard]] std::string text() const {
    return fmt::format("phi_({},{}) = (1 - r)^{} ({}) / {}", d, k, exponent,
                       printed_cofactor().text(), divisor);
  }
  void check(Check& check) const {
    const Polynomial exact = wendland_polynomial(d, k);
    check.that(polynomial() == exact, "it has the coefficients of I^k (1 - r)^l");
    check.equal(polynomial()(0.5_q) / exact(0.5_q), 1, "the ratio of the two at r = 1/2");
  }
};

/// Zhu's Table 4.1, with its first and its nineteenth row corrected.
std::vector<WendlandRow> wendland_table() {
  return {{1, 0, 1, {1}, 1},
          {1, 1, 3, {1, 3}, 12},
          {1, 2, 5, {3, 15, 24}, 840},
          {1, 3, 7, {15, 105, 285, 315}, 151200},
          {1, 4, 9, {105, 945, 3555, 6795, 5760}, 51891840},
          {3, 0, 2, {1}, 1},
          {3, 1, 4, {1, 4}, 20},
          {3, 2, 6, {3, 18, 35}, 1680},
          {3, 3, 8, {15, 120, 375, 480}, 332640},
          {3, 4, 10, {105, 1050, 4410, 9450, 9009}, 121080960},
          {5, 0, 3, {1}, 1},
          {5, 1, 5, {1, 5}, 30},
          {5, 2, 7, {3, 21, 48}, 3024},
          {5, 3, 9, {15, 135, 477, 693}, 665280},
          {5, 4, 11, {105, 1155, 5355, 12705, 13440}, 259459200},
          {7, 0, 4, {1}, 1},
          {7, 1, 6, {1, 6}, 42},
          {7, 2, 8, {3, 24, 63}, 5040},
          {7, 3, 10, {15, 150, 591, 960}, 1235520},
          {7, 4, 12, {105, 1260, 6390, 16620, 19305}, 518918400}};
}

void add_wendland_row(Claims& claims, const WendlandRow& row) {
  const int d = row.d;
  const int k = row.k;
  const std::string id = fmt::format("wendland.{}.{}.", d, k);
  const std::string name = fmt::format("phi_({},{})", d, k);
  claims.sweep("Wendland's functions have the closed forms that are listed")
      .proves(id + "formula", row.text(), [row](Check& check) { row.check(check); });
  claims.sweep("Wendland's functions have the degree and the smoothness that their parameters give")
      .proves(id + "smoothness",
              fmt::format("{} has degree {}, and is C^{} at 0 and C^{} at 1, and no more", name,
                          d / 2 + 3 * k + 1, 2 * k, 2 * k + d / 2),
              [d, k](Check& check) {
                const Polynomial p = wendland_polynomial(d, k);
                check.equal(p.degree(), d / 2 + 3 * k + 1, "degree");
                check.equal(smoothness_at_origin(p) + 1, 2 * k + 1, "lowest odd power");
                check.equal(factor_at_edge(p).exponent, 2 * k + d / 2 + 1, "order of the zero");
              });
  add_definiteness(claims, id, name, fmt::format("wendland:d={},k={}", d, k), d,
                   "Wendland's function")
      .slow = d + k > 4;
}

void add_misprints(Claims& claims) {
  claims.cite("Zhu, Table 4.1");
  for (const WendlandRow& row :
       {WendlandRow{1, 0, 0, {1}, 1}, WendlandRow{7, 3, 10, {15, 150, 1182, 1920}, 1235520}}) {
    claims.refutes(fmt::format("wendland.{}.{}.printed", row.d, row.k), row.text(),
                   [row](Check& check) { row.check(check); });
  }
  claims.cite("Zhu, section 3");
  claims.corrects("askey.edge-smoothness", "(1 - r)_+^l has no continuous derivative at r = 1",
                  "(1 - r)_+^l is C^(l-1) at r = 1, here for l = 2 to 10", kVerified,
                  [](Check& check, Form form) {
                    for (int l = 2; l <= (form == kPrinted ? 2 : 10); ++l) {
                      int continuous = -1;
                      for (Polynomial p = edge_power(l); p(1) == 0; p = p.derivative()) {
                        ++continuous;
                      }
                      check.equal(continuous, form == kPrinted ? 0 : l - 1,
                                  fmt::format("derivatives for l = {}", l));
                    }
                  });
}

void add_limits(Claims& claims) {
  claims.cite("Zhu, equation 3.5");
  claims
      .proves("wendland.range", "phi_(d,k) is positive definite on R^d for every d <= 9 and k <= 5",
              [](Check& check) {
                for (int d = 1; d <= 9; ++d) {
                  for (int k = 0; k <= 5; ++k) {
                    Finding finding = decide_positive_definite(wendland_polynomial(d, k), d);
                    if (finding.verdict == kProved) finding.evidence = "all 54 have certificates";
                    check.adopt(finding);
                  }
                }
              })
      .slow = true;
  claims.refutes("wendland.perturbed", "(1 - r)^4 (1 + 4.01 r) is positive definite on R^3",
                 [](Check& check) {
                   check.adopt(decide_positive_definite(edge_power(4) * Polynomial{1, 4.01_q}, 3));
                 });
  claims.cite("Zhu, Table 4.1");
  claims.proves("wendland.negative-values",
                "With phi(0) = 1, F_2(16) = -5.0e-6 for phi_(1,1), F_4(95) = -4.6e-13 for "
                "phi_(3,1), and F_4(494) = -1.8e-21 for phi_(3,2)",
                [](Check& check) {
                  const auto value = [](int d, int k, int w) {
                    return fourier_transform({{wendland_polynomial(d, k).normalised()}}, d + 1, w);
                  };
                  check.rounds_to(value(1, 1, 16), "-5.0e-6", "F_2(16)");
                  check.rounds_to(value(3, 1, 95), "-4.6e-13", "F_4(95)");
                  check.rounds_to(value(3, 2, 494), "-1.8e-21", "F_4(494)");
                });
}

void add_even_and_fractional(Claims& claims) {
  claims.cite("Gneiting 2002");
  const auto gneiting = [](int d) {
    return [d](Check& check) {
      check.adopt(decide_positive_definite(edge_power(5) * Polynomial{1, 5, -27}, d));
    };
  };
  claims.proves("gneiting.definite", "(1 - r)^5 (1 + 5r - 27r^2) is positive definite on R^2",
                gneiting(2));
  claims.refutes("gneiting.beyond", "(1 - r)^5 (1 + 5r - 27r^2) is positive definite on R^3",
                 gneiting(3));
  claims.cite("Askey 1973");
  const auto askey = [](const Rational& power, int d) {
    return std::pair(
        fmt::format("(1 - r)^{} is positive definite on R^{}", rational_text(power), d),
        [=](Check& check) {
          check.adopt(certify_positive_definite({Rational(1)}, power, d).finding);
        });
  };
  for (const int d : {1, 2, 3, 4}) {
    const auto [at, holds] = askey(Rational(d + 1) / 2, d);
    claims.sweep("Askey's function is positive definite at the power (d + 1) / 2")
        .proves(fmt::format("askey.threshold.{}.definite", d), at, holds);
    const auto [below, fails] = askey(Rational(d + 1) / 2 - 0.01_q, d);
    claims.sweep("Askey's function is positive definite at a power 0.01 below that")
        .refutes(fmt::format("askey.threshold.{}.below", d), below, fails);
  }
}

}  // namespace

Claim& add_definiteness(Claims& claims, const std::string& prefix, const std::string& name,
                        const std::string& spec, int dimension, const std::string& family) {
  const auto statement = [&](int d) {
    return fmt::format("{} is positive definite on R^{}", name, d);
  };
  const auto decision = [&](int d) {
    return [spec, d](Check& check) {
      check.adopt(decide_positive_definite(KernelSpec::parse(spec), d));
    };
  };
  if (!family.empty())
    claims.sweep(family + " is positive definite in the dimension it is made for");
  claims.proves(prefix + "definite", statement(dimension), decision(dimension));
  if (!family.empty()) claims.sweep(family + " is positive definite one dimension higher");
  return claims.refutes(prefix + "beyond", statement(dimension + 1), decision(dimension + 1));
}

Claims wendland_claims() {
  Claims claims;
  claims.cite("Zhu, section 3.3 and Table 4.1");
  for (const WendlandRow& row : wendland_table()) add_wendland_row(claims, row);
  add_misprints(claims);
  add_limits(claims);
  add_even_and_fractional(claims);
  return claims;
}

}  // namespace radialis::certify::proofs
