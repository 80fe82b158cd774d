#include <iostream>

#include "radialis/pde/transport_solver.hpp"

using namespace radialis;

// Turns a bump ten times about the origin, in long and in short steps. T may as well be Quad or
// Mpfr.
int main() {
  using T = double;
  const TransportProblem<T> problem{
      .domain = Domain<T>::box(Box<T>::cube(2, -1, 1), {"sides"}),
      .flow = rotation<T>(point<T>({0, 0}), 2 * pi<T>()),
      .initial = [](const Point<T>& x) { return exp(-60 * (square(x[0] - 0.4) + square(x[1]))); },
      .boundary = {{"sides", inflow<T>(0)}}};
  const auto nodes = problem.domain.fill_count(10'000);
  for (const T dt : {T(1) / 20, T(1) / 200}) {
    const auto u = solve(problem, nodes, dt, 10);
    const T error = max_norm(u.values - sample(problem.initial, nodes.points()));
    std::cout << "step " << dt << ": error " << error << ", estimate " << *u.estimate << '\n';
    if (error > 0.02) return 1;
  }
}
