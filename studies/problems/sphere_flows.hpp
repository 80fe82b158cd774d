#pragma once

#include "radialis/geometry/sphere.hpp"
#include "radialis/pde/transport_problem.hpp"

namespace radialis {

template <Real T>
Point<T> cross_product(const Point<T>& a, const Point<T>& b) {
  return point<T>(
      {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]});
}

/// Of the height 1.
template <Real T>
T cosine_bell(const Point<T>& x, const Point<T>& centre, const T& radius) {
  const T r = great_circle_distance(x, centre);
  return r < radius ? T((1 + cos(pi<T>() * r / radius)) / 2) : T(0);
}

/// Test 1 of Williamson et al. (1992), with the period 1 and the height 1. The axis of the rotation
/// leans by `alpha` from the poles, so at `pi / 2` the bell passes over both.
template <Real T>
TransportProblem<T> bell_in_rotation(const T& alpha) {
  const Point<T> spin = T(2 * pi<T>()) * point<T>({-sin(alpha), T(0), cos(alpha)});
  const auto velocity = [spin](const Point<T>& x, const T& /*t*/) {
    return cross_product(spin, x);
  };
  return {.domain = Domain<T>::sphere(),
          .flow = {.velocity = velocity, .steady = true},
          .initial = [](const Point<T>& x) {
            return cosine_bell<T>(x, point<T>({T(0), T(-1), T(0)}), T(1) / 3);
          }};
}

/// The suite of Lauritzen et al. (2012), in the flow without divergence of Nair and Lauritzen
/// (2010, case 4). It draws two patches into filaments, and has restored them at `t = 5`.
template <Real T>
struct Deformation {
  static constexpr int kPeriod = 5;

  /// `x` cross the gradient of `2 y'^2 cos(pi t / 5) - (2 pi / 5) z`, where `y'` turns with the
  /// mean flow.
  static Matrix<T> velocities(const PointSet<T>& points, const T& t) {
    const T spin = 2 * pi<T>() / kPeriod;
    const T c = cos(spin * t);
    const T s = sin(spin * t);
    const T strength = 4 * cos(spin * t / 2);
    const Matrix<T>& x = points.coordinates();
    Matrix<T> a(3, x.cols());
    for (Index i = 0; i < x.cols(); ++i) {
      const T slope = strength * (c * x(1, i) - s * x(0, i));
      a(0, i) = -spin * x(1, i) - slope * c * x(2, i);
      a(1, i) = spin * x(0, i) - slope * s * x(2, i);
      a(2, i) = slope * (c * x(0, i) + s * x(1, i));
    }
    return a;
  }

  static TransportProblem<T> problem() {
    const auto velocity = [](const Point<T>& x, const T& t) -> Point<T> {
      return velocities(PointSet<T>::single(x), t);
    };
    return {.domain = Domain<T>::sphere(),
            .flow = {.velocity = velocity, .velocities = velocities},
            .initial = hills};
  }

  /// On the equator, at the longitude 150 for the `side` 1, and at 210 for -1.
  static Point<T> centre(int side) { return point<T>({-sqrt(T(3)) / 2, T(side) / 2, T(0)}); }

  static T hills(const Point<T>& x) {
    const auto hill = [&](int side) -> T { return exp(-5 * (x - centre(side)).squaredNorm()); };
    return 19 * (hill(1) + hill(-1)) / 20;
  }

  static T bells(const Point<T>& x) {
    const auto bell = [&](int side) { return cosine_bell<T>(x, centre(side), T(1) / 2); };
    return (1 + 9 * (bell(1) + bell(-1))) / 10;
  }

  /// The slots open to the north and to the south.
  static T cylinders(const Point<T>& x) {
    const int side = x[1] > 0 ? 1 : -1;
    const bool in_slot = 12 * abs(abs(atan2(x[1], x[0])) - 5 * pi<T>() / 6) < 1 &&
                         24 * side * atan2(x[2], T(sqrt(square(x[0]) + square(x[1])))) >= -5;
    return 2 * great_circle_distance(x, centre(side)) <= 1 && !in_slot ? T(1) : T(T(1) / 10);
  }

  /// What a second tracer is, where the bells have that value.
  static T correlation(const T& first) { return (9 - 8 * square(first)) / 10; }
  static T correlated_bells(const Point<T>& x) { return correlation(bells(x)); }
};

}  // namespace radialis
