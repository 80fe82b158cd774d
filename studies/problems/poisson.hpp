#pragma once

#include <string>

#include "radialis/numeric/error.hpp"
#include "radialis/pde/boundary_value_problem.hpp"

namespace radialis {

/// `u = sin(3x + 1) sin(4y + 2)`, times `sin(2z + 3)` in space, or its derivative along an axis.
template <Real T>
T poisson_wave(const Point<T>& x, int derivative_axis = -1) {
  constexpr std::array kWaveNumbers{3, 4, 2};
  T value = 1;
  for (int axis = 0; axis < x.size(); ++axis) {
    const T phase = kWaveNumbers[axis] * x[axis] + (axis + 1);
    value *= axis == derivative_axis ? T(kWaveNumbers[axis] * cos(phase)) : T(sin(phase));
  }
  return value;
}

/// A problem whose solution is `poisson_wave`.
template <Real T>
struct PoissonProblem {
  Domain<T> domain;
  BoundaryValueProblem<T> equations;
};

template <Real T>
PoissonProblem<T> poisson_problem(const std::string& name) {
  using Op = DifferentialOperator<T>;
  using X = const Point<T>&;
  const auto u = [](X x) { return poisson_wave(x); };
  const auto flux = [](X x, X n) -> T {
    return poisson_wave(x, 0) * n[0] + poisson_wave(x, 1) * n[1];
  };
  const auto fixed = dirichlet<T>(u);
  const auto cooled = robin<T>(2, 1, [=](X x, X n) -> T { return 2 * u(x) + flux(x, n); });
  const Coefficient<T> source = [=](X x) -> T { return (x.size() == 2 ? 25 : 29) * u(x); };
  if (name == "mixed") {
    return {Domain<T>::box(Box<T>::cube(2)),
            {-Op::laplacian(2),
             source,
             {{"left", fixed}, {"bottom", fixed}, {"top", neumann<T>(flux)}, {"right", cooled}}}};
  }
  const Point<T> middle = Point<T>::Constant(2, T(1) / 2);
  if (name == "hole") {
    return {Domain<T>::box(Box<T>::cube(2), {"wall"}) - Domain<T>::ball(middle, T(1) / 5, "hole"),
            {-Op::laplacian(2), source, {{"wall", fixed}, {"hole", neumann<T>(flux)}}}};
  }
  if (name == "variable") {
    // -div(a grad u) + u, with a = 1 + x^2 + y^2.
    const Coefficient<T> a = [](X x) -> T { return 1 + x.squaredNorm(); };
    const Coefficient<T> ax = [](X x) -> T { return 2 * x[0]; };
    const Coefficient<T> ay = [](X x) -> T { return 2 * x[1]; };
    return {Domain<T>::polygon({{0, 0}, {1, 0}, {0, 1}}) + Domain<T>::ball(middle, T(2) / 5, "arc"),
            {Op::identity() - (a * Op::laplacian(2) + ax * Op::along(0) + ay * Op::along(1)),
             [=](X x) -> T { return (25 * a(x) + 1) * u(x) - 2 * flux(x, x); },
             {{"edge", fixed}, {"arc", cooled}}}};
  }
  require(name == "ball", "there is no problem '{}': choose from mixed, hole, variable, ball",
          name);
  return {Domain<T>::ball(Point<T>::Zero(3), T(1) / 2),
          {-Op::laplacian(3), source, {{"sphere", fixed}}}};
}

/// The largest nodal error, over the largest value.
template <Real T>
T poisson_error(const DomainNodes<T>& nodes, const Vector<T>& u) {
  const Vector<T> exact = sample([](const Point<T>& x) { return poisson_wave(x); }, nodes.points());
  return max_norm(u - exact) / max_norm(exact);
}

}  // namespace radialis
