#include "radialis/certify/closed_forms.hpp"
#include "radialis/certify/maximise.hpp"
#include "radialis/certify/roots.hpp"
#include "topics.hpp"

namespace radialis::certify::proofs {
namespace {

/// On a periodic 20 by 20 grid a step is a circulant matrix, whose eigenvalues are the sums of
/// `lambda_j exp(i k.x_j)`. This is their largest modulus, the constant mode left out.
Ball amplification(int neighbours) {
  constexpr int kSide = 20;
  const ExactNodes nodes = departure_stencil(neighbours);
  const std::vector<Ball> weights = thin_plate_basis(nodes)({0, 0});
  Ball largest;
  for (const ExactPoint& mode : square_grid(0, kSide - 1)) {
    if (mode[0] == 0 && mode[1] == 0) continue;
    Ball real;
    Ball imaginary;
    for (int j = 0; j < neighbours; ++j) {
      const Ball phase = 2 * Ball::pi() * ((mode[0] * nodes[j][0] + mode[1] * nodes[j][1]) / kSide);
      real += weights[j] * cos(phase);
      imaginary += weights[j] * sin(phase);
    }
    largest = max(largest, sqrt(real * real + imaginary * imaginary));
  }
  return largest;
}

void add_instability(Claims& claims) {
  claims.cite("Iske 2003, section 4.2; Hunt 2005, equation 3.1.10");
  for (const auto& [count, factor] : {std::pair{10, "1.010446"}, {20, "1.001562"}}) {
    claims.sweep("The semi-Lagrangian step is unconditionally stable")
        .refutes(fmt::format("semi-lagrangian.stable-{}", count),
                 fmt::format("The semi-Lagrangian step is unconditionally stable; here with the "
                             "thin-plate spline on {} neighbours, on a periodic 20 by 20 grid, "
                             "for the offset (0.3, 0.2) h",
                             count),
                 [n = count, digits = std::string(factor)](Check& check) {
                   const Ball radius = amplification(n);
                   check.less(radius, 1, "the largest amplification factor");
                   check.witness(radius, digits, "value");
                   if (n == 10) check.witness(pow(radius, 1000), "3.3e4", "its 1000th power");
                 });
  }
  claims.proves("semi-lagrangian.stable-40",
                "With 40 neighbours that step damps every mode but the constant one",
                [](Check& check) { check.less(amplification(40), 1, "the largest factor"); });
  claims.cite("Hunt 2005, Theorem 3.2.2, hypothesis (ii)");
  claims.pitfall().refutes(
      "semi-lagrangian.stability-constant.printed",
      "The norm of a step is 1 + K dt; here below 1.39 for the offset (0.3, 0.2) h, "
      "which a uniform flow keeps as dt and h tend to 0",
      [](Check& check) {
        const Ball norm = thin_plate_basis(departure_stencil(10)).lebesgue_function({0, 0});
        check.less(norm, 1.39_q, "the norm");
        check.witness(norm, "1.3927", "value");
      });
  claims.cite("Hunt 2005, Remark 3.4.2");
  claims.pitfall().corrects(
      "semi-lagrangian.three-nodes", "A step on three nodes does not expand",
      "It does not if their triangle holds the departure point; here at (0.1, 0.1)", kVerified,
      [](Check& check, Form form) {
        const Rational t = form == kPrinted ? -0.1_q : 0.1_q;
        const RationalMatrix p = monomial_matrix({{0, 0}, {1, 0}, {0, 1}}, 1);
        const RationalMatrix w = solve(p.transposed(), RationalMatrix::column({1, t, t})).value();
        check.equal(abs(w(0, 0)) + abs(w(1, 0)) + abs(w(2, 0)), 1,
                    fmt::format("the sum of moduli at ({0}, {0})", rational_text(t)));
      });
}

/// For `g = p(x) q(y)` and `m` its degree, the derivatives of order `m` are constants. So the
/// remainder has a value, which must be what `g` exceeds its Taylor polynomial by.
void check_remainder(Check& check, Form form, const Polynomial& p, const Polynomial& q) {
  const ExactPoint h{2, 0.6_q};
  const int m = p.degree() + q.degree();
  Rational excess = p(h[0]) * q(h[1]);
  Rational remainder = 0;
  Polynomial p_i = p;
  for (int i = 0; i <= m; ++i, p_i = p_i.derivative()) {
    Polynomial q_j = q;
    for (int j = 0; i + j <= m; ++j, q_j = q_j.derivative()) {
      const Rational term = p_i(0) * q_j(0) * raised(h[0], i) * raised(h[1], j);
      if (i + j < m) {
        excess -= term / (factorial(i) * factorial(j));
      } else {
        remainder += term / (form == kPrinted ? factorial(m) : factorial(i) * factorial(j));
      }
    }
  }
  check.equal(remainder, excess, fmt::format("the remainder of order {}", m));
}

void add_error_bounds(Claims& claims) {
  claims.cite("Hunt 2005, Lemma 3.2.1");
  claims.corrects("source-term.time-derivative",
                  "The error of the source term is bounded by its space derivatives alone",
                  "The bound gains t dt sup |df/dt| / 2; here for a = 0, f = t, t = 1, dt = 0.1",
                  kVerified, [](Check& check, Form form) {
                    const Rational dt = 0.1_q;
                    Rational u = 0;
                    for (Rational t = dt; t <= 1; t += dt) u += dt * t;
                    const Rational bound = form == kPrinted ? 0_q : dt / 2;
                    check.that(abs(u - 0.5_q) <= bound,
                               fmt::format("the error {} for f = t is at most {}",
                                           rational_text(u - 0.5_q), rational_text(bound)));
                  });
  claims.cite("Hunt 2005, Lemma 5.3.1");
  claims.corrects(
      "diffusion.time-derivative",
      "The error of the diffusion step vanishes with the velocity and the source",
      "It is bounded by t dt eps sup |d/dt Laplacian u| / 2; here for u = exp(-t) sin x, "
      "t = 1, dt = 0.1",
      kVerified, [](Check& check, Form form) {
        const Ball error = abs(1 / raised(1.1_q, 10) - exp(Ball(-1)));
        if (form == kPrinted) return check.agree(error, 0, "the error");
        check.less(error, 0.05_q, "the error and its bound");
      });
  claims.cite("Hunt 2005, proof of Theorem 2.7.9");
  claims.corrects(
      "taylor.remainder", "Taylor's remainder of order m carries the factor 1 / m!",
      "Each term carries 1 / alpha!; here for g = x y, (x - 1)^2 (y + 2) and "
      "(2x + 1)^3 (y - 3)^2, with m their degree, from (0,0) to (2,3/5)",
      kVerified, [](Check& check, Form form) {
        check_remainder(check, form, {0, 1}, {0, 1});
        check_remainder(check, form, Polynomial{-1, 1}.power(2), {2, 1});
        check_remainder(check, form, Polynomial{1, 2}.power(3), Polynomial{-3, 1}.power(2));
      });
  claims.refutes(
      "taylor.reach.printed", "A stencil reaches no further than the fill distance",
      [](Check& check) {
        const ExactNodes cell = square_grid(0, 1);
        const Ball h = fill_distance(cell, triangulate_hull(cell)).value;
        const Ball reach = sqrt(Ball(squared_distance(departure_stencil(10)[9], {0, 0})));
        check.less(reach, h, "the reach of 10 grid nodes, and the fill distance");
        check.witness(reach, "1.77", "the reach");
      });
}

void add_adaptive_scheme(Claims& claims) {
  claims.cite("Iske 2003, equation 47 and Algorithm 2");
  claims.pitfall().refutes(
      "diffusion.explicit.printed", "The explicit diffusion step needs no limit on tau",
      [](Check& check) {
        const auto mode = [](int i, int j) { return (i + j) % 2 == 0 ? 1 : -1; };
        const int laplacian = mode(2, 1) + mode(0, 1) + mode(1, 2) + mode(1, 0) - 4 * mode(1, 1);
        const Rational factor = 1 + 0.5_q * laplacian;
        check.that(abs(factor) <= 1,
                   "the chequerboard's factor for tau eps / h^2 = 1/2, which is " +
                       rational_text(factor) + ", has modulus at most 1");
      });
  claims.proves("diffusion.explicit.corrected",
                "With the five-point Laplacian it does not expand for any tau eps / h^2 <= 1/4",
                [](Check& check) {
                  const Polynomial centre{1, -4};
                  const Polynomial neighbour{0, 1};
                  check.that(nonnegative_on(centre, 0, 0.25_q) &&
                                 nonnegative_on(neighbour, 0, 0.25_q) &&
                                 centre + neighbour * 4 == Polynomial{1},
                             "its weights are not negative, and sum to 1");
                });
  claims.pitfall().refutes(
      "burgers.shock-speed",
      "Tracing back along the old velocity moves an unresolved shock at its speed 1/2",
      [](Check& check) {
        // Unit spacing, tau = 1/2, linear interpolation.
        std::vector<Rational> u{1, 1, 1, 0, 0, 0, 0, 0};
        for (int step = 0; step < 8; ++step) {
          for (int i = 7; i > 0; --i) u[i] += u[i] / 2 * (u[i - 1] - u[i]);
        }
        Rational mass = 0;
        for (const Rational& value : u) mass += value;
        check.equal((mass - 3) / 4, 0.5_q, "the speed");
      });
}

void add_voronoi_points(Claims& claims) {
  claims.cite("Iske 2003, section 4.4");
  claims.refutes(
      "voronoi.maxima.printed",
      "The distance to the nodes has a local maximum at each Voronoi point", [](Check& check) {
        // The squared distances from (0, -3/4 - t), less their common value at t = 0.
        bool all_grow = true;
        for (const ExactPoint& x : ExactNodes{{-1, 0}, {1, 0}, {0, 0.5_q}}) {
          const Polynomial s =
              Polynomial{x[1] + 0.75_q, 1}.power(2) + Polynomial{x[0] * x[0] - 25_q / 16};
          check.given(s(0) == 0, "(0, -3/4) is the Voronoi point of (-1,0), (1,0), (0,1/2)");
          all_grow = all_grow && sign_after(s, 0) > 0;
        }
        check.that(!all_grow, "one of the three distances falls or stays below it");
      });
  claims.verifies(
      "voronoi.maxima.corrected",
      "It has one at a Voronoi point inside its triangle; here for (-1,0), (1,0), (0,2), "
      "whose circumradius is 5/4",
      [](Check& check) {
        const ExactNodes nodes{{-1, 0}, {1, 0}, {0, 2}};
        check.rounds_to(fill_distance(nodes, triangulate_hull(nodes), {1e-10}).value, "1.25000000",
                        "the largest distance in the triangle");
      });
}

void add_rotation(Claims& claims) {
  claims.cite("Iske 2003, section 5.1");
  claims.pitfall().corrects(
      "rotation.revolutions", "63, 315 and 629 steps of 0.1 are 1, 5 and 10 revolutions",
      "They overshoot by 0.0168, 0.0841 and 0.0681 radians", kProved, [](Check& check, Form form) {
        const auto turn = [&](int steps, int revolutions, const char* excess) {
          check.rounds_to(steps * 0.1_q - 2 * revolutions * Ball::pi(),
                          form == kPrinted ? "0.0000" : excess, "the excess");
        };
        turn(63, 1, "0.0168");
        turn(315, 5, "0.0841");
        turn(629, 10, "0.0681");
      });
  claims.refutes("rotation.inflow.printed",
                 "The rotation maps the square [-1/2, 1/2]^2 into itself", [](Check& check) {
                   const Ball angle = 0.1_q;
                   const Ball x = (cos(angle) + sin(angle)) / 2;
                   check.less(x, 0.5_q, "x of the corner, traced back by 0.1");
                   check.witness((cos(angle) - sin(angle)) / 2, "0.448", "its y");
                 });
}

}  // namespace

Claims transport_claims() {
  Claims claims;
  add_instability(claims);
  add_error_bounds(claims);
  add_adaptive_scheme(claims);
  add_voronoi_points(claims);
  add_rotation(claims);
  return claims;
}

}  // namespace radialis::certify::proofs
