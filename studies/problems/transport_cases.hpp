#pragma once

#include "radialis/numeric/decimal.hpp"
#include "radialis/pde/method_of_lines.hpp"

namespace radialis {

/// A transport problem from `t = 0`, whose solution is known at its end.
template <Real T>
struct TransportCase {
  /// `exact` must hold at both ends.
  TransportCase(TransportProblem<T> equation, ScalarField<T> solution, T end)
      : problem(std::move(equation)), exact(std::move(solution)), end_time(std::move(end)) {
    problem.initial = [u = exact](const Point<T>& x) { return u(x, 0); };
  }

  /// The largest at a node.
  [[nodiscard]] T error(const Vector<T>& u, const DomainNodes<T>& nodes) const {
    return max_norm(u -
                    sample([&](const Point<T>& x) { return exact(x, end_time); }, nodes.points()));
  }

  TransportProblem<T> problem;
  ScalarField<T> exact;
  T end_time;
};

template <Real T>
Flow<T> uniform_flow(const Point<T>& a) {
  return {.velocity = [a](const Point<T>& /*x*/, const T& /*t*/) { return a; }, .steady = true};
}

/// `exp(-sharpness |x - c|^2)`, where `c` circles the origin of `[-1, 1]^2` once per unit of time.
template <Real T>
TransportCase<T> turning_bump(const T& turns, const T& sharpness = 60) {
  const auto exact = [sharpness](const Point<T>& x, const T& t) -> T {
    const T angle = 2 * pi<T>() * t;
    return exp(-sharpness *
               (square<T>(x[0] - 2 * cos(angle) / 5) + square<T>(x[1] - 2 * sin(angle) / 5)));
  };
  Flow<T> flow = rotation<T>(Point<T>::Zero(2), 2 * pi<T>());
  flow.departure = nullptr;
  return {{.domain = Domain<T>::box(Box<T>::cube(2, -1, 1), {"sides"}),
           .flow = flow,
           .boundary = {{"sides", inflow<T>(0)}}},
          exact,
          turns};
}

/// LeVeque's (1996) swirl stretches a hump in the unit square, and then reverses.
template <Real T>
TransportCase<T> swirled_hump() {
  const auto velocity = [](const Point<T>& x, const T& t) -> Point<T> {
    const T g = cos(2 * pi<T>() * t / 3);
    const T sx = sin(pi<T>() * x[0]);
    const T sy = sin(pi<T>() * x[1]);
    const T common = 2 * g * sx * sy;
    return point<T>({common * sx * cos(pi<T>() * x[1]), -common * sy * cos(pi<T>() * x[0])});
  };
  const auto hump = [](const Point<T>& x, const T& /*t*/) -> T {
    return exp(-100 * (square<T>(x[0] - T(7) / 20) + square<T>(x[1] - T(1) / 2)));
  };
  return {{.domain = Domain<T>::box(Box<T>::cube(2)), .flow = {velocity}}, hump, T(3) / 2};
}

/// A product of waves in the periodic unit cube, carried by the velocity `(1, 2, ...)`.
template <Real T>
TransportCase<T> periodic_wave(int dimension, const T& end_time) {
  std::vector<int> axes(dimension);
  Point<T> a(dimension);
  for (int axis = 0; axis < dimension; ++axis) a[axes[axis] = axis] = axis + 1;
  const auto exact = [a](const Point<T>& x, const T& t) {
    T value = sin(2 * pi<T>() * (x[0] - t));
    for (Index axis = 1; axis < a.size(); ++axis)
      value *= cos(2 * pi<T>() * (x[axis] - a[axis] * t));
    return value;
  };
  return {
      {.domain = Domain<T>::box(Box<T>::cube(dimension)).periodic(axes), .flow = uniform_flow(a)},
      exact,
      end_time};
}

/// The lowest mode of the unit disc with a closed wall, turning and decaying.
template <Real T>
TransportCase<T> turning_mode(const T& end_time) {
  const T eps = T(1) / 100;
  const T k = parse_real<T>("1.8411837813406593026");  // The first zero of the slope of J_1.
  const auto exact = [=](const Point<T>& x, const T& t) -> T {
    // J_1(k r) / r by its series.
    const T z = -k * k * x.squaredNorm() / 4;
    T term = k / 2;
    T sum = 0;
    for (int m = 1; abs(term) > epsilon<T>() / 10; ++m) {
      sum += term;
      term *= z / (m * (m + 1));
    }
    return exp(-eps * k * k * t) * sum * (x[0] * cos(t) + x[1] * sin(t));
  };
  return {{.domain = Domain<T>::ball(Point<T>::Zero(2), 1, "wall"),
           .flow = rotation<T>(Point<T>::Zero(2), 1),
           .diffusivity = eps,
           .boundary = {{"wall", neumann<T>(0)}}},
          exact,
          end_time};
}

/// The density of an Ornstein-Uhlenbeck process on `[-2, 2]^d`.
template <Real T>
TransportCase<T> ornstein_uhlenbeck(int dimension) {
  const auto density = [dimension](const Point<T>& x, const T& t) -> T {
    const T variance = 1 - 2 * exp(-2 * t) / 5;
    const T distance = x.squaredNorm() - square(x[0]) + square<T>(x[0] - exp(-t) / 2);
    return exp(-distance / (2 * variance)) / integer_power<T>(sqrt(variance), dimension);
  };
  return {{.domain = Domain<T>::box(Box<T>::cube(dimension, -2, 2), {"sides"}),
           .flow = {.velocity = [](const Point<T>& x, const T& /*t*/) -> Point<T> { return -x; },
                    .steady = true},
           .diffusivity = 1,
           .source = [dimension](const Point<T>& /*x*/, const T& /*t*/, const T& u) -> T {
             return dimension * u;
           },
           .boundary = {{"sides", dirichlet<T>(density)}}},
          density,
          T(1) / 2};
}

/// Potential flow past a cylinder, which carries its own stream function, and has two stagnation
/// points on the wall.
template <Real T>
TransportCase<T> flow_past_cylinder(const T& end_time) {
  const auto stream = [](const Point<T>& x, const T& /*t*/) -> T {
    return x[1] * (1 - 1 / x.squaredNorm());
  };
  const auto velocity = [](const Point<T>& x, const T& /*t*/) -> Point<T> {
    const T r4 = square<T>(x.squaredNorm());
    return point<T>({1 - (square(x[0]) - square(x[1])) / r4, -2 * x[0] * x[1] / r4});
  };
  return {{.domain = Domain<T>::box({point<T>({-3, -2}), point<T>({3, 2})}, {"sides"}) -
                     Domain<T>::ball(Point<T>::Zero(2), 1, "cylinder"),
           .flow = {.velocity = velocity, .steady = true},
           .boundary = {{"sides", inflow<T>(stream)}}},
          stream,
          end_time};
}

/// The kinds of condition for `passing_wave`.
enum class Wall { kInflow, kDirichlet, kNeumann, kRobin };

/// A plane wave that a uniform flow carries through a `domain` of about unit size with the one
/// label `sides`, and that diffusion damps. `kInflow` suits it only without diffusion.
template <Real T>
TransportCase<T> passing_wave(Domain<T> domain, const T& eps, Wall wall, const T& end_time) {
  const int d = domain.dimension();
  Point<T> k(d);
  Point<T> a(d);
  for (int axis = 0; axis < d; ++axis) {
    k[axis] = T(d == 1 ? 12 : 4) / (axis + 1);
    a[axis] = T(axis % 2 == 0 ? 2 : -1) / (axis + 2);
  }
  const T decay = eps * k.squaredNorm();
  const auto exact = [=](const Point<T>& x, const T& t) -> T {
    return exp(-decay * t) * sin(k.dot(x) - k.dot(a) * t + 1);
  };
  const T alpha = wall == Wall::kRobin ? 3 : 0;
  const auto flux = [=](const Point<T>& x, const Point<T>& n, const T& t) -> T {
    return alpha * exact(x, t) + k.dot(n) * exp(-decay * t) * cos(k.dot(x) - k.dot(a) * t + 1);
  };
  const TransportCondition<T> condition = wall == Wall::kInflow      ? inflow<T>(exact)
                                          : wall == Wall::kDirichlet ? dirichlet<T>(exact)
                                                                     : robin<T>(alpha, 1, flux);
  return {{.domain = std::move(domain),
           .flow = uniform_flow(a),
           .diffusivity = eps,
           .boundary = {{"sides", condition}}},
          exact,
          end_time};
}

/// The travelling front of Fisher's equation `u_t = eps Laplacian u + rate u (1 - u)` (Ablowitz and
/// Zeppetella 1979), along the first axis of the unit cube. The other faces are closed.
template <Real T>
TransportCase<T> fisher_front(int dimension) {
  const T eps = T(1) / 100;
  const T rate = 4;
  const auto exact = [=](const Point<T>& x, const T& t) -> T {
    return 1 / square<T>(1 + exp(sqrt(rate / (6 * eps)) * (x[0] - T(1) / 4) - 5 * rate * t / 6));
  };
  std::vector<std::string> labels(2 * dimension, "walls");
  labels[0] = labels[1] = "ends";
  TransportProblem<T> problem{.domain = Domain<T>::box(Box<T>::cube(dimension), labels),
                              .diffusivity = eps,
                              .source = [=](const Point<T>& /*x*/, const T& /*t*/,
                                            const T& u) -> T { return rate * u * (1 - u); },
                              .boundary = {{"ends", dirichlet<T>(exact)}}};
  if (dimension > 1) problem.boundary["walls"] = neumann<T>(0);
  return {problem, exact, 1};
}

/// `cos(pi x) cos(2 pi y) ... cos(omega t)` in the unit cube with closed walls. It solves the
/// `wave_equation`, and not the case's own problem.
template <Real T>
TransportCase<T> standing_wave(int dimension, const T& end_time) {
  const auto exact = [](const Point<T>& x, const T& t) -> T {
    T value = 1;
    int squares = 0;
    for (int k = 1; k <= x.size(); ++k) {
      value *= cos(k * pi<T>() * x[k - 1]);
      squares += k * k;
    }
    return value * cos(sqrt(T(squares)) * pi<T>() * t);
  };
  return {{.domain = Domain<T>::box(Box<T>::cube(dimension), {"walls"}),
           .boundary = {{"walls", neumann<T>(0)}}},
          exact,
          end_time};
}

/// `u_tt = Laplacian u`, from rest, with the initial values and the conditions of a case.
template <Real T>
EvolutionProblem<T> wave_equation(const TransportCase<T>& c) {
  return {.order = 2,
          .operators = {DifferentialOperator<T>::laplacian(c.problem.domain.dimension())},
          .rate = [](const Point<T>& /*x*/, const T& /*t*/, const Vector<T>& d) { return d[0]; },
          .initial = c.problem.initial,
          .boundary = c.problem.boundary};
}

}  // namespace radialis
