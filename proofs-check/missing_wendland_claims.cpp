
#include "radialis/certify/fourier.hpp"
#include "radialis/certify/positive_definite.hpp"
#include "topics.hpp"

namespace radialis::certify::proofs {
namespace {

/// `Psi_(mu, n + 1/2) = sqrt(2) (P L + Q S) / (divisor Gamma(n + 1/2))`, for `mu = n + 2`.
struct MissingRow {
  int n;
  Rational divisor;
  LogarithmicForm form;

  [[nodiscard]] int mu() const { return n + 2; }
  [[nodiscard]] Rational alpha() const { return n + 0.5_q; }
  [[nodiscard]] std::string name() const { return fmt::format("Psi_({},{}/2)", mu(), 2 * n + 1); }
  [[nodiscard]] std::string text() const {
    const auto in_square = [](const Polynomial& p) {
      std::vector<Rational> c(2 * p.degree() + 1);
      for (int k = 0; k <= p.degree(); ++k) c[2 * k] = p.coefficient(k);
      return Polynomial(c).text();
    };
    return fmt::format("{} = sqrt(2) (({}) L + ({}) S) / ({} Gamma({}/2))", name(),
                       in_square(form.p), in_square(form.q), rational_text(divisor), 2 * n + 1);
  }
  /// `P L` and `Q S`, with the constant.
  [[nodiscard]] std::array<Ball, 2> terms(const Rational& r) const {
    const Ball root = sqrt(Ball(1 - r * r));
    const Ball factor = sqrt(Ball(2)) / (divisor * gamma(alpha()));
    return {factor * form.p(r * r) * log(r / (1 + root)), factor * form.q(r * r) * root};
  }
  [[nodiscard]] Ball value(const Rational& r) const { return terms(r)[0] + terms(r)[1]; }
  void check(Check& check) const {
    const Rational factor = raised(2, n) / divisor;
    check.that(missing_wendland_form(mu(), n) == LogarithmicForm{form.p * factor, form.q * factor},
               "P and Q are those of the integral, reduced exactly");
  }
};

/// Zhu's Table 4.2, with its fourth row corrected and a fifth added.
std::vector<MissingRow> missing_table() {
  return {
      {0, 3, {{0, 3}, {1, 2}}},
      {1, -480, {{0, 0, 90, 15}, {-4, 28, 81}}},
      {2, 40320, {{0, 0, 0, 2520, 945}, {16, -136, 690, 2639, 256}}},
      {3, -5677056, {{0, 0, 0, 0, 138600, 83160, 3465}, {-128, 1344, -7264, 33488, 160290, 37495}}},
      {4,
       738017280,
       {{0, 0, 0, 0, 0, 7567560, 6306300, 675675},
        {1024, -12928, 81024, -361440, 1630440, 9414258, 3682469, 114688}}}};
}

/// The form of `Psi` that does not cancel near `r = 1`.
Ball hypergeometric_psi(int mu, const Rational& alpha, const Rational& r) {
  Ball sum;
  arb_hypgeom_2f1(sum.get(), Ball(-alpha).get(), Ball(mu).get(), Ball(mu + alpha + 1).get(),
                  Ball((1 - r) / (1 + r)).get(), 0, working_bits());
  return factorial(mu) / gamma(mu + alpha + 1) * pow(Ball(1 - r), mu + alpha) *
         pow(Ball((1 + r) / 2), alpha) * sum;
}

/// `Psi_(mu,k)` for a whole `k >= 1`, by expanding `(t^2 - r^2)^(k - 1)` under the integral.
Polynomial whole_psi(int mu, int k) {
  Polynomial sum;
  for (int i = 0; i < k; ++i) {
    const Polynomial integral = operator_i(Polynomial{0, 1}.power(2 * i) * edge_power(mu));
    sum = sum + Polynomial{0, 0, -1}.power(k - 1 - i) * integral * binomial(k - 1, i);
  }
  return sum * (1 / (factorial(k - 1) * raised(2, k - 1)));
}

void add_missing_row(Claims& claims, const MissingRow& row) {
  const std::string id = fmt::format("missing-wendland.{}.", row.mu());
  claims.sweep("The missing Wendland functions have the closed forms that are listed")
      .proves(id + "formula", row.text(), [row](Check& check) { row.check(check); });
  claims.sweep("The missing Wendland functions have the smoothness that their parameters give")
      .proves(id + "smoothness",
              fmt::format("The first singular term of {} at 0 is r^{} log r, so it is C^{} there "
                          "and no more; P has degree {}",
                          row.name(), 2 * row.n + 2, 2 * row.n + 1, 2 * (row.n + (row.n + 3) / 2)),
              [row](Check& check) {
                const Polynomial p = missing_wendland_form(row.mu(), row.n).p;
                int lowest = 0;
                while (lowest < p.degree() && p.coefficient(lowest) == 0) ++lowest;
                check.equal(2 * lowest, 2 * row.n + 2, "lowest power in P");
                check.equal(2 * p.degree(), 2 * (row.n + (row.n + 3) / 2), "degree of P");
              });
  const std::string spec =
      fmt::format("missing-wendland:mu={},alpha={}/2", row.mu(), 2 * row.n + 1);
  add_definiteness(claims, id, row.name(), spec, 2, "A missing Wendland function").slow = row.n > 1;
}

void add_table_checks(Claims& claims) {
  claims.cite("Zhu, Table 4.2");
  MissingRow printed = missing_table()[3];
  printed.form = {{0, 0, 0, 0, 13860, 83160, 3465}, {-128, 1344, -724, 33488, 160290, 37495}};
  claims.refutes("missing-wendland.5.printed", printed.text(), [printed](Check& check) {
    check.agree(printed.value(0.5_q), hypergeometric_psi(5, 3.5_q, 0.5_q), "the value at r = 1/2");
    check.witness(printed.value(0.5_q), "-7.41e-5", "the printed form");
    check.witness(missing_table()[3].value(0.5_q), "5.255775e-7", "the corrected form");
  });
  claims.verifies(
      "missing-wendland.hypergeometric",
      "The five closed forms equal the 2F1 form, here at r = 0.1, 0.2, ..., 0.9", [](Check& check) {
        for (const MissingRow& row : missing_table()) {
          for (Rational r = 0.1_q; r < 1; r += 0.1_q) {
            check.agree(row.value(r), hypergeometric_psi(row.mu(), row.alpha(), r), "45 values");
          }
        }
      });
  claims.proves("missing-wendland.cancellation",
                "At r = 0.999 the four printed closed forms lose 6, 13, 19 and 25 digits, each to "
                "within one",
                [](Check& check) {
                  const std::array lost{6, 13, 19, 25};
                  for (int n = 0; n < 4; ++n) {
                    const MissingRow row = missing_table()[n];
                    const Ball ratio = abs(row.terms(0.999_q)[0]) / row.value(0.999_q);
                    check.less(abs(log(ratio) / log(Ball(10)) - lost[n]), 1, row.name());
                  }
                });
}

void add_relations(Claims& claims) {
  claims.cite("Zhu, equation 3.11 and Proposition 4.1");
  claims.proves("missing-wendland.whole-order",
                "phi_(d,k) = Psi_(floor(d/2) + k + 1, k) for every d <= 9 and k from 1 to 5",
                [](Check& check) {
                  for (int d = 1; d <= 9; ++d) {
                    for (int k = 1; k <= 5; ++k) {
                      check.that(whole_psi(d / 2 + k + 1, k) == wendland_polynomial(d, k),
                                 "all coefficients agree");
                    }
                  }
                });
  claims.proves("missing-wendland.descent",
                "D Psi_(mu,n+1/2) = Psi_(mu,n-1/2) for every mu <= 8 and n from 1 to 6",
                [](Check& check) {
                  // With L' = 1 / (r S) and S' = -r / S, in the variable s = r^2.
                  const Polynomial s{0, 1};
                  for (int mu = 0; mu <= 8; ++mu) {
                    for (int n = 1; n <= 6; ++n) {
                      const LogarithmicForm f = missing_wendland_form(mu, n);
                      const LogarithmicForm g = missing_wendland_form(mu, n - 1);
                      const Polynomial rest = g.q * (2 * n - 1) + f.q.derivative() * 2;
                      check.that(f.p.derivative() * -2 == g.p * (2 * n - 1) &&
                                     s * f.q - f.p == s * edge_power(1) * rest,
                                 "the factors of L and of S agree");
                    }
                  }
                });
  claims.cite("Zhu, Appendix D");
  claims.corrects("missing-wendland.first-order", "Psi_(mu,1) is phi_(d,0), here for d = 3",
                  "Psi_(3,1) is phi_(3,1)", kProved, [](Check& check, Form form) {
                    const Polynomial phi = wendland_polynomial(3, form == kPrinted ? 0 : 1);
                    check.that(whole_psi(form == kPrinted ? 2 : 3, 1) == phi, "they are equal");
                  });
  claims.cite("Zhu, equations 3.8 and 3.9");
  claims.corrects("missing-wendland.radicand",
                  "As extracted, Psi_(2,1)(0) is the integral of (1 - sqrt(2) s)_+^2",
                  "Psi_(2,1)(0) is the integral of (1 - sqrt(2 s))_+^2", kVerified,
                  [](Check& check, Form form) {
                    // Substitute t = sqrt(2) s, or t = sqrt(2 s).
                    const Ball integral =
                        form == kPrinted
                            ? edge_power(2).antiderivative()(1) / sqrt(Ball(2))
                            : Ball((Polynomial{0, 1} * edge_power(2)).antiderivative()(1));
                    check.agree(integral, hypergeometric_psi(2, 1, 0), "the integral");
                  });
}

void add_least_mu(Claims& claims) {
  claims.cite("Zhu, Proposition 3.5");
  claims.refutes("missing-wendland.least-mu.printed",
                 "Psi_(mu,n+1/2) is a reproducing kernel on R^2m whatever mu is", [](Check& check) {
                   const KernelSpec spec = KernelSpec::parse("missing-wendland:mu=1,alpha=1/2");
                   check.adopt(decide_positive_definite(spec, 2));
                   check.witness(askey_transform(1, 3, 8), "-1.096e-3", "F_2(8) of Psi_(1,1/2)");
                 });
  claims.verifies("missing-wendland.least-mu.corrected",
                  "Psi_(m+n+1,n+1/2) is positive definite on R^2m, here for m <= 3 and n <= 2",
                  [](Check& check) {
                    for (int m = 1; m <= 3; ++m) {
                      for (int n = 0; n <= 2; ++n) {
                        const std::string spec =
                            fmt::format("missing-wendland:mu={},alpha={}/2", m + n + 1, 2 * n + 1);
                        Finding finding = decide_positive_definite(KernelSpec::parse(spec), 2 * m);
                        if (finding.verdict == kProved) {
                          finding.evidence = "all 9 have certificates";
                        }
                        check.adopt(finding);
                      }
                    }
                  });
}

}  // namespace

Claims missing_wendland_claims() {
  Claims claims;
  claims.cite("Zhu, section 3.4 and Table 4.2");
  for (const MissingRow& row : missing_table()) add_missing_row(claims, row);
  add_table_checks(claims);
  add_relations(claims);
  add_least_mu(claims);
  return claims;
}

}  // namespace radialis::certify::proofs
