#include "radialis/certify/closed_forms.hpp"
#include "radialis/certify/spectrum.hpp"
#include "topics.hpp"

namespace radialis::certify::proofs {
namespace {

/// The Matern function is the one decaying solution of `s f'' - (2 nu - 1) f' - s f = 0` with
/// `f(0) = 1`. This is that equation for `f = p(s) exp(-s)`.
void check_matern(Check& check, const Polynomial& p, const Rational& nu) {
  const Polynomial slope = p.derivative();
  const Polynomial residual =
      Polynomial{0, 1} * (slope.derivative() - slope * 2) - (slope - p) * (2 * nu - 1);
  check.that(residual.degree() < 0 && p(0) == 1,
             "it solves Bessel's equation for s^nu K_nu(s), decays, and is 1 at 0");
}

/// `n! / (2n)!` times the sum of `(n + k)! (2s)^(n - k) / (k! (n - k)!)`.
Polynomial matern_sum(int n) {
  std::vector<Rational> c(n + 1);
  for (int k = 0; k <= n; ++k) {
    c[n - k] = factorial(n + k) * binomial(n, k) * raised(2, n - k) / factorial(2 * n);
  }
  return Polynomial(c);
}

void add_matern(Claims& claims) {
  claims.cite("Hunt 2005, section 5.5");
  claims.pitfall().corrects("matern.sum",
                            "The finite sum of n + 1 terms is the Matern function for nu = n",
                            "That sum is the Matern function for nu = n + 1/2, for every n <= 20",
                            kProved, [](Check& check, Form form) {
                              if (form == kPrinted) return check_matern(check, matern_sum(1), 1);
                              for (int n = 0; n <= 20; ++n)
                                check_matern(check, matern_sum(n), n + 0.5_q);
                            });
  claims.proves("matern.five-halves", "For nu = 5/2 it is (1 + s + s^2/3) exp(-s)",
                [](Check& check) {
                  check_matern(check, {1, 1, 1_q / 3}, 2.5_q);
                  check.witness(BallKernel("matern:nu=5/2").of_square(1), "0.858385362733365",
                                "the value at 1");
                });
  const auto nine_halves = [](Form form) {
    return Polynomial{1, 1, 3_q / 7, form == kPrinted ? 0_q : 2_q / 21, 1_q / 105};
  };
  claims.corrects("matern.nine-halves", "For nu = 9/2 it is (1 + s + 3s^2/7 + s^4/105) exp(-s)",
                  "For nu = 9/2 it is (1 + s + 3s^2/7 + 2s^3/21 + s^4/105) exp(-s)", kProved,
                  [=](Check& check, Form form) {
                    check_matern(check, nine_halves(form), 4.5_q);
                    check.witness(nine_halves(form)(1) / exp(Ball(1)),
                                  form == kPrinted ? "0.896925" : "0.931961", "the value at 1");
                  });
  claims.refutes("matern.nine-halves.printed-definite",
                 "(1 + s + 3s^2/7 + s^4/105) exp(-s) is positive definite on the line",
                 [=](Check& check) {
                   const BallMatrix a(20, 20, [&](int i, int j) {
                     return nine_halves(kPrinted)(std::abs(i - j)) / exp(Ball(std::abs(i - j)));
                   });
                   const Ball least = eigenvalue(a, 0);
                   check.less(0, least, "least eigenvalue on 20 points at unit spacing");
                   check.witness(least, "-0.00648", "value");
                 });
}

/// A kernel `sign t^b`, or `sign t^b log(t) / 2`, where `t` is `r^2` or `1 + r^2`.
struct PowerKernel {
  std::string id;
  std::string spec;
  Rational b;
  int sign;
  int order;
};

/// Derivative `j` is `(A log t + B) t^(b - j)`. If `A = 0` and `b < j`, each further derivative
/// only flips the sign, so one sign settles them all.
void check_monotonicity(Check& check, const PowerKernel& kernel) {
  const bool logarithmic = is_integer(kernel.b) && kernel.b > 0;
  Rational a = logarithmic ? kernel.sign / 2_q : 0_q;
  Rational b = logarithmic ? 0 : kernel.sign;
  int m = 0;
  for (; a != 0 || kernel.b >= m; ++m) {
    b = -(b * (kernel.b - m) + a);
    a *= m - kernel.b;
  }
  check.equal(m, kernel.order, "the first m for which derivative m is a negative power of t");
  check.that(b > 0, fmt::format("(-1)^m times it has the positive factor {}", rational_text(b)));
  const Kernel<double> shipped = parse_kernel<double>(kernel.spec);
  check.given(shipped.properties().order == m && shipped(2) * kernel.sign > 0,
              "the library's kernel has this order and this sign");
}

/// Conditional definiteness makes the inertia of `[A P; P^T 0]` that of its two diagonal blocks.
void check_inertia(Check& check, const std::string& spec, int dimension, int degree) {
  const ExactNodes nodes = scaled(scattered_nodes(24, dimension, 5), 8);
  require_unisolvent(nodes, degree);
  const BallMatrix system = interpolation_matrix(BallKernel(spec), nodes, degree);
  const std::optional<Inertia> signs = inertia(system);
  check.uses_balls();
  check.given(signs.has_value(), "the system is regular");
  check.equal(signs.value_or(Inertia{}).positive, 24,
              fmt::format("positive eigenvalues on 24 points of R^{}", dimension));
}

void add_orders(Claims& claims) {
  claims.cite("Iske 2003, Table 1; Hunt 2005, Table 2.1");
  const std::vector<PowerKernel> kernels{
      {"linear", "polyharmonic:power=1", 0.5_q, -1, 1},
      {"cubic", "polyharmonic:power=3", 1.5_q, 1, 2},
      {"quintic", "polyharmonic:power=5", 2.5_q, -1, 3},
      {"fractional", "polyharmonic:power=2.5", 1.25_q, 1, 2},
      {"thin-plate", "thin-plate", 1, 1, 2},
      {"quartic-log", "polyharmonic:power=4", 2, -1, 3},
      {"multiquadric", "multiquadric", 0.5_q, -1, 1},
      {"cubic-multiquadric", "multiquadric:beta=3/2", 1.5_q, 1, 2},
      {"inverse-multiquadric", "inverse-multiquadric", -0.5_q, 1, 0}};
  for (const PowerKernel& kernel : kernels) {
    const std::string id = "order." + kernel.id;
    claims.sweep("A power or a quadric has its order by complete monotonicity")
        .proves(id + ".monotone",
                fmt::format("For {0} and m = {1}, (-1)^m times derivative m of phi(sqrt s) is "
                            "completely monotone, so its order is {1} in every dimension",
                            kernel.spec, kernel.order),
                [kernel](Check& check) { check_monotonicity(check, kernel); });
    claims.sweep("It is definite where the polynomials below its order are annihilated")
        .verifies(id + ".inertia",
                  fmt::format("{} is definite where polynomials of degree {} are annihilated",
                              kernel.spec, kernel.order - 1),
                  [kernel](Check& check) {
                    for (const int d : {2, 3}) {
                      check_inertia(check, kernel.spec, d, kernel.order - 1);
                    }
                  });
    if (kernel.order == 0) continue;
    claims.sweep("Its order is one less")
        .refutes(
            id + ".lower", fmt::format("{} has order {}", kernel.spec, kernel.order - 1),
            [kernel](Check& check) { check_inertia(check, kernel.spec, 2, kernel.order - 2); });
  }
  for (const std::string spec : {"gaussian", "matern:nu=1", "matern:nu=5/2", "matern:nu=0.3"}) {
    const std::string id = spec == "gaussian" ? spec : "matern-" + spec.substr(10);
    claims.sweep("The Gaussian and the Matern functions are completely monotone in r^2")
        .verifies("order." + id + ".monotone",
                  "For " + spec + ", phi(sqrt s) is completely monotone; here 20 derivatives",
                  [spec](Check& check) {
                    const BallKernel kernel(spec);
                    for (const Rational& s : {0.01_q, 1_q, 50_q}) {
                      const Jet g = kernel.formula_on(s, s).value()(s, 21);
                      Ball least = g[0];
                      for (int k = 1; k <= 20; ++k) least = min(least, k % 2 == 0 ? g[k] : -g[k]);
                      check.less(0, least, "(-1)^k g_k at s = " + rational_text(s));
                    }
                  });
  }
}

void add_signs_and_norms(Claims& claims) {
  claims.cite("Hunt 2005, Table 2.1; RadialBasisFunctions.jl, theory page");
  claims.corrects(
      "order.sign", "As extracted, +r is conditionally positive definite of order 1",
      "-r is: here c = (1, -1) at 0 and 1", kVerified, [](Check& check, Form form) {
        const Rational phi = form == kPrinted ? 1 : -1;
        const RationalMatrix c = RationalMatrix::column({1, -1});
        const Rational value = (c.transposed() * RationalMatrix{{0, phi}, {phi, 0}} * c)(0, 0);
        check.that(value > 0, "c^T A c = " + rational_text(value) + " is positive");
      });
  claims.cite("RadialBasisFunctions.jl, theory page");
  const auto square_matrix = [](const Ball& centre, const Ball& side, const Ball& diagonal) {
    return BallMatrix(4, 4, [&](int i, int j) {
      return i == j ? centre : (i ^ j) == 3 ? diagonal : side;
    });
  };
  claims.corrects(
      "norm.gaussian", "exp(-r^2/4) is positive definite in any norm, such as the 1-norm",
      "It is in the Euclidean norm; here on the corners of the unit square", kVerified,
      [=](Check& check, Form form) {
        const Ball diagonal = exp(Ball(form == kPrinted ? -1_q : -0.5_q));
        const Ball least = eigenvalue(square_matrix(1, exp(Ball(-0.25_q)), diagonal), 0);
        check.less(0, least, "least eigenvalue on the corners");
        if (form == kPrinted) check.witness(least, "-0.1897", "value");
      });
  claims.refutes("norm.distance.printed", "Distance matrices are regular in any norm",
                 [](Check& check) {
                   const RationalMatrix a(4, 4, [](int i, int j) {
                     return Rational(std::abs(i / 2 - j / 2) + std::abs(i % 2 - j % 2));
                   });
                   check.equal(rank(a), 4, "rank in the 1-norm, on the corners of the unit square");
                 });
  claims.refutes("gaussian.sign.printed",
                 "As extracted, the Gaussian exp(+r^2) is positive definite", [](Check& check) {
                   const Ball e = exp(Ball(1));
                   check.less(0, eigenvalue({{1, e}, {e, 1}}, 0), "least eigenvalue on 0 and 1");
                 });
  claims.cite("Zhu, footnote 2; Hunt 2005, section 2.2");
  claims.corrects("multiquadric.cusp",
                  "As extracted, the multiquadric sqrt(1 + r) is flat at r = 0", "sqrt(1 + r^2) is",
                  kVerified, [](Check& check, Form form) {
                    const Jet r = Jet::variable(0, 2);
                    check.agree(sqrt(1 + (form == kPrinted ? r : r * r))[1], 0, "the slope");
                  });
}

}  // namespace

Claims global_kernel_claims() {
  Claims claims;
  add_matern(claims);
  add_orders(claims);
  add_signs_and_norms(claims);
  return claims;
}

}  // namespace radialis::certify::proofs
