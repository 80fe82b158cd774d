#include "radialis/certify/closed_forms.hpp"
#include "radialis/certify/lebesgue.hpp"
#include "radialis/certify/spectrum.hpp"
#include "topics.hpp"

namespace radialis::certify::proofs {
namespace {

/// `(2 M_2)^4 / (C_2 c_(2,2,0))`, from the definitions before Hunt's Lemma 2.7.4.
Ball eigenvalue_constant() {
  const Ball m = 12 * pow(Ball::pi() / 9, 1_q / 3);
  const Ball c = m * m / 16;
  return pow(2 * m, 4) / (4 * c);
}

/// The least eigenvalue of `A` on the null space of `P^T`. Its reciprocal is the norm of the top
/// left block of the inverse of `[A P; P^T 0]`.
Ball least_constrained_eigenvalue(const LagrangeBasis& basis) {
  const int n = basis.coefficients().rows();
  return 1 /
         spectral_norm(BallMatrix(n, n, [&](int i, int j) { return basis.coefficients()(i, j); }));
}

/// A stencil of `departure_stencil`, scaled into the unit disc by its radius rounded up.
ExactNodes unit_stencil(int count) {
  const ExactNodes nodes = departure_stencil(count);
  const Ball radius = sqrt(Ball(squared_distance(nodes.back(), {0, 0})));
  return scaled(nodes, 1 / parse_rational(decimal_text(radius.upper(), 7, Rounding::kUp)));
}

Ball lebesgue_on_unit_disc(const LagrangeBasis& basis, double tolerance) {
  const CellMaximum on_cell = lebesgue_on_cells(basis);
  const auto clipped = [&](const Simplex& cell, std::vector<int>& relevant) {
    // Outside the disc the function counts as 0, so a cell across its edge gives no lower bound.
    const ExactPoint origin{0, 0};
    if (ExactBox::around(cell).nearest_square(origin) > 1) return Ball(0);
    const bool inside = std::ranges::all_of(
        cell, [&](const ExactPoint& x) { return squared_distance(x, origin) <= 1; });
    return inside ? on_cell(cell, relevant) : hull(0, on_cell(cell, relevant));
  };
  return maximise(clipped, triangulate({{-1, -1}, {1, 1}}), {tolerance}).value;
}

/// The `D` of Theorems 2.7.5 and 2.7.7 for `R = 1`, with the separation for `h_W`.
Ball growth_factor(const ExactNodes& nodes) {
  const Ball q = separation(nodes);
  return eigenvalue_constant() * pow(Ball(nodes.size()), 1.5_q) * 4 * log(Ball(2)) / (q * q);
}

/// Equation 2.7.11, for an angle of 45 degrees.
Ball planar_bound(const ExactNodes& nodes) {
  const Ball d = growth_factor(nodes);
  return 1 + 2 * d + (1 + d) * 8 / separation(nodes);
}

Rational row_sum_norm(const RationalMatrix& a) {
  Rational norm = 0;
  for (int i = 0; i < a.rows(); ++i) {
    Rational sum = 0;
    for (int j = 0; j < a.columns(); ++j) sum += abs(a(i, j));
    norm = std::max(norm, sum);
  }
  return norm;
}

/// The `C_S` of Theorem 2.7.7.
Ball general_bound(const ExactNodes& nodes) {
  const RationalMatrix p = monomial_matrix(nodes, 1);
  const RationalMatrix inverse = solve(p.transposed() * p, RationalMatrix::identity(3)).value();
  const Ball e = (1 + sqrt(Ball(2))) * (row_sum_norm(inverse) * row_sum_norm(p.transposed()));
  return e + growth_factor(nodes) * (1 + e * sqrt(Ball(nodes.size())));
}

void add_thesis_bounds(Claims& claims) {
  claims.cite("Hunt 2005, Theorem 2.7.5");
  claims.corrects("stability.constant", "(2 M_2)^4 / (C_2 c_(2,2,0)) = 128 9^(1/3) pi^(2/3)",
                  "It is 1024 9^(1/3) pi^(2/3)", kVerified, [](Check& check, Form form) {
                    const Ball root = pow(9 * Ball::pi() * Ball::pi(), 1_q / 3);
                    check.agree(eigenvalue_constant(), (form == kPrinted ? 128 : 1024) * root,
                                "the two sides");
                    check.witness(eigenvalue_constant(), "4568.925", "the left one");
                  });
  claims.cite("Hunt 2005, Lemma 2.7.4");
  claims.corrects(
      "stability.eigenvalue",
      "The least eigenvalue is at least h^2 / 4568.925, for the fill distance h",
      "It is for the separation; here on the corners of the unit square and (1e-4, 0)", kVerified,
      [](Check& check, Form form) {
        const ExactNodes nodes{{0, 0}, {1, 0}, {0, 1}, {1, 1}, {1e-4_q, 0}};
        const Ball least = least_constrained_eigenvalue(thin_plate_basis(nodes));
        const Ball h = form == kPrinted ? fill_distance(nodes, triangulate_hull(nodes)).value
                                        : separation(nodes);
        check.less(h * h / eigenvalue_constant(), least, "the bound and the eigenvalue");
        check.witness(least, "1.01e-7", "the eigenvalue");
      });
  claims.cite("Hunt 2005, section 2.7.2");
  claims.pitfall().refutes("stability.angles.printed",
                           "Every triangle of stencil points has angles of at least some theta > 0",
                           [](Check& check) {
                             const ExactNodes x = departure_stencil(10);
                             int flat = 0;
                             for (int i = 0; i < 10; ++i) {
                               for (int j = 0; j < i; ++j) {
                                 for (int k = 0; k < j; ++k) {
                                   if (determinant(monomial_matrix({x[i], x[j], x[k]}, 1)) == 0)
                                     ++flat;
                                 }
                               }
                             }
                             check.equal(flat, 0, "flat triangles in a grid stencil of 10 nodes");
                           });
}

void add_grid_stencils(Claims& claims) {
  struct Case {
    int count;
    std::string lebesgue;
    std::string bound;
  };
  claims.cite("Hunt 2005, Lemma 2.7.4, Theorems 2.7.5 and 2.7.7");
  for (const Case& c : {Case{10, "3.07", "1.5e8"}, {20, "3.03", "1.2e9"}, {40, "3.21", "9.2e9"}}) {
    const auto body = [c](Check& check) {
      const ScopedBits bits(128);
      const LagrangeBasis basis = thin_plate_basis(unit_stencil(c.count));
      const Ball lebesgue = lebesgue_on_unit_disc(basis, 1e-4);
      const Ball q = separation(basis.nodes());
      check.rounds_to(lebesgue, c.lebesgue, "the Lebesgue constant");
      check.less(q * q / eigenvalue_constant(), least_constrained_eigenvalue(basis), "2.7.4");
      check.less(lebesgue, planar_bound(basis.nodes()), "2.7.5");
      check.less(lebesgue, general_bound(basis.nodes()), "2.7.7");
      check.witness(planar_bound(basis.nodes()), c.bound, "the bound of 2.7.5");
    };
    claims.sweep("The three corrected bounds hold for a stencil of grid nodes")
        .proves(fmt::format("stability.stencil-{}", c.count),
                fmt::format("On the {} grid nodes nearest to (0.3, 0.2), scaled into the unit "
                            "disc, the thin-plate Lebesgue constant over the disc is {}, and the "
                            "three corrected bounds hold",
                            c.count, c.lebesgue),
                body)
        .slow = true;
  }
}

void add_lebesgue_constants(Claims& claims) {
  claims.cite("Iske 2003, equation 36");
  const auto enclosure = [](const std::string& spec, const ExactNodes& nodes, Check& check) {
    const ScopedBits bits(128);
    const BallKernel kernel(spec);
    const Maximum found = lebesgue_constant(LagrangeBasis(kernel, nodes, kernel.least_degree()),
                                            triangulate_hull(nodes));
    check.given(found.converged,
                fmt::format("{} cells give a relative width of 1e-6", found.cells));
    return found.value;
  };
  claims.proves(
      "lebesgue.triangle",
      "On the vertices of a triangle the thin-plate Lebesgue constant is 1, to 5 decimals",
      [=](Check& check) {
        check.rounds_to(enclosure("thin-plate", {{0, 0}, {1, 0}, {0, 1}}, check), "1.00000",
                        "the constant");
      });
  claims.proves("lebesgue.square",
                "On the corners and the centre of a square it is 1.36586 over the square",
                [=](Check& check) {
                  check.rounds_to(enclosure("thin-plate", corners_and_centre(), check), "1.36586",
                                  "the constant");
                });
  const std::vector<std::array<std::string, 3>> cases{{"thin-plate", "thin-plate", "6.144"},
                                                      {"cubic", "polyharmonic:power=3", "18.14"},
                                                      {"wendland", "wendland:d=3,k=1", "15.32"}};
  for (const std::array<std::string, 3>& c : cases) {
    const auto body = [=](Check& check) {
      check.rounds_to(enclosure(c[1], scattered_nodes(20, 2, 3), check), c[2], "the constant");
    };
    claims.sweep("Scattered nodes have the Lebesgue constant that is stated")
        .proves("lebesgue.scattered." + c[0],
                fmt::format("On 20 seeded random nodes of the unit square, the Lebesgue constant "
                            "of {} over their hull is {}",
                            c[1], c[2]),
                body)
        .slow = true;
  }
}

void add_interpolation_norm(Claims& claims) {
  claims.cite("Iske 2003, proof of Theorem 8");
  claims.corrects(
      "lebesgue.moduli", "As extracted, the norm of interpolation at x is the sum of lambda_i(x)",
      "It is the sum of their moduli; here on 10 grid nodes", kVerified,
      [](Check& check, Form form) {
        const LagrangeBasis basis = thin_plate_basis(departure_stencil(10));
        const std::vector<Ball> weights = basis({0, 0});
        Ball sum;
        for (const Ball& weight : weights) sum += weight;
        // The interpolant of the data sign(lambda_i) attains the norm.
        const BallMatrix data(13, 1, [&](int i, int) {
          return i >= 10 ? 0 : weights[i].negative() ? -1 : 1;
        });
        const BallMatrix c =
            solve(interpolation_matrix(basis.kernel(), basis.nodes(), 1), data).value();
        const BallMatrix kernels = kernel_block(basis.kernel(), {{0, 0}}, basis.nodes());
        Ball attained = c(10, 0);
        for (int j = 0; j < 10; ++j) attained += c(j, 0) * kernels(0, j);
        check.agree(form == kPrinted ? sum : basis.lebesgue_function({0, 0}), attained,
                    "the formula, against the value for the worst data");
      });
}

}  // namespace

Claims stability_claims() {
  Claims claims;
  add_lebesgue_constants(claims);
  add_interpolation_norm(claims);
  add_thesis_bounds(claims);
  add_grid_stencils(claims);
  return claims;
}

}  // namespace radialis::certify::proofs
