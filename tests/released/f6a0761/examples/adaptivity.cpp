#include <iostream>

#include "radialis/geometry/nodes.hpp"
#include "radialis/io/files.hpp"
#include "radialis/io/vtk.hpp"
#include "radialis/pde/backward_characteristics.hpp"

using namespace radialis;

// Follows a front of Burgers' equation on adaptive nodes, and writes a series for ParaView into the
// folder that the argument names.
int main(int argc, char** argv) {
  using T = double;
  const T eps = 0.02;
  const auto wave = [&](const Point<T>& x, T t) {
    return 1 / (1 + exp((x.sum() - t) / (2 * eps)));
  };
  const ViscousConservationLaw<T> burgers{.flux_derivative =
                                              [](T u) {
                                                return point({u, u});
                                              },
                                          .viscosity = eps,
                                          .boundary = wave};
  const auto domain = Box<T>::cube(2);
  const AdaptionRules<T> rules{.passes = 3, .min_spacing = 0.6 * eps, .grading = 0.2};
  const auto start = adapt_to_function([&](const Point<T>& x) { return wave(x, 0.5); },
                                       grid_nodes(domain, {30, 30}), domain, rules);

  const TemporaryFolder scratch;
  VtkSeries series((argc > 1 ? argv[1] : scratch.path()) / "front.pvd");
  const auto write = [&](int step, T t, const NodalField<T>& u) {
    if (step % 10 == 0) series.add(t, u.nodes, {{"u", u.values}}, delaunay_simplices(u.nodes));
  };
  const BackwardCharacteristics<T> scheme(domain, burgers, {.adaption = rules, .adapt_every = 4});
  const auto u = scheme.advance(start, 0.005, 1, 0.5, write);

  const T error =
      max_norm(u.values - sample([&](const Point<T>& x) { return wave(x, 1); }, u.nodes));
  std::cout << "largest error on " << u.nodes.size() << " nodes: " << error << '\n';
  return error < 3e-3 ? 0 : 1;
}
