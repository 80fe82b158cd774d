#include <iostream>

#include "radialis/pde/transport_solver.hpp"

using namespace radialis;

// Carries two tracers once over both poles.
int main() {
  using T = double;
  const auto about_y = [](const Point<T>& x, const T& /*t*/) { return point<T>({x[2], 0, -x[0]}); };
  const TransportProblem<T> problem{.domain = Domain<T>::sphere(),
                                    .flow = {.velocity = about_y, .steady = true}};
  const std::vector<Function<T>> tracers{[](const Point<T>& x) { return exp(10 * (x[0] - 1)); },
                                         [](const Point<T>& x) { return x[1] * x[2]; }};
  const auto nodes = problem.domain.fill_count(5000);
  const auto solutions = solve_tracers(problem, tracers, nodes, pi<T>() / 20, 2 * pi<T>());
  for (std::size_t k = 0; k < tracers.size(); ++k) {
    const T error = max_norm(solutions[k].values - sample(tracers[k], nodes.points()));
    std::cout << "error " << error << ", estimate " << *solutions[k].estimate << '\n';
    if (error > 1e-3) return 1;
  }
}
