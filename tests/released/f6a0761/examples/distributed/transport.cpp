#include <iostream>

#include "radialis/distributed/semi_lagrangian.hpp"
#include "radialis/distributed/vtk.hpp"

using namespace radialis;

// Turns a bump once about the origin, on as many ranks as mpirun starts.
int turn_bump() {
  const auto bump = [](const Point<double>& x) {
    return exp(-60 * (square(x[0] - 0.4) + square(x[1])));
  };
  const distributed::Nodes nodes(distributed::box_share(Box<double>::cube(2, -1, 1), 10'000));
  const distributed::SemiLagrangian scheme(
      nodes, {.flow = rotation(point({0.0, 0.0}), 2 * pi<double>())},
      {.kernel = polyharmonic<double>(5), .degree = 4, .neighbours = 40});
  const Vector<double> u = scheme.solve(bump, 0.05, 1, 0, {}, {"bump.checkpoint", 5}).values;
  distributed::write_pvtu("u.pvtu", nodes, {{"u", u}});
  const double error = distributed::max_over_ranks(max_norm(u - sample(bump, nodes.own())));
  if (distributed::rank() == 0) std::cout << "largest error: " << error << '\n';
  return error < 1e-3 ? 0 : 1;
}

int main(int argc, char** argv) {
  return distributed::run(argc, argv, turn_bump,
                          [](const std::string& message) { std::cerr << message << '\n'; });
}
