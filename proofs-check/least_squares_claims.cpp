#include "radialis/certify/closed_forms.hpp"
#include "radialis/certify/roots.hpp"
#include "topics.hpp"

namespace radialis::certify::proofs {
namespace {

using PolynomialMatrix = std::vector<std::vector<Polynomial>>;

/// By Laplace's expansion along the first row.
Polynomial expand_determinant(const PolynomialMatrix& a) {
  if (a.size() == 1) return a[0][0];
  Polynomial sum;
  for (int j = 0; j < std::ssize(a); ++j) {
    PolynomialMatrix minor(a.begin() + 1, a.end());
    for (std::vector<Polynomial>& row : minor) row.erase(row.begin() + j);
    sum = sum + a[0][j] * expand_determinant(minor) * (j % 2 == 0 ? 1 : -1);
  }
  return sum;
}

/// Shape functions of `x`, as rational functions with one denominator.
struct Shapes {
  std::vector<Polynomial> numerators;
  Polynomial denominator;

  [[nodiscard]] Shapes derivative() const {
    Shapes result{numerators, denominator * denominator};
    for (Polynomial& p : result.numerators) {
      p = p.derivative() * denominator - p * denominator.derivative();
    }
    return result;
  }
  [[nodiscard]] bool same_as(const Shapes& other) const {
    return std::ranges::equal(numerators, other.numerators,
                              [&](const Polynomial& p, const Polynomial& q) {
                                return p * other.denominator == q * denominator;
                              });
  }
  [[nodiscard]] Rational apply(const std::vector<Rational>& data, const Rational& x) const {
    Rational sum = 0;
    for (std::size_t i = 0; i < data.size(); ++i) sum += data[i] * numerators[i](x);
    return sum / denominator(x);
  }
};

/// A weighted fit on the line, with `W_i = 1 - (x - x_i)^2 / radius^2`.
struct LineFit {
  std::vector<Rational> nodes;
  int degree;
  Rational radius;

  /// Basis function `k` at a node, as a polynomial in `x`.
  using Basis = std::function<Polynomial(int k, const Rational& node)>;

  /// `W_i b(x_i)^T G^-1 target`, by Cramer's rule.
  [[nodiscard]] Shapes shapes(const Basis& b, const std::vector<Polynomial>& target) const {
    const int n = degree + 1;
    const auto weight = [&](const Rational& node) {
      return Polynomial{1} - Polynomial{-node / radius, 1 / radius}.power(2);
    };
    PolynomialMatrix g(n, std::vector<Polynomial>(n));
    for (const Rational& node : nodes) {
      for (int k = 0; k < n; ++k) {
        for (int l = 0; l < n; ++l) g[k][l] = g[k][l] + weight(node) * b(k, node) * b(l, node);
      }
    }
    Shapes result{std::vector<Polynomial>(nodes.size()), expand_determinant(g)};
    for (int k = 0; k < n; ++k) {
      PolynomialMatrix replaced = g;
      replaced[k] = target;  // G is symmetric, so a row does for a column.
      const Polynomial alpha = expand_determinant(replaced);
      for (std::size_t i = 0; i < nodes.size(); ++i) {
        result.numerators[i] = result.numerators[i] + weight(nodes[i]) * b(k, nodes[i]) * alpha;
      }
    }
    return result;
  }

  [[nodiscard]] std::vector<Polynomial> unit(int k) const {
    std::vector<Polynomial> target(degree + 1);
    target[k] = Polynomial{1};
    return target;
  }

  /// In the fixed basis of monomials.
  [[nodiscard]] Shapes mls() const {
    std::vector<Polynomial> target(degree + 1);
    for (int k = 0; k <= degree; ++k) target[k] = Polynomial{0, 1}.power(k);
    return shapes([](int k, const Rational& node) { return Polynomial{raised(node, k)}; }, target);
  }
  /// Coefficient `order` in the basis `((x - x_i) / radius)^k`. Order 0 is the value.
  [[nodiscard]] Shapes rkpm(int order = 0) const {
    const auto basis = [&](int k, const Rational& node) {
      return Polynomial{-node / radius, 1 / radius}.power(k);
    };
    return shapes(basis, unit(order));
  }
  /// Derivative `order` of the fitted Taylor polynomial.
  [[nodiscard]] Shapes gfdm(int order = 0) const {
    const auto basis = [](int k, const Rational& node) {
      return Polynomial{node, -1}.power(k) * (1 / factorial(k));
    };
    return shapes(basis, unit(order));
  }
};

void add_equivalence(Claims& claims, const std::string& id, const LineFit& fit) {
  const std::string where =
      fmt::format("for degree {} on {} given nodes, at every x of [-1, 1] and for all data",
                  fit.degree, fit.nodes.size());
  claims.sweep("MLS, RKPM and GFDM give the same values")
      .proves("mls.values." + id, "MLS, RKPM and GFDM give the same values: " + where,
              [fit](Check& check) {
                const Shapes mls = fit.mls();
                check.given(count_roots(mls.denominator, -1, 1) == 0 && mls.denominator(-1) != 0,
                            "the moment matrix is regular on [-1, 1]");
                check.that(mls.same_as(fit.rkpm()) && mls.same_as(fit.gfdm()),
                           "the shape functions are the same rational functions");
              });
  claims.sweep("MLS reproduces the polynomials")
      .proves("mls.reproduction." + id, "MLS reproduces the polynomials: " + where,
              [fit](Check& check) {
                const Shapes mls = fit.mls();
                for (int k = 0; k <= fit.degree; ++k) {
                  Polynomial sum;
                  for (std::size_t i = 0; i < fit.nodes.size(); ++i) {
                    sum = sum + mls.numerators[i] * raised(fit.nodes[i], k);
                  }
                  check.that(sum == mls.denominator * Polynomial{0, 1}.power(k),
                             "the sum of phi_i x_i^k is x^k, as a rational function");
                }
              });
}

}  // namespace

Claims least_squares_claims() {
  Claims claims;
  claims.cite("Schweitzer 2011, MLS, RKPM and GFDM");
  const LineFit linear{{-1, 0, 1}, 1, 2};
  add_equivalence(claims, "linear", linear);
  add_equivalence(claims, "quadratic", {{-1, -0.4_q, 0.1_q, 0.5_q, 1}, 2, 3});
  claims.pitfall().refutes(
      "mls.derivatives", "MLS and GFDM give the same derivatives too", [=](Check& check) {
        const std::vector<Rational> data{1, 0, 1};
        check.equal(linear.mls().derivative().apply(data, 0.5_q), linear.gfdm(1).apply(data, 0.5_q),
                    "for the data 1, 0, 1 at -1, 0, 1, the slope of MLS at 1/2");
        check.given(linear.mls().apply(data, 0.5_q) == 0.64_q, "both values there are 0.64");
      });
  claims.cite("Schweitzer 2011, equation 22");
  claims.pitfall().corrects(
      "mls.shifted-basis",
      "The linear coefficient in the shifted, scaled basis is the slope of the fit",
      "The slope is that coefficient over -rho; here for f = x and rho = 2", kVerified,
      [=](Check& check, Form form) {
        const Rational coefficient = linear.rkpm(1).apply(linear.nodes, 0.5_q);
        check.equal(form == kPrinted ? coefficient : coefficient / -linear.radius, 1,
                    "the slope of f = x");
      });
  claims.cite("Schweitzer 2011, moving least squares");
  claims.refutes("mls.positive-weights.printed",
                 "A continuous weight that is not negative is positive inside its support",
                 [](Check& check) {
                   const Polynomial w{0, 0, 1, 0, -1};
                   check.given(nonnegative_on(w, -1, 1), "x^2 (1 - x^2) >= 0 on [-1, 1]");
                   check.equal(count_roots(w, -0.9_q, 0.9_q), 0, "its zeros inside");
                 });
  claims.refutes("mls.global-smoothness.printed", "The shape functions exist on the whole line",
                 [](Check& check) {
                   // At 5/2 only the last of the nodes -1, 0, 1 is within the radius.
                   check.that(LineFit{{1}, 1, 2}.mls().denominator(2.5_q) != 0,
                              "the moment matrix is regular where one weight is positive");
                 });
  claims.cite("Schweitzer 2011, equation 35");
  claims.refutes("gfdm.taylor.printed",
                 "A function equals its truncated Taylor series at the nodes", [](Check& check) {
                   const Polynomial u{0, 0, 1};
                   check.equal(u(0) + u.derivative()(0), u(1), "the linear series of x^2, at 1");
                 });
  return claims;
}

}  // namespace radialis::certify::proofs
