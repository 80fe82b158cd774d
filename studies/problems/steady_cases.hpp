#pragma once

#include "radialis/pde/boundary_value_problem.hpp"
#include "radialis/pde/elasticity.hpp"
#include "radialis/pde/nonlinear_problem.hpp"

namespace radialis {

/// A steady problem whose solution is known.
template <Real T>
struct SteadyCase {
  /// The largest at a node.
  [[nodiscard]] T error(const Vector<T>& u, const DomainNodes<T>& nodes) const {
    return max_norm(u - sample(exact, nodes.points()));
  }

  Domain<T> domain;
  BoundaryValueProblem<T> problem;
  Function<T> exact;
};

/// `op` of `sin(2x + 0.3) cos(3y - 0.2) exp(z)`, or of as many factors as `x` has coordinates.
template <Real T>
T ripple(const Point<T>& x,
         const DifferentialOperator<T>& op = DifferentialOperator<T>::identity()) {
  T sum = 0;
  for (auto [alpha, term] : op.terms()) {
    alpha.resize(3);
    term *= (1 << alpha[0]) * sin(2 * x[0] + T(3) / 10 + alpha[0] * pi<T>() / 2);
    if (x.size() > 1) {
      term *= integer_power(T(3), alpha[1]) * cos(3 * x[1] - T(1) / 5 + alpha[1] * pi<T>() / 2);
    }
    if (x.size() > 2) term *= exp(x[2]);
    sum += term;
  }
  return sum;
}

/// `op u = f` with the solution `ripple`: its values on the boundary `fixed`, its flux on `free`.
template <Real T>
SteadyCase<T> ripple_case(Domain<T> domain, const DifferentialOperator<T>& op,
                          bool has_free = true) {
  using Place = const Point<T>&;
  const Function<T> exact = [](Place x) { return ripple(x); };
  BoundaryValueProblem<T> problem{
      op, [op](Place x) { return ripple(x, op); }, {{"fixed", dirichlet<T>(exact)}}};
  if (has_free) {
    problem.boundary["free"] = neumann<T>(
        [](Place x, Place n) { return ripple(x, DifferentialOperator<T>::directional(n)); });
  }
  return {std::move(domain), std::move(problem), exact};
}

/// The unit cube, with the label `fixed` on its left face and `free` on the others.
template <Real T>
Domain<T> held_cube(int dimension) {
  std::vector<std::string> labels(2 * dimension, "free");
  labels[0] = "fixed";
  return Domain<T>::box(Box<T>::cube(dimension), labels);
}

/// That less a ball about its far corner.
template <Real T>
Domain<T> bitten_cube(int dimension) {
  return held_cube<T>(dimension) - Domain<T>::ball(Point<T>::Ones(dimension), T(3) / 5, "free");
}

template <Real T>
SteadyCase<T> dirichlet_case(Domain<T> domain, VariableOperator<T> op, const Function<T>& exact) {
  return {std::move(domain), {std::move(op), 0, {{"all", dirichlet<T>(exact)}}}, exact};
}

template <Real T>
Domain<T> unit_cube(int dimension) {
  return Domain<T>::box(Box<T>::cube(dimension), {"all"});
}

/// A product of cosines, of mean 0, with no flux through the unit cube.
template <Real T>
SteadyCase<T> pure_neumann_case(int dimension) {
  const Function<T> exact = [](const Point<T>& x) {
    T product = 1;
    for (const T& coordinate : x) product *= cos(pi<T>() * coordinate);
    return product;
  };
  return {unit_cube<T>(dimension),
          {-DifferentialOperator<T>::laplacian(dimension),
           [=](const Point<T>& x) -> T { return dimension * square(pi<T>()) * exact(x); },
           {{"all", neumann<T>(0)}}},
          exact};
}

/// `u_x = eps Laplacian u`, with a layer at `x = 1`.
template <Real T>
SteadyCase<T> boundary_layer(int dimension, const T& eps) {
  using Operator = DifferentialOperator<T>;
  return dirichlet_case<T>(unit_cube<T>(dimension),
                           Operator::along(0) - eps * Operator::laplacian(dimension),
                           [eps](const Point<T>& x) -> T {
                             return (exp((x[0] - 1) / eps) - exp(-1 / eps)) / (1 - exp(-1 / eps));
                           });
}

/// A rotation of the unit disc, across whose streamlines only the diffusivity `eps` acts.
template <Real T>
SteadyCase<T> recirculation(const T& eps) {
  using Operator = DifferentialOperator<T>;
  using Place = const Point<T>&;
  const Coefficient<T> ax = [](Place x) -> T { return -x[1]; };
  const Coefficient<T> ay = [](Place x) -> T { return x[0]; };
  SteadyCase<T> c = dirichlet_case<T>(
      Domain<T>::ball(Point<T>::Zero(2), 1, "all"),
      ax * Operator::along(0) + ay * Operator::along(1) - eps * Operator::laplacian(2),
      [](Place x) -> T { return cos(pi<T>() * x.squaredNorm() / 2); });
  c.problem.source = [eps](Place x) -> T {
    const T s = pi<T>() * x.squaredNorm() / 2;
    return 2 * pi<T>() * eps * (sin(s) + s * cos(s));
  };
  return c;
}

/// A plane wave of wavenumber `k` in the unit square.
template <Real T>
SteadyCase<T> helmholtz_wave(const T& k) {
  using Operator = DifferentialOperator<T>;
  return dirichlet_case<T>(
      unit_cube<T>(2), Operator::laplacian(2) + square(k) * Operator::identity(),
      [k](const Point<T>& x) -> T { return cos(k * (3 * x[0] + 4 * x[1]) / 5); });
}

/// The harmonic function `r^(2/3) sin(2 theta / 3)` about a re-entrant corner.
template <Real T>
SteadyCase<T> l_shape() {
  return dirichlet_case<T>(
      Domain<T>::polygon({{0, 0}, {1, 0}, {1, 1}, {-1, 1}, {-1, -1}, {0, -1}}, {"all"}),
      DifferentialOperator<T>::laplacian(2), [](const Point<T>& x) -> T {
        const T angle = 3 * pi<T>() / 4 + atan2(-x[0] - x[1], x[1] - x[0]);
        return cbrt(x.squaredNorm()) * sin(2 * angle / 3);
      });
}

/// `Laplacian u + strength exp(u) = 0`, with `u = 0` on the boundary `all`.
template <Real T>
NonlinearProblem<T> bratu(int dimension, const T& strength) {
  using Operator = DifferentialOperator<T>;
  return {{Operator::identity(), Operator::laplacian(dimension)},
          [strength](const Point<T>& /*x*/, const Vector<T>& d) -> T {
            return d[1] + strength * exp(d[0]);
          },
          {{"all", dirichlet<T>(0)}}};
}

/// `(1 + u^2) Laplacian u - u^3 = f` on a `held_cube`, with the solution `ripple`. The free faces
/// radiate: `du/dn + u^3 = g`.
template <Real T>
NonlinearProblem<T> radiating_ripple(int dimension) {
  using Operator = DifferentialOperator<T>;
  using Place = const Point<T>&;
  const Operator laplacian = Operator::laplacian(dimension);
  const auto left = [](const T& u, const T& curvature) -> T {
    return (1 + u * u) * curvature - u * u * u;
  };
  const auto radiation = [](Place x, const T& u, const T& slope) -> T {
    Index axis = 0;
    const Point<T> offset = x.array() - T(1) / 2;
    offset.cwiseAbs().maxCoeff(&axis);
    const T exact_slope = (offset[axis] > 0 ? 1 : -1) * ripple(x, Operator::along(axis));
    return slope + u * u * u - exact_slope - integer_power(ripple(x), 3);
  };
  return {{Operator::identity(), laplacian},
          [=](Place x, const Vector<T>& d) -> T {
            return left(d[0], d[1]) - left(ripple(x), ripple(x, laplacian));
          },
          {{"fixed", dirichlet<T>([](Place x) { return ripple(x); })}, {"free", radiation}}};
}

/// The derivative along the `axes` of `phi = exp(sqrt(d - 1) x) cos(y) cos(z) ...`, which is
/// harmonic, so that its gradient is an elastic displacement with the stress `2 mu grad grad phi`.
template <Real T>
T harmonic_potential(const Point<T>& x, std::initializer_list<int> axes) {
  const T rate = sqrt(T(x.size() - 1));
  T value = exp(rate * x[0]) * integer_power(rate, static_cast<int>(std::ranges::count(axes, 0)));
  for (int axis = 1; axis < x.size(); ++axis) {
    value *= cos(x[axis] + static_cast<int>(std::ranges::count(axes, axis)) * pi<T>() / 2);
  }
  return value;
}

template <Real T>
Vector<T> potential_displacement(const Point<T>& x) {
  Vector<T> u(x.size());
  for (int a = 0; a < x.size(); ++a) u[a] = harmonic_potential(x, {a});
  return u;
}

/// Held on `fixed` and loaded on `free`, so that its solution is `potential_displacement`.
template <Real T>
ElasticityProblem<T> potential_elasticity() {
  const auto material = Material<T>::solid(1000, T(3) / 10);
  const auto traction = [mu = material.mu](const Point<T>& x, const Point<T>& n) -> Vector<T> {
    Vector<T> t = Vector<T>::Zero(x.size());
    for (int a = 0; a < x.size(); ++a) {
      for (int b = 0; b < x.size(); ++b) t[a] += 2 * mu * harmonic_potential(x, {a, b}) * n[b];
    }
    return t;
  };
  return {.material = material,
          .boundary = {{"fixed", ElasticCondition<T>::displacement(potential_displacement<T>)},
                       {"free", ElasticCondition<T>::traction(traction)}}};
}

}  // namespace radialis
