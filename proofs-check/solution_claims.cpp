#include <fmt/ranges.h>

#include "fields.hpp"

namespace radialis::certify::proofs {
namespace {

std::string listed(const ExactNodes& points) {
  std::vector<std::string> texts;
  for (const ExactPoint& x : points) {
    std::vector<std::string> coordinates(x.size());
    std::ranges::transform(x, coordinates.begin(), rational_text);
    texts.push_back(fmt::format("({})", fmt::join(coordinates, ", ")));
  }
  return fmt::format("{}", fmt::join(texts, ", "));
}

/// Asserts `u_t + a . grad u = eps Laplacian u` at the points.
void check_transport(Check& check, const Field& u, const std::vector<Field>& a, const Rational& eps,
                     const ExactNodes& points) {
  const int d = static_cast<int>(a.size());
  for (const ExactPoint& x : points) {
    Ball change = slope(u, x, d);
    check.given(change.nonzero(), "u_t does not vanish there");
    for (int axis = 0; axis < d; ++axis) change += value(a[axis], x) * slope(u, x, axis);
    check.agree(change, eps * laplacian(u, x, d),
                fmt::format("the equation at {} points", points.size()));
  }
}

/// `u_0`, turned about `(1/2, 1/2)` at the angular speed `omega`.
Field turned(const Field& initial, const Field& omega) {
  return [=](const Jets& p) {
    const Jet angle = omega(p) * p[2];
    const Jet x = p[0] - 0.5_q;
    const Jet y = p[1] - 0.5_q;
    return initial(
        {0.5_q + x * cos(angle) + y * sin(angle), 0.5_q - x * sin(angle) + y * cos(angle)});
  };
}

Jet vortex_radius(const Jets& p) {
  return 8 * sqrt(square(p[0] - 0.5_q) + square(p[1] - 0.5_q));
}

Jet vortex_speed(const Jets& p) {
  const Jet r = vortex_radius(p);
  return 160 * sinh(r) / (7 * r * cosh(r) * square(cosh(r)));
}

std::vector<Field> vortex_field(Form form) {
  if (form == kCorrected) {
    return {[](const Jets& p) { return vortex_speed(p) * (0.5_q - p[1]); },
            [](const Jets& p) { return vortex_speed(p) * (p[0] - 0.5_q); }};
  }
  const auto factor = [](const Jets& p) {
    return vortex_speed(p) * square(7 * vortex_radius(p) / 160);
  };
  return {[=](const Jets& p) { return factor(p) / (0.5_q - p[1]); },
          [=](const Jets& p) { return -factor(p) / (0.5_q - p[0]); }};
}

void add_rotations(Claims& claims) {
  claims.cite("Hunt 2005, section 4.1");
  claims.verifies(
      "solution.rotating-cone",
      "The turned cone solves the equation for a = -2 pi (2y - 1, 1 - 2x), with period 1/2; "
      "here at (x, y, t) = (0.3, 0.55, 0), (0.55, 0.3, 0.125) and (0.7, 0.45, 0.26), and the "
      "period "
      "at (0.3, 0.55)",
      [](Check& check) {
        const Field cone = [](const Jets& p) {
          const Jet r = sqrt(square(2 * p[0] - 0.5_q) + square(2 * p[1] - 1));
          return square(cos(2 * Ball::pi() * r));
        };
        const Field u = turned(cone, [](const Jets&) { return 4 * Ball::pi(); });
        // Each of these points lies under the cone at its time.
        check_transport(check, u,
                        {[](const Jets& p) { return -2 * Ball::pi() * (2 * p[1] - 1); },
                         [](const Jets& p) { return -2 * Ball::pi() * (1 - 2 * p[0]); }},
                        0, {{0.3_q, 0.55_q, 0}, {0.55_q, 0.3_q, 0.125_q}, {0.7_q, 0.45_q, 0.26_q}});
        check.agree(value(u, {0.3_q, 0.55_q, 0.5_q}), value(cone, {0.3_q, 0.55_q}),
                    "the value after one period");
      });
  claims.cite("Hunt 2005, section 4.3");
  claims.corrects(
      "solution.vortex-field", "The printed vortex field is free of divergence",
      "Doswell's vortex is; here at (0.6, 0.8)", kVerified, [](Check& check, Form form) {
        const std::vector<Field> a = vortex_field(form);
        const ExactPoint x{0.6_q, 0.8_q};
        const Ball divergence = slope(a[0], x, 0) + slope(a[1], x, 1);
        check.agree(divergence, 0, "the divergence at (0.6, 0.8)");
        if (form == kCorrected) return;
        check.witness(divergence, "-0.287", "value");
        check.witness(value(a[0], {0.75_q, 0.500001_q}), "-5.96e3", "a_1(0.75, 0.500001)");
      });
  claims.verifies(
      "solution.vortex",
      "In Doswell's vortex each circle turns rigidly, which solves the equation; "
      "here for a Gaussian bump at (x, y, t) = (0.6, 0.8, 2.5), (0.7, 0.7, 0.1) and (0.4, 0.8, 5)",
      [](Check& check) {
        const Field bump = [](const Jets& p) {
          return 10 * exp(-128 * (square(p[0] - 0.75_q) + square(p[1] - 0.75_q)));
        };
        const Field u = turned(bump, vortex_speed);
        check_transport(check, u, vortex_field(kCorrected), 0,
                        {{0.6_q, 0.8_q, 2.5_q}, {0.7_q, 0.7_q, 0.1_q}, {0.4_q, 0.8_q, 5}});
        check.witness(value(u, {0.6_q, 0.8_q, 2.5_q}), "7.34313459586", "u(0.6, 0.8, 2.5)");
      });
}

void add_diffusion(Claims& claims) {
  claims.cite("Hunt 2005, section 5.5.1");
  claims.verifies(
      "solution.shear-flow",
      "The point source in a shear flow solves the equation; here at (x, y, t) = "
      "(8500, 100, 2400), (10000, -300, 6000) and (12500, 400, 9600)",
      [](Check& check) {
        const Field u = [](const Jets& p) {
          const Jet& t = p[2];
          const Jet spread = 1 + square(5e-4_q * t) / 12;
          const Jet x = p[0] - 7200 - t / 2 - 5e-4_q * p[1] * t / 2;
          return 2400 * sqrt(1.12_q / spread) / t *
                 exp(-(square(x) / spread + square(p[1])) / (40 * t));
        };
        check_transport(
            check, u,
            {[](const Jets& p) { return 0.5_q + 5e-4_q * p[1]; }, [](const Jets&) { return 0; }},
            10, {{8500, 100, 2400}, {10000, -300, 6000}, {12500, 400, 9600}});
      });
  claims.cite("Derived for Radialis");
  claims.proves("solution.burgers-wave",
                "1 / (1 + exp((x + y - t) / (2 eps))) solves u_t + u (u_x + u_y) = eps Laplacian u",
                [](Check& check) {
                  // In z = (x + y - t) / (2 eps), u_z = u^2 - u, and eps cancels.
                  const Polynomial u{0, 1};
                  const Polynomial u_z = u * u - u;
                  check.that(u * u_z * 2 - u_z == u_z.derivative() * u_z,
                             "2 u u_z - u_z = u_zz, as polynomials in u");
                });
  const ExactNodes wave_points = scattered_nodes(5, 3, 6);
  const ExactNodes poisson_points = scattered_nodes(5, 3, 7);
  claims.verifies(
      "solution.plane-wave",
      "exp(-eps |k|^2 t) sin(k . (x - a t) + 1) solves the advection-diffusion equation; "
      "here for k = (2, 1), a = (1/2, 1/2) and eps = 0.01, at (x, y, t) = " +
          listed(wave_points),
      [wave_points](Check& check) {
        const Field u = [](const Jets& p) {
          return exp(-0.05_q * p[2]) * sin(2 * p[0] + p[1] - 1.5_q * p[2] + 1);
        };
        const Field half = [](const Jets&) { return 0.5_q; };
        check_transport(check, u, {half, half}, 0.01_q, wave_points);
      });
  claims.verifies("solution.poisson",
                  "-Laplacian u is 25 u for sin(3x + 1) sin(4y + 2), and 29 u for that times "
                  "sin(2z + 3); here at " +
                      listed(poisson_points),
                  [poisson_points](Check& check) {
                    const Field u = [](const Jets& p) {
                      return sin(3 * p[0] + 1) * sin(4 * p[1] + 2) * sin(2 * p[2] + 3);
                    };
                    for (const ExactPoint& x : poisson_points) {
                      check.agree(-laplacian(u, x, 2), 25 * value(u, x), "in the plane");
                      check.agree(-laplacian(u, x, 3), 29 * value(u, x), "in space");
                    }
                  });
}

}  // namespace

Claims solution_claims() {
  Claims claims;
  add_rotations(claims);
  add_diffusion(claims);
  add_elasticity(claims);
  return claims;
}

}  // namespace radialis::certify::proofs
