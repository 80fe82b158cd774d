#pragma once

#include <string>

#include "radialis/numeric/error.hpp"
#include "radialis/pde/elasticity.hpp"

namespace radialis {

/// A problem of elasticity with a solution in closed form.
template <Real T>
struct ElasticBenchmark {
  using Condition = ElasticCondition<T>;

  /// The conditions that the exact solution meets.
  [[nodiscard]] Condition held() const { return Condition::displacement(displacement); }
  [[nodiscard]] Condition loaded() const {
    return Condition::traction([sigma = stress](const Point<T>& x, const Point<T>& n) -> Vector<T> {
      return product<T>(sigma(x), n);
    });
  }

  Domain<T> domain;
  ElasticityProblem<T> equations;
  Function<T> grading;
  VectorFunction<T> displacement;
  std::function<Matrix<T>(const Point<T>&)> stress;
};

template <Real T>
Matrix<T> plane_tensor(const T& xx, const T& xy, const T& yy) {
  return Matrix<T>{{xx, xy}, {xy, yy}};
}

/// A linear displacement of an irregular plate, held along one edge and loaded along the others.
template <Real T>
ElasticBenchmark<T> patch_test() {
  const auto material = Material<T>::solid(1000, T(3) / 10);
  const Matrix<T> gradient = Matrix<T>{{T(2), T(3)}, {T(-1), T(4)}} / T(1000);
  ElasticBenchmark<T> patch{Domain<T>::polygon({{0, 0}, {5, 1}, {6, 4}, {2, 6}, {-1, 3}},
                                               {"held", "loaded", "loaded", "loaded", "loaded"}),
                            {material}};
  patch.displacement = [=](const Point<T>& x) -> Vector<T> { return product<T>(gradient, x); };
  patch.stress = [=](const Point<T>& /*x*/) { return material.stress(gradient); };
  patch.equations.boundary = {{"held", patch.held()}, {"loaded", patch.loaded()}};
  return patch;
}

/// Timoshenko's beam of length 48 and depth 12, under a parabolic shear of 1000 at its end. The
/// displacement is cubic.
template <Real T>
ElasticBenchmark<T> timoshenko_cantilever() {
  const T young = 30'000'000;
  const T nu = T(3) / 10;
  const T load = T(1000) / 144;  // over the second moment of area
  ElasticBenchmark<T> beam{
      Domain<T>::box({point<T>({0, -6}), point<T>({48, 6})}, {"root", "tip", "free", "free"}),
      {Material<T>::plane_stress(young, nu)}};
  beam.displacement = [=](const Point<T>& p) -> Vector<T> {
    const T& x = p[0];
    const T& y = p[1];
    return load / (6 * young) *
           point<T>({y * ((288 - 3 * x) * x + (2 + nu) * (y * y - 36)),
                     -(3 * nu * y * y * (48 - x) + (4 + 5 * nu) * 36 * x + (144 - x) * x * x)});
  };
  beam.stress = [=](const Point<T>& x) {
    return plane_tensor<T>(load * (48 - x[0]) * x[1], load * (square(x[1]) - 36) / 2, 0);
  };
  beam.equations.boundary = {
      {"root", beam.held()}, {"tip", beam.loaded()}, {"free", ElasticCondition<T>::traction()}};
  return beam;
}

/// A quarter of Kirsch's plate, with a free hole of radius 1, under unit tension along x at
/// infinity. Its outer edges bear the exact traction, and the spacing grows like `r`.
template <Real T>
ElasticBenchmark<T> kirsch_plate() {
  const T nu = T(3) / 10;
  const T kappa = (3 - nu) / (1 + nu);
  const auto material = Material<T>::plane_stress(1000, nu);
  ElasticBenchmark<T> plate{Domain<T>::box(Box<T>::cube(2, 0, 4), {"cut", "far", "cut", "far"}) -
                                Domain<T>::ball(Point<T>::Zero(2), 1, "hole"),
                            {material},
                            [](const Point<T>& x) -> T { return sqrt(x.squaredNorm()); }};
  plate.displacement = [=](const Point<T>& x) -> Vector<T> {
    const T r = sqrt(x.squaredNorm());
    const T t = atan2(x[1], x[0]);
    const T third = 2 / r - 2 / (r * r * r);
    return point<T>({(kappa + 1) * (r + 2 / r) * cos(t) + third * cos(3 * t),
                     ((kappa - 3) * r + 2 * (1 - kappa) / r) * sin(t) + third * sin(3 * t)}) /
           (8 * material.mu);
  };
  plate.stress = [](const Point<T>& x) {
    const T q = 1 / x.squaredNorm();
    const T t = atan2(x[1], x[0]);
    const T fourth = 3 * q * q / 2 - q;
    return plane_tensor<T>(1 - 3 * q / 2 * cos(2 * t) + fourth * cos(4 * t),
                           fourth * sin(4 * t) - q / 2 * sin(2 * t),
                           -q / 2 * cos(2 * t) - fourth * cos(4 * t));
  };
  plate.equations.boundary = {{"cut", ElasticCondition<T>::symmetry()},
                              {"far", plate.loaded()},
                              {"hole", ElasticCondition<T>::traction()}};
  return plate;
}

/// An octant about a spherical cavity of radius 1 under unit pressure: `u = x / (4 mu r^3)`.
template <Real T>
ElasticBenchmark<T> lame_cavity() {
  const auto material = Material<T>::solid(1000, T(3) / 10);
  const auto radius = [](const Point<T>& x) -> T { return sqrt(x.squaredNorm()); };
  ElasticBenchmark<T> block{
      Domain<T>::box(Box<T>::cube(3, 0, 2), {"cut", "far", "cut", "far", "cut", "far"}) -
          Domain<T>::ball(Point<T>::Zero(3), 1, "cavity"),
      {material},
      radius};
  block.displacement = [=](const Point<T>& x) -> Vector<T> {
    return x / (4 * material.mu * integer_power(radius(x), 3));
  };
  block.stress = [=](const Point<T>& x) -> Matrix<T> {
    const Matrix<T> radial = x.transpose() / radius(x);
    return (Matrix<T>::Identity(3, 3) - T(3) * transposed_product(radial, radial)) /
           (2 * integer_power(radius(x), 3));
  };
  block.equations.boundary = {
      {"cut", ElasticCondition<T>::symmetry()}, {"far", block.held()}, {"cavity", block.loaded()}};
  return block;
}

template <Real T>
ElasticBenchmark<T> elastic_benchmark(const std::string& name) {
  if (name == "patch") return patch_test<T>();
  if (name == "cantilever") return timoshenko_cantilever<T>();
  if (name == "kirsch") return kirsch_plate<T>();
  require(name == "cavity",
          "there is no problem '{}': choose from patch, cantilever, kirsch, cavity", name);
  return lame_cavity<T>();
}

}  // namespace radialis
