#include <iostream>

#include "radialis/approximation/interpolant.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/kernels/constructions.hpp"
#include "radialis/kernels/kernel_spec.hpp"

using namespace radialis;

// Takes the slope of an interpolant with three kernels: a named one, a product, and one's own.
int main() {
  using T = double;
  const Kernel<T> named = parse_kernel<T>("missing-wendland:mu=5,alpha=7/2,scale=2");
  const Kernel<T> product = tensor_product<T>(
      {parse_kernel<T>("matern:nu=9/2,scale=0.3"), parse_kernel<T>("wendland:d=1,k=3,scale=2")});
  const Kernel<T> own = custom_kernel<T>(
      {.name = "cauchy"}, {[](T r) { return 1 / (1 + r * r); },           // phi
                           [](T r) { return -2 / square(1 + r * r); }});  // phi'(r) / r

  const auto nodes = halton_nodes(Box<T>::cube(2), 200);
  const Vector<T> data = sample([](const Point<T>& x) { return sin(3 * x[0]) * x[1]; }, nodes);
  const PointSet<T> middle{{0.5, 0.5}};
  T worst = 0;
  for (const Kernel<T>& kernel : {named, product, own.with_scale(0.5)}) {
    const Interpolant<T> s(nodes, data, {.kernel = kernel});
    const T slope = s.evaluate(middle, DifferentialOperator<T>::along(0))(0, 0);
    const T error = abs(slope - 1.5 * cos(1.5));
    std::cout << "error " << error << " with " << kernel_spec(kernel) << '\n';
    worst = std::max(worst, error);
  }
  return worst < 1e-3 ? 0 : 1;
}
