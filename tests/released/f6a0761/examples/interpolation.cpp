#include <iostream>

#include "radialis/approximation/lebesgue.hpp"
#include "radialis/approximation/scale_choice.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/geometry/spacing.hpp"
#include "radialis/kernels/kernel_spec.hpp"

using namespace radialis;

// Interpolates scattered data at a scale chosen from them, and asks what the nodes are worth.
int main() {
  using T = double;
  const auto f = [](const Point<T>& x) { return 1 / (1 + 4 * x.squaredNorm()); };
  const auto box = Box<T>::cube(2, -1, 1);
  const auto nodes = jittered_nodes(box, {14, 14});
  const Vector<T> values = sample(f, nodes);

  const auto kernel = parse_kernel<T>("multiquadric");
  const ScaleTrial<T> best = choose_scale(nodes, values, {.kernel = kernel}).best;
  const InterpolantOptions<T> options{.kernel = kernel.with_scale(best.scale)};
  const Interpolant<T> s(nodes, values, options);
  const auto points = random_nodes(box, 1000);
  const T error = max_norm(s.evaluate(points) - sample(f, points));

  const auto region = ConvexRegion<T>::box(box);
  std::cout << "scale: " << best.scale << "\nleave-one-out error: " << best.errors[0]
            << "\nlargest error: " << error << "\nseparation: " << separation_distance(nodes)
            << "\nfill distance: " << fill_distance(nodes, region).value << "\nLebesgue constant: "
            << LagrangeBasis<T>(nodes, options).lebesgue_constant(region).value << '\n';
  return error < 1e-3 ? 0 : 1;
}
