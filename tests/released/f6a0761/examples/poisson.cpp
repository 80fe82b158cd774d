#include <iostream>

#include "radialis/pde/boundary_value_solver.hpp"

using namespace radialis;

// Solves -laplacian u = -4 on a plate with a hole. T may as well be Quad or Mpfr.
int main() {
  using T = double;
  using X = const Point<T>&;
  const auto exact = [](X x) { return x.squaredNorm() + log(x.norm()); };
  const auto flux = [](X x, X n) { return (2 + 1 / x.squaredNorm()) * x.dot(n); };

  const auto plate = Domain<T>::box(Box<T>::cube(2, -2, 2), {"wall"}) -
                     Domain<T>::ball(point<T>({0, 0}), 1, "hole");
  const BoundaryValueProblem<T> problem{
      .op = -DifferentialOperator<T>::laplacian(2),
      .source = -4,
      .boundary = {{"wall", dirichlet<T>(exact)}, {"hole", neumann<T>(flux)}}};

  const DomainNodes<T> nodes = plate.fill(T(1) / 16);
  const auto u = solve(problem, nodes, {.method = Method::kHermiteRbfFd, .degree = 6});
  const T error = max_norm(u.values() - sample(exact, nodes.points()));
  std::cout << nodes.size() << " nodes, largest error: " << error << '\n';
  return error < 1e-4 ? 0 : 1;
}
