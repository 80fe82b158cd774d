#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/certify/closed_forms.hpp"
#include "radialis/certify/spectrum.hpp"
#include "topics.hpp"

namespace radialis::certify::proofs {
namespace {

using PointMap = std::function<ExactPoint(const ExactPoint&)>;

/// Asserts that moving the nodes and `x` alike leaves the Lagrange basis at `x` as it was.
void check_invariance(Check& check, const LagrangeBasis& basis, const ExactPoint& x,
                      const PointMap& map, std::size_t count) {
  ExactNodes moved = basis.nodes();
  std::ranges::transform(moved, moved.begin(), map);
  const std::vector<Ball> before = basis(x);
  const std::vector<Ball> after = LagrangeBasis(basis.kernel(), moved, basis.degree())(map(x));
  for (std::size_t i = before.size() - count; i < before.size(); ++i) {
    check.agree(after[i], before[i], "lambda_i after and before");
  }
}

PointMap scaling(const Rational& h) {
  return [h](const ExactPoint& x) { return scaled({x}, h)[0]; };
}

/// Scaling `r^2k log r` adds a multiple of `|x - y|^2k`. For every `c` that annihilates `degree`,
/// the sum of `c_j |x - y_j|^2k` must be a polynomial of that degree, which the interpolant
/// absorbs.
void check_absorbed(Check& check, int dimension, int k, int degree) {
  const int m = static_cast<int>(polynomial_count(dimension, degree));
  const int n = m + 6;
  const ExactNodes x = scattered_nodes(n, dimension, 8), y = scattered_nodes(n, dimension, 9);
  const RationalMatrix p = monomial_matrix(x, degree), q = monomial_matrix(y, degree);
  check.given(rank(p) == m && rank(q) == m, "the nodes are unisolvent");
  // Then [K P; Q^T 0] has the rank 2m exactly if K takes the null space of Q^T to the range of P.
  const RationalMatrix all(n + m, n + m, [&](int i, int j) {
    if (i < n) return j < n ? raised(squared_distance(x[i], y[j]), k) : p(i, j - n);
    return j < n ? q(j, i - n) : Rational(0);
  });
  check.equal(rank(all) - 2 * m, 0, "the rank of what does not drop out");
}

void add_invariance(Claims& claims) {
  claims.cite("Iske 2003, Lemma 1");
  claims.verifies("scale-invariance.logarithm",
                  "For r^2k log r with polynomials of degree k, what a scaling adds to the kernel "
                  "drops out; here for k <= 3 and d <= 3, on seeded random nodes and points that "
                  "outnumber the polynomials by 6",
                  [](Check& check) {
                    for (int d = 1; d <= 3; ++d) {
                      for (int k = 1; k <= 3; ++k) check_absorbed(check, d, k, k);
                    }
                  });
  claims.refutes("scale-invariance.lower-degree",
                 "It drops out with polynomials of degree k - 1 too; here for k = d = 2",
                 [](Check& check) { check_absorbed(check, 2, 2, 1); });
  for (const int power : {1, 2, 3, 4}) {
    claims.sweep("A polyharmonic Lagrange basis does not depend on the scale")
        .verifies(
            fmt::format("scale-invariance.power-{}", power),
            fmt::format("The polyharmonic Lagrange basis of power {} does not depend on the scale; "
                        "here on 12 nodes of the plane, for h = 1e-12, 1/3 and 1e12",
                        power),
            [power](Check& check) {
              const ScopedBits bits(1024);
              const BallKernel kernel(fmt::format("polyharmonic:power={}", power));
              const LagrangeBasis basis(kernel, scattered_nodes(12, 2, 1), kernel.least_degree());
              for (const Rational& h : {1e-12_q, 1_q / 3, 1e12_q}) {
                check_invariance(check, basis, {0.4_q, 0.7_q}, scaling(h), 12);
              }
            });
  }
  claims.refutes("scale-invariance.gaussian", "The Gaussian's Lagrange basis does not either",
                 [](Check& check) {
                   const LagrangeBasis basis(BallKernel("gaussian"), corners_and_centre(), 1);
                   check_invariance(check, basis, {0.25_q, 0.5_q}, scaling(2), 1);
                 });
}

void add_reference_sets(Claims& claims) {
  claims.cite("Hunt 2005, section 2.7");
  claims.corrects(
      "affine-invariance", "The thin-plate interpolant is invariant under affine maps",
      "It is under shifts, rotations, reflections and uniform scalings; here under one of each, on "
      "the corners and the centre of a square",
      kVerified, [](Check& check, Form form) {
        const LagrangeBasis basis = thin_plate_basis(corners_and_centre());
        const ExactPoint x{0.25_q, 0.5_q};
        check.witness(basis(x)[4], "0.755930", "the centre's weight at (1/4, 1/2)");
        const PointMap stretch = [](const ExactPoint& p) { return ExactPoint{2 * p[0], p[1]}; };
        const PointMap similarity = [](const ExactPoint& p) {
          return ExactPoint{3 * p[0] + 4 * p[1] + 7, 4 * p[0] - 3 * p[1] - 2};
        };
        if (form == kCorrected) return check_invariance(check, basis, x, similarity, 5);
        check_invariance(check, basis, x, stretch, 1);
      });
  claims.cite("Hunt 2005, equation 2.7.4");
  claims.corrects("scaled-data", "The interpolant on the reference set takes the data g(sigma(x))",
                  "It takes g(sigma^-1(x)); here for g(x) = x and sigma(x) = x / 2, at x = 1",
                  kVerified, [](Check& check, Form form) {
                    const ExactNodes reference{{0}, {1}, {3}};
                    const std::vector<Ball> weights = thin_plate_basis(reference)({0.5_q});
                    Ball value;
                    for (int i = 0; i < 3; ++i) {
                      value += weights[i] * (reference[i][0] * (form == kPrinted ? 0.5_q : 2_q));
                    }
                    check.agree(value, 1, "the value");
                  });
}

void add_power_function(Claims& claims) {
  claims.cite("Hunt 2005, Theorem 2.6.3");
  claims.verifies(
      "power-function.identity",
      "The quadratic form of the error functional equals phi(0) - b^T M^-1 b, and vanishes at the "
      "nodes; here for five kernels on 10 nodes of the plane",
      [](Check& check) {
        for (const char* spec : {"thin-plate", "polyharmonic:power=3", "gaussian", "multiquadric",
                                 "wendland:d=3,k=1"}) {
          const BallKernel kernel(spec);
          ExactNodes nodes = scattered_nodes(10, 2, 2);
          const LagrangeBasis basis(kernel, nodes, kernel.least_degree());
          check.agree(basis.squared_power(nodes[3]), 0, "the form at a node");
          // The Schur complement is the reciprocal of x's diagonal entry in the larger inverse.
          nodes.push_back({0.4_q, 0.7_q});
          const LagrangeBasis larger(kernel, nodes, kernel.least_degree());
          check.agree(basis.squared_power(nodes[10]), 1 / larger.coefficients()(10, 10),
                      "the form against the Schur complement");
        }
      });
  claims.corrects(
      "power-function.square",
      "That form is the power function P, which for the thin-plate spline scales like h",
      "It is P^2, and scales like h^2; here on (0,0), (1,0), (0,1) at (1/2, 1/2)", kVerified,
      [](Check& check, Form form) {
        const auto at_scale = [](int h) {
          return thin_plate_basis({{0, 0}, {h, 0}, {0, h}}).squared_power({h / 2_q, h / 2_q});
        };
        check.witness(at_scale(1), "0.693147", "the form for h = 1");
        check.agree(at_scale(2) / at_scale(1), form == kPrinted ? 2 : 4,
                    "its growth when h doubles");
      });
}

void add_beppo_levi(Claims& claims) {
  claims.cite("Hunt 2005, Theorem 2.4.2");
  claims.corrects("beppo-levi.constant",
                  "On the line, -r reproduces the seminorm whose square is the integral of g'^2",
                  "-r/2 does; here for the node 0 and x = 1, where Cauchy-Schwarz gives P^2 = 1",
                  kVerified, [](Check& check, Form form) {
                    const BallKernel kernel(form == kPrinted ? "polyharmonic:power=1"
                                                             : "polyharmonic:power=1,scale=2");
                    check.agree(LagrangeBasis(kernel, {{0}}, 0).squared_power({1}), 1, "P^2");
                  });
  claims.cite("Hunt 2005, section 2.4");
  claims.corrects("beppo-levi.weights", "|x|^2k is the sum of binomial(k, alpha!) x^(2 alpha)",
                  "The weights are k! / alpha!; here for k = 3 in the plane", kVerified,
                  [](Check& check, Form form) {
                    for (int i = form == kPrinted ? 3 : 0; i <= 3; ++i) {
                      const Rational alpha = factorial(i) * factorial(3 - i);
                      check.equal(Polynomial{1, 0, 1}.power(3).coefficient(2 * i),
                                  form == kPrinted ? binomial(3, ceiling(alpha)) : 6 / alpha,
                                  fmt::format("the coefficient of x^{}", 2 * i));
                    }
                  });
  claims.cite("Hunt 2005, Lemma 2.6.10");
  claims.corrects("double-sum",
                  "The sum of a_r a_s |x_r - x_s|^(2k-d) vanishes, also for d = k = 1",
                  "It does for even d; here for d = k = 2 on the corners of a square", kVerified,
                  [](Check& check, Form form) {
                    // On the first two corners, which are 0 and 1 on a line, r equals r^2.
                    const int n = form == kPrinted ? 2 : 4;
                    const ExactNodes x = corners_and_centre();
                    const std::array a{1, -1, -1, 1};
                    Rational sum = 0;
                    for (int r = 0; r < n; ++r) {
                      for (int s = 0; s < n; ++s) sum += a[r] * a[s] * squared_distance(x[r], x[s]);
                    }
                    check.equal(sum, 0, "the sum");
                  });
}

void check_unisolvent(Check& check, const ExactNodes& nodes, int degree) {
  const RationalMatrix p = monomial_matrix(nodes, degree);
  check.equal(rank(p), p.columns(), fmt::format("the rank on {} points", nodes.size()));
}

void add_unisolvence(Claims& claims) {
  claims.cite("Iske 2003, section 2.3");
  claims.corrects("unisolvence.hyperplane",
                  "Points that are not on a line determine the linear polynomials, also in R^3",
                  "They must not lie on a hyperplane; here the vertices of a tetrahedron",
                  kVerified, [](Check& check, Form form) {
                    const int z = form == kPrinted ? 0 : 1;
                    check_unisolvent(check, {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 1, z}}, 1);
                  });
  claims.cite("Zhu, section 2");
  claims.refutes("unisolvence.plane.printed",
                 "Interpolation from a fixed basis can be singular only for d > 2",
                 [](Check& check) {
                   check_unisolvent(check, {{0, 0}, {1, 1}, {2, 2}}, 1);
                 });
  claims.cite("Schweitzer 2011, generalised finite differences");
  claims.corrects("unisolvence.circle",
                  "Enough points always determine the quadratics of the plane",
                  "They must not lie on a conic; here 11 points of a circle and its centre",
                  kVerified, [](Check& check, Form form) {
                    ExactNodes nodes;
                    for (Rational t = -5; t <= 5; t += 1) {
                      nodes.push_back({(1 - t * t) / (1 + t * t), 2 * t / (1 + t * t)});
                    }
                    if (form == kCorrected) nodes.push_back({0, 0});
                    check_unisolvent(check, nodes, 2);
                  });
  claims.cite("RadialBasisFunctions.jl, theory page");
  claims.pitfall().corrects(
      "polynomials.order",
      "binomial(m + d, d) counts the polynomials of order m, as Iske uses the word",
      "It counts those of degree m; here for m = d = 2", kVerified, [](Check& check, Form form) {
        check.equal(rank(monomial_matrix(square_grid(0, 2), form == kPrinted ? 1 : 2)),
                    binomial(4, 2), "their dimension");
      });
}

void add_conditioning(Claims& claims) {
  const auto condition = [](const Rational& h) {
    return condition_number(
        interpolation_matrix(BallKernel("thin-plate"), scaled(corners_and_centre(), h), 1));
  };
  claims.cite("Iske 2003, section 3.3");
  claims.refutes("conditioning.large-scale.printed",
                 "The thin-plate system on h times the corners and the centre of the unit square "
                 "is well conditioned for large h: no worse for h = 1000 than for h = 0.001",
                 [=](Check& check) { check.less(condition(1000), condition(0.001_q), "cond_2"); });
  claims.proves("conditioning.large-scale.corrected",
                "Its condition number is 5.4e6, 7.7 and 8.3e14 for h = 0.001, 1 and 1000",
                [=](Check& check) {
                  check.rounds_to(condition(0.001_q), "5.4e6", "for h = 0.001, cond_2");
                  check.rounds_to(condition(1), "7.7", "for h = 1, cond_2");
                  check.rounds_to(condition(1000), "8.3e14", "for h = 1000, cond_2");
                });
  claims.cite("Hunt 2005, Definition 2.7.1");
  claims.corrects(
      "conditioning.definition",
      "The ratio of the largest to the least eigenvalue is a condition number",
      "The ratio of their moduli is, and so exceeds 1; here for a thin-plate matrix", kVerified,
      [](Check& check, Form form) {
        const ExactNodes x = corners_and_centre();
        const BallMatrix a = kernel_block(BallKernel("thin-plate"), x, x);
        check.less(1, form == kPrinted ? eigenvalue(a, 4) / eigenvalue(a, 0) : condition_number(a),
                   "the ratio");
      });
  claims.corrects(
      "conditioning.inverse-norm", "The least eigenvalue of A is the norm of its inverse",
      "It is the reciprocal of that norm; here for A = 2 I", kVerified,
      [](Check& check, Form form) {
        const BallMatrix a{{2, 0}, {0, 2}};
        const Ball norm = spectral_norm(solve(a, BallMatrix::identity(2)).value());
        check.rounds_to(form == kPrinted ? norm : 1 / norm, "2.000000000", "that value");
      });
}

}  // namespace

Claims interpolation_claims() {
  Claims claims;
  add_invariance(claims);
  add_reference_sets(claims);
  add_power_function(claims);
  add_beppo_levi(claims);
  add_unisolvence(claims);
  add_conditioning(claims);
  return claims;
}

}  // namespace radialis::certify::proofs
