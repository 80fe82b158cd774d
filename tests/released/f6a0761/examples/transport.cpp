#include <iostream>

#include "radialis/geometry/nodes.hpp"
#include "radialis/pde/semi_lagrangian.hpp"

using namespace radialis;

// Turns a bump once about the origin. T may as well be Quad or Mpfr.
int main() {
  using T = double;
  const auto bump = [](const Point<T>& x) {
    return exp(-60 * (square(x[0] - 0.4) + square(x[1])));
  };
  const auto nodes = jittered_nodes(Box<T>::cube(2, -1, 1), {100, 100});
  const SemiLagrangian<T> scheme(nodes, {.flow = rotation<T>(point<T>({0, 0}), 2 * pi<T>())},
                                 {.kernel = polyharmonic<T>(5), .degree = 4, .neighbours = 40});
  const Vector<T> u = scheme.advance(sample(bump, nodes), T(1) / 20, 1);
  const T error = max_norm(u - sample(bump, nodes));
  std::cout << "largest error: " << error << '\n';
  return error < 1e-3 ? 0 : 1;
}
