#include <benchmark/benchmark.h>

#include <chrono>

#include "eigen_peer.hpp"
#include "radialis/approximation/stencils.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis {
namespace {

/// Assembly and solve of thin-plate stencils on one thread, in turns with the peer.
void thin_plate_stencils(benchmark::State& state) {
  using Clock = std::chrono::steady_clock;
  set_thread_count(1);
  const auto size = static_cast<int>(state.range(0));
  const Stencils<double> stencils(jittered_nodes(Box<double>::cube(2), {200, 200}),
                                  {.neighbours = size});
  const auto targets = random_nodes(Box<double>::cube(2), 4'000'000 / (size * size));
  const NeighbourTable table = stencils.search().nearest(targets, size);
  Matrix<double> expected(size, targets.size());
  std::chrono::duration<double> ours{};
  std::chrono::duration<double> theirs{};
  while (state.KeepRunning()) {
    const auto start = Clock::now();
    peer::thin_plate_weights(stencils.data().points().coordinates().data(),
                             targets.coordinates().data(), targets.size(), table.data(), size,
                             expected.data());
    const auto middle = Clock::now();
    const auto weights =
        stencils.weights_on(table, targets, {DifferentialOperator<double>::identity()});
    ours += Clock::now() - middle;
    theirs += middle - start;
    const Eigen::Map<const Matrix<double>> found(weights[0].row(0).weights.data(), size,
                                                 targets.size());
    if (!(max_norm(found - expected) < 1e-9)) return state.SkipWithError("the weights differ");
  }
  const auto solved = static_cast<double>(state.iterations() * targets.size());
  state.counters["radialis_us"] = 1e6 * ours.count() / solved;
  state.counters["eigen_us"] = 1e6 * theirs.count() / solved;
  state.counters["ratio"] = theirs / ours;
}
BENCHMARK(thin_plate_stencils)->Arg(10)->Arg(20)->Arg(40)->Arg(80)->Arg(160);

}  // namespace
}  // namespace radialis
