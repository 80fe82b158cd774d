#include "radialis/certify/closed_forms.hpp"
#include "radialis/certify/radial_taylor.hpp"
#include "radialis/certify/spectrum.hpp"
#include "topics.hpp"

namespace radialis::certify::proofs {
namespace {

/// A number of the field that `sqrt 2` and `sqrt 5` generate: its parts along 1, `sqrt 2`, `sqrt 5`
/// and `sqrt 10`.
struct Surd {
  /// The root of 0, 1, 2, 4, 5 or 8: the distances in a 3 by 3 grid.
  static Surd root(const Rational& s) {
    const std::map<Rational, Surd> roots{{0, {}},    {1, {{1}}},       {2, {{0, 1}}},
                                         {4, {{2}}}, {5, {{0, 0, 1}}}, {8, {{0, 2}}}};
    return roots.at(s);
  }

  Surd operator+(Surd other) const {
    for (int k = 0; k < 4; ++k) other.parts[k] += parts[k];
    return other;
  }
  Surd operator*(const Surd& other) const {
    const std::array squares{1, 2, 5, 10};
    Surd product;
    for (int i = 0; i < 4; ++i) {
      for (int j = 0; j < 4; ++j) {
        product.parts[i ^ j] += parts[i] * other.parts[j] * squares[i & j];
      }
    }
    return product;
  }
  Surd operator*(const Rational& factor) const { return *this * Surd{{factor}}; }

  std::array<Rational, 4> parts;
};

/// Weights `w` solve the system if `P^T w = L p` and `A w - L phi` lies in the range of `P`. As `P`
/// is rational, that can be tested part by part.
void check_closed_form(Check& check) {
  const ExactNodes x = square_grid(-1, 1);
  const Surd a = Surd{{356, 213, 40, 275}} * (-1_q / 1312);
  const std::array<Surd, 3> by_square{a * 4_q + Surd{{-4}}, a * -2_q + Surd{{1}}, a};
  std::vector<Surd> w(9);
  std::vector<Surd> residual(9);
  for (int j = 0; j < 9; ++j) w[j] = by_square[ceiling(squared_distance(x[j], {0, 0}))];
  for (int i = 0; i < 9; ++i) {
    residual[i] = Surd::root(squared_distance(x[i], {0, 0})) * -9_q;  // The Laplacian of r^3 is 9r.
    for (int j = 0; j < 9; ++j) {
      const Rational s = squared_distance(x[i], x[j]);
      residual[i] = residual[i] + w[j] * Surd::root(s) * s;
    }
  }
  const RationalMatrix p = monomial_matrix(x, 2);
  const RationalMatrix weights(9, 4, [&](int i, int k) { return w[i].parts[k]; });
  const RationalMatrix laplacians(
      6, 4, [](int i, int k) { return k == 0 && (i == 3 || i == 5) ? 2 : 0; });
  check.that(p.transposed() * weights == laplacians, "the weights are exact for quadratics");
  const RationalMatrix joined(
      9, 10, [&](int i, int k) { return k < 6 ? p(i, k) : residual[i].parts[k - 6]; });
  check.that(rank(p) == 6 && rank(joined) == 6,
             "A w - L phi is a quadratic on the nodes, exactly in Q(sqrt 2, sqrt 5)");
}

/// The sum of these partial derivatives at a point.
struct HermiteFunctional {
  ExactPoint x;
  std::vector<MultiIndex> derivatives;
};

/// `[lambda_i^x lambda_j^y Phi(x - y)]`, bordered by the constants. Both triangles are computed.
BallMatrix hermite_system(const BallKernel& kernel, const std::vector<HermiteFunctional>& f) {
  const BallMatrix a(std::ssize(f), std::ssize(f), [&](int i, int j) {
    Ball entry;
    for (const MultiIndex& alpha : f[i].derivatives) {
      for (const MultiIndex& beta : f[j].derivatives) {
        ExactPoint difference = f[i].x;
        MultiIndex order = alpha;
        int sign = 1;
        for (std::size_t axis = 0; axis < order.size(); ++axis) {
          difference[axis] -= f[j].x[axis];
          order[axis] += beta[axis];
          if (beta[axis] % 2 == 1) sign = -sign;
        }
        entry += sign * partial_derivative(kernel, difference, order);
      }
    }
    return entry;
  });
  return bordered(a, BallMatrix(std::ssize(f), 1, [&](int i, int) {
                    return std::ranges::count(f[i].derivatives, MultiIndex(f[i].x.size()));
                  }));
}

/// Dirichlet, Neumann, Robin and Laplace rows, three of each.
std::vector<HermiteFunctional> mixed_functionals() {
  const std::vector<std::vector<MultiIndex>> kinds{
      {{0, 0}}, {{1, 0}}, {{0, 0}, {0, 1}}, {{2, 0}, {0, 2}}};
  std::vector<HermiteFunctional> functionals;
  for (const ExactPoint& x : scattered_nodes(12, 2, 4)) {
    functionals.push_back({x, kinds[functionals.size() % 4]});
  }
  return functionals;
}

void add_hermite(Claims& claims) {
  claims.cite("RadialBasisFunctions.jl, theory page; Hunt 2005, section 2.8");
  for (const std::string spec : {"gaussian", "multiquadric"}) {
    claims.sweep("A Hermite system is symmetric")
        .verifies("hermite.symmetry." + spec,
                  "The Hermite system of the " + spec +
                      " is symmetric; here for 12 Dirichlet, Neumann, Robin and Laplace rows",
                  [spec](Check& check) {
                    const BallMatrix m = hermite_system(BallKernel(spec), mixed_functionals());
                    for (int i = 0; i < m.rows(); ++i) {
                      for (int j = 0; j < i; ++j) check.agree(m(i, j), m(j, i), "M_ij and M_ji");
                    }
                  });
    claims.sweep("With constants, a Hermite system has one negative eigenvalue")
        .proves("hermite.inertia." + spec,
                "With constants, that system has 12 positive eigenvalues and 1 negative one",
                [spec](Check& check) {
                  const BallMatrix m = hermite_system(BallKernel(spec), mixed_functionals());
                  check.less(eigenvalue(m, 0), 0, "the least eigenvalue");
                  check.less(0, eigenvalue(m, 1), "the next");
                });
  }
  claims.refutes(
      "hermite.definite.printed", "A Hermite system with polynomials is positive definite",
      [](Check& check) {
        const BallMatrix m = hermite_system(BallKernel("gaussian"), {{{0}, {{0}}}, {{1}, {{1}}}});
        check.less(0, eigenvalue(m, 0),
                   "least eigenvalue for the Gaussian, a value at 0 and a slope at 1");
        check.witness(eigenvalue(m, 0) * eigenvalue(m, 1) * eigenvalue(m, 2), "-2.000000",
                      "the determinant");
      });
  claims.corrects("hermite.solvable", "The Hermite system is regular for any boundary condition",
                  "The functionals must determine the polynomials; here values at (0,1) and (0,2), "
                  "with d/dx in place of d/dy at the origin",
                  kVerified, [](Check& check, Form form) {
                    const int x = form == kPrinted ? 0 : 1;
                    check.equal(rank({{1, 0, 1}, {1, 0, 2}, {0, x, 1 - x}}), 3,
                                "the rank of the functionals on 1, x, y");
                  });
}

void add_thin_plate_laplacian(Claims& claims) {
  claims.cite("Hunt 2005, section 2.8");
  claims.verifies(
      "hermite.thin-plate",
      "In the plane the Laplacian of r^2 log r is 4 log r + 4, and so unbounded on the "
      "diagonal; here at r = 0.5, 5e-4 and 5e-9",
      [](Check& check) {
        const BallKernel kernel("thin-plate");
        for (const Rational& t : {0.1_q, 1e-4_q, 1e-9_q}) {
          const ExactPoint x{3 * t, 4 * t};
          check.agree(partial_derivative(kernel, x, {2, 0}) + partial_derivative(kernel, x, {0, 2}),
                      4 * log(Ball(5 * t)) + 4, "the Laplacian");
        }
      });
}

/// The weights for `d/dx` at 0 from `r^3` with linears, on -1, 0, 1, 2. `sign` is that of the
/// kernel's derivatives on the right-hand side.
std::vector<Rational> cubic_slope_weights(int sign) {
  const ExactNodes x{{-1}, {0}, {1}, {2}};
  const RationalMatrix a(4, 4, [](int i, int j) { return raised(std::abs(i - j), 3); });
  const RationalMatrix right(6, 1, [&](int i, int) {
    return i < 4 ? sign * -3 * x[i][0] * abs(x[i][0]) : Rational(i - 4);
  });
  std::vector<Rational> w = solve(bordered(a, monomial_matrix(x, 1)), right).value().entries();
  w.resize(4);
  return w;
}

}  // namespace

Claims stencil_claims() {
  Claims claims;
  claims.cite("Derived for Radialis");
  claims.proves(
      "stencil.closed-form",
      "For r^3 with quadratics on a 3 by 3 unit grid, the Laplacian's weights are 4a - 4, "
      "1 - 2a and a, with a = -(356 + 213 sqrt 2 + 40 sqrt 5 + 275 sqrt 10) / 1312",
      check_closed_form);
  claims.cite("RadialBasisFunctions.jl, theory page");
  claims.pitfall().corrects(
      "stencil.derivative-side", "L may act on the nodes in the right-hand side of RBF-FD",
      "It acts on the centre: on -1, 0, 1, 2 the weights of r^3 for d/dx at 0 give the slope of "
      "the natural cubic spline",
      kVerified, [](Check& check, Form form) {
        // From the spline's moments: 4 M_0 + M_1 = 6 d_0 and M_0 + 4 M_1 = 6 d_1.
        const RationalMatrix moments =
            solve(RationalMatrix{{4, 1}, {1, 4}}, RationalMatrix{{6, -12, 6, 0}, {0, 6, -12, 6}})
                .value();
        const std::array chord{0, -1, 1, 0};
        const std::vector<Rational> w = cubic_slope_weights(form == kPrinted ? -1 : 1);
        for (int i = 0; i < 4; ++i) {
          check.equal(w[i], chord[i] - moments(0, i) / 3 - moments(1, i) / 6,
                      fmt::format("w_{}", i - 1));
        }
      });
  add_hermite(claims);
  add_thin_plate_laplacian(claims);
  return claims;
}

}  // namespace radialis::certify::proofs
