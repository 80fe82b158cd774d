#include <fmt/ranges.h>

#include <sstream>

#include "harness/command_line.hpp"
#include "harness/published.hpp"
#include "harness/score.hpp"
#include "kernels/parts.hpp"
#include "radialis/kernels/compact_kernels.hpp"
#include "radialis/kernels/missing_wendland_form.hpp"
#include "radialis/numeric/quadrature.hpp"

namespace radialis {
namespace {

RationalPolynomial printed_polynomial(const std::string& coefficients) {
  std::istringstream words(coefficients);
  std::vector<Rational> c;
  for (std::string word; words >> word;) c.push_back(parse_rational(word));
  return RationalPolynomial(std::move(c));
}

Cell polynomial_cell(const RationalPolynomial& p) {
  return Cell::formula(p.text(), p.text(true));
}

/// `(1 - r)^exponent cofactor / divisor`.
Cell factored_cell(int exponent, const RationalPolynomial& cofactor, const Rational& divisor) {
  const auto written = [&](bool latex) {
    std::string text =
        latex ? fmt::format("(1 - r)_+^{{{}}}", exponent) : fmt::format("(1 - r)^{}", exponent);
    if (cofactor.degree() > 0) {
      text += fmt::format(" ({}) / {}", cofactor.text(latex), divisor.str());
    }
    return text;
  };
  return Cell::formula(written(false), written(true));
}

void report_wendland_table(Report& report) {
  Table table({"d", "k", "function", "smoothness", "printed"});
  std::vector<std::string> differing;
  int agreeing = 0;
  for (const Record& row : published("zhu-table-4-1")) {
    const int d = parse_integer(row.at("d"), "d");
    const int k = parse_integer(row.at("k"), "k");
    const RationalPolynomial exact = wendland_polynomial(d, k);
    const int exponent = parse_integer(row.at("exponent"), "exponent");
    const RationalPolynomial cofactor = printed_polynomial(row.at("coefficients"));
    const Rational divisor = parse_rational(row.at("divisor"));
    const int smoothness = wendland<double>(d, k).properties().smoothness;
    const bool same = exact * divisor == RationalPolynomial{1, -1}.power(exponent) * cofactor &&
                      std::to_string(smoothness) == row.at("smoothness");
    if (same) {
      ++agreeing;
    } else {
      differing.push_back(fmt::format("({}, {})", d, k));
    }
    const EdgeFactors factors = factor_at_edge(exact);
    const Rational lowest = 1 / factors.cofactor.content();
    table.add({d, k, factored_cell(factors.exponent, factors.cofactor * lowest, lowest), smoothness,
               same ? Cell("equal") : factored_cell(exponent, cofactor, divisor)});
  }
  report.table("table-4.1", "Zhu's Table 4.1: the Wendland functions, in lowest terms.", table);
  report.text(
      "Two rows are misprinted. For (1, 0) the exponent 0 would give a jump, where Zhu's equation "
      "3.5 gives the exponent 1. For (7, 3) the last two terms are printed twice.");
  const std::string found = fmt::format("{}", fmt::join(differing, " and "));
  report.score({"Zhu, Table 4.1 without the rows (1, 0) and (7, 3): rows equal in exact arithmetic",
                Criterion::exactly(18), agreeing});
  report.score({"Zhu, Table 4.1: rows that differ", Criterion::exactly(0),
                shown_as(found, static_cast<double>(differing.size())),
                Miss::explained("two misprints, against his own equation 3.5",
                                found == "(1, 0) and (7, 3)")});
}

/// `sqrt(pi / 2) Psi(1/2)` from a closed form.
double form_at_half(const MissingWendlandForm& form) {
  const Rational half = Rational(1) / 2;
  const Quad root = sqrt(Quad(3)) / 2;
  return to_double<Quad>(to_real<Quad>(form.q(half)) * root -
                         to_real<Quad>(form.p(half)) * log(2 + 2 * root));
}

/// The same from the integral that defines `Psi`, short of the divisor `(2n - 1)!!`.
double integral_at_half(int mu, int n) {
  const auto f = [&](double above, double below) {
    return (0.5 + above) * integer_power(below, mu) * pow(above * (above + 1), n - 0.5);
  };
  return integrate_by_distances<double>(f, 0.5);
}

void report_missing_wendland_table(Report& report) {
  Table table({"mu", "alpha", "N", "P", "Q", "printed"});
  Table values({"mu", "alpha", "integral", "generated form", "printed form"});
  std::vector<std::string> differing;
  double worst = 0;
  for (const Record& row : published("zhu-table-4-2")) {
    const int mu = parse_integer(row.at("mu"), "mu");
    const int n = static_cast<int>(parse_real<double>(row.at("alpha")));
    Rational odd_product = 1;  // Gamma(n + 1/2) = sqrt(pi) odd_product / 2^n
    for (int i = 1; i <= n; ++i) odd_product *= 2 * i - 1;
    const Rational divisor = parse_rational(row.at("divisor")) * odd_product / (1 << n);
    const MissingWendlandForm printed{printed_polynomial(row.at("p")) * (1 / divisor),
                                      printed_polynomial(row.at("q")) * (1 / divisor)};
    const MissingWendlandForm exact = missing_wendland_form(mu, n);
    const bool same = exact.p == printed.p && exact.q == printed.q;
    if (!same) differing.push_back(fmt::format("({}, {})", mu, row.at("alpha")));
    table.add(
        {mu, row.at("alpha"), divisor.str(), polynomial_cell(exact.p * divisor),
         polynomial_cell(exact.q * divisor),
         same ? "equal"
              : fmt::format("P is off by {}, Q by {}", ((printed.p - exact.p) * divisor).text(),
                            ((printed.q - exact.q) * divisor).text())});
    const double constant = sqrt(2 / pi<double>());
    const double integral = integral_at_half(mu, n) / to_real<double>(odd_product);
    worst = larger(worst, abs(form_at_half(exact) / integral - 1));
    values.add({mu, row.at("alpha"), Cell::scientific(constant * integral, 7),
                Cell::scientific(constant * form_at_half(exact), 7),
                Cell::scientific(constant * form_at_half(printed), 7)});
  }
  report.table("table-4.2",
               "Zhu's Table 4.2: the missing Wendland functions sqrt(2/pi) (P L + Q S) / N, where "
               "S = sqrt(1 - r^2) and L = log(r / (1 + S)).",
               table);
  report.text("Two coefficients of the last row lost a digit in print, as quadrature confirms.");
  report.table("table-4.2-values", "The functions at r = 1/2.", values);
  const std::string found = fmt::format("{}", fmt::join(differing, " and "));
  const std::size_t agreeing = table.rows().size() - differing.size();
  report.score({"Zhu, Table 4.2 without the row (5, 7/2): rows equal in exact arithmetic",
                Criterion::exactly(3), agreeing});
  report.score({"Zhu, Table 4.2: rows that differ", Criterion::exactly(0),
                shown_as(found, static_cast<double>(differing.size())),
                Miss::explained("a misprint, against his own integral 3.9",
                                found == "(5, 7/2)" && worst < 1e-14)});
  report.score({"Zhu, equation 3.12 against the integral 3.9 at r = 1/2: relative difference",
                Criterion::below(1e-14), worst});
}

}  // namespace

void report_zhu_tables(Report& report) {
  report.heading("Formulas");
  report_wendland_table(report);
  report_missing_wendland_table(report);
}

}  // namespace radialis
