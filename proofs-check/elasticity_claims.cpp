#include "fields.hpp"

namespace radialis::certify::proofs {
namespace {

/// A displacement, and the Lame constants of its material.
struct ElasticField {
  std::vector<Field> u;
  Rational lambda;
  Rational mu;

  static ElasticField plane_stress(std::vector<Field> u, const Rational& young) {
    return {std::move(u), young * 0.3_q / 0.91_q, young / 2.6_q};
  }

  [[nodiscard]] int dimension() const { return static_cast<int>(u.size()); }

  [[nodiscard]] Ball traction(const ExactPoint& x, const ExactPoint& normal, int i) const {
    Ball sum;
    for (int j = 0; j < dimension(); ++j) {
      sum += lambda * slope(u[j], x, j) * normal[i] +
             mu * (slope(u[i], x, j) + slope(u[j], x, i)) * normal[j];
    }
    return sum;
  }

  /// Navier's equation `mu Laplacian u + (lambda + mu) grad div u = 0`.
  void check_equilibrium(Check& check, const ExactPoint& x) const {
    for (int i = 0; i < dimension(); ++i) {
      Ball grad_div = 2 * u[i](jets_along(x, i))[2];
      for (int j = 0; j < dimension(); ++j) {
        if (j == i) continue;
        Jets diagonal = jets_along(x, i);
        diagonal[j] = Jet::variable(x[j], 3);
        grad_div += u[j](diagonal)[2] - u[j](jets_along(x, i))[2] - u[j](jets_along(x, j))[2];
      }
      check.agree(mu * laplacian(u[i], x, dimension()), -(lambda + mu) * grad_div, "equilibrium");
    }
  }

  void check_pressure(Check& check, const ExactPoint& x, const ExactPoint& normal, int p) const {
    check_equilibrium(check, x);
    for (int i = 0; i < dimension(); ++i) {
      check.agree(traction(x, normal, i), -p * normal[i], "the traction");
    }
  }
};

void check_cantilever(Check& check) {
  const Field along = [](const Jets& p) {
    return p[1] * ((288 - 3 * p[0]) * p[0] + 2.3_q * (square(p[1]) - 36)) / 6;
  };
  const Field across = [](const Jets& p) {
    return -(0.9_q * square(p[1]) * (48 - p[0]) + 198 * p[0] + (144 - p[0]) * square(p[0])) / 6;
  };
  const ElasticField beam = ElasticField::plane_stress({along, across}, 1);
  for (const int x : {0, 17, 48}) {
    beam.check_equilibrium(check, {x, 1});
    for (const int side : {-1, 1}) beam.check_pressure(check, {x, 6 * side}, {0, side}, 0);
  }
}

void check_kirsch(Check& check) {
  const Rational kappa = 2.7_q / 1.3_q;
  const auto component = [=](int axis) -> Field {
    return [=](const Jets& p) {
      const Jet r = sqrt(square(p[0]) + square(p[1]));
      const Jet t = atan(p[1] / p[0]);
      const Jet third = 2 / r - 2 / (r * r * r);
      if (axis == 0) return ((kappa + 1) * (r + 2 / r) * cos(t) + third * cos(3 * t)) / 8;
      return (((kappa - 3) * r + 2 * (1 - kappa) / r) * sin(t) + third * sin(3 * t)) / 8;
    };
  };
  const ElasticField plate = ElasticField::plane_stress({component(0), component(1)}, 2.6_q);
  for (const ExactPoint& x : ExactNodes{{0.6_q, 0.8_q}, {0.96_q, 0.28_q}}) {
    plate.check_pressure(check, x, x, 0);
    plate.check_equilibrium(check, {x[0] + 1, x[1] + 2});
  }
  check.agree(plate.traction({1e30_q, 1}, {1, 0}, 0), 1, "the tension far away");
}

void check_cavity(Check& check) {
  ElasticField block{{}, 1.5_q, 1};
  for (int axis = 0; axis < 3; ++axis) {
    block.u.emplace_back([axis](const Jets& p) {
      return p[axis] * pow(square(p[0]) + square(p[1]) + square(p[2]), -1.5_q) / 4;
    });
  }
  const ExactPoint x{2_q / 7, 3_q / 7, 6_q / 7};
  block.check_pressure(check, x, x, 1);
  block.check_equilibrium(check, {1, 0.5_q, 2});
}

}  // namespace

void add_elasticity(Claims& claims) {
  claims.cite("Classical solutions of linear elasticity");
  claims.verifies(
      "solution.cantilever",
      "Timoshenko's beam is in equilibrium, and free on its long sides; here at x = 0, 17 and 48, "
      "with y = 1 inside and y = -6 and 6 on the sides",
      check_cantilever);
  claims.verifies(
      "solution.kirsch",
      "Kirsch's plate is in equilibrium, free on its hole, and under unit tension; here at "
      "(0.6, 0.8) and (0.96, 0.28) on the hole, (1.6, 2.8) and (1.96, 2.28) inside, and (1e30, 1)",
      check_kirsch);
  claims.verifies("solution.cavity",
                  "Lame's cavity is in equilibrium, and bears unit pressure on its wall; here at "
                  "(2, 3, 6) / 7 on the "
                  "wall, and (1, 0.5, 2) inside",
                  check_cavity);
}

}  // namespace radialis::certify::proofs
