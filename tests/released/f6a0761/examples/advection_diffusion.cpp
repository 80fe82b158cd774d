#include <iostream>

#include "radialis/geometry/nodes.hpp"
#include "radialis/pde/local_scheme.hpp"

using namespace radialis;

// A puff spreads while a gusty wind carries it. T may as well be Quad or Mpfr.
int main() {
  using T = double;
  const T eps = T(1) / 100;
  const auto wind = [](const Point<T>& /*x*/, const T& t) { return point<T>({cos(t) / 2, 0}); };
  const auto puff = [&](const Point<T>& x, const T& t) {
    return exp(-(square(x[0] - sin(t) / 2) + square(x[1])) / (4 * eps * (1 + t))) / (1 + t);
  };
  const auto nodes = jittered_nodes(Box<T>::cube(2, -1, 1), {60, 60});
  const LocalScheme<T> scheme(nodes, {.flow = {wind}, .diffusivity = eps, .boundary = puff});
  const Vector<T> u = scheme.solve([&](const Point<T>& x) { return puff(x, 0); }, T(1) / 20, 1);
  const T error = max_norm(u - sample([&](const Point<T>& x) { return puff(x, 1); }, nodes));
  std::cout << "largest error: " << error << '\n';
  return error < 2e-4 ? 0 : 1;
}
