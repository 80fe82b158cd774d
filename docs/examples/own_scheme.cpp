#include <iostream>

#include "radialis/approximation/stencils.hpp"
#include "radialis/geometry/domain.hpp"
#include "radialis/numeric/sparse_lu.hpp"
#include "radialis/pde/blow_up.hpp"

using namespace radialis;

// The heat equation on a disc, by Crank and Nicolson's rule. T may as well be Quad or Mpfr.
int main() {
  using T = double;
  using Op = DifferentialOperator<T>;
  const auto exact = [](const PointSet<T>& points, const T& t) {
    return sample([&](const Point<T>& x) -> T { return exp(-5 * t) * sin(x[0] + 2 * x[1]); },
                  points);
  };
  const auto nodes = Domain<T>::ball(point<T>({0, 0}), 1).fill_count(800);
  const Stencils<T> stencils(nodes.points(), {polyharmonic<T>(5), 4, 34});
  const StencilMatrix<T> laplacian = stencils.weights(nodes.interior(), Op::laplacian(2));

  const Index n = nodes.size();
  const Index inner = nodes.interior_count();
  const T dt = T(1) / 200;
  SparseMatrix<T> left = (-dt / 2) * laplacian.to_sparse();
  left.conservativeResize(n, n);
  for (Index i = 0; i < n; ++i) left.coeffRef(i, i) += 1;
  left.makeCompressed();
  const SparseLu<T> solver(left);

  Vector<T> u = exact(nodes.points(), 0);
  BlowUpCheck<T> growth(u, "the stencils are too small");
  for (int step = 1; step <= 50; ++step) {
    Vector<T> right = u;
    right.head(inner) += (dt / 2) * (laplacian * u);
    right.tail(n - inner) = exact(nodes.boundary(), step * dt);
    u = solver.solve(right);
    growth.check(step, step * dt, nodes.points(), u);
  }
  const T error = max_norm(u - exact(nodes.points(), 50 * dt));
  std::cout << "largest error: " << error << '\n';
  return 10'000 * error < 1 ? 0 : 1;
}
