// Neighbour search and stencil weights: beside the peer, on two threads, and at scale.

#include "harness/score.hpp"
#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/approximation/stencils.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/precision.hpp"
#include "radialis/numeric/threads.hpp"
#include "suite.hpp"

namespace radialis::bench {
namespace {

using Op = DifferentialOperator<double>;

template <Real T>
Eigen::Map<const Matrix<T>> weights_of(const StencilMatrix<T>& matrix) {
  return {matrix.row(0).weights.data(), std::ssize(matrix.row(0).weights), matrix.rows()};
}

/// Multiplications and additions of the null-space method, without the assembly.
double solver_operations(double n, double m) {
  const double r = n - m;
  return 6 * n * m * m + 2 * m * n * n + 2 * m * r * r + r * r * r / 3 + 2 * r * r;
}

Trial weights_trial(const Machine& machine, int dimension, bool laplacian, int size, Index wanted) {
  const Stencils<double> stencils(jittered(dimension, 40'000),
                                  {.kernel = polyharmonic(laplacian ? 3.0 : 2.0),
                                   .degree = laplacian ? 2 : 1,
                                   .neighbours = size});
  const auto targets = jittered(dimension, wanted, 2);
  const Index count = targets.size();
  const NeighbourTable table = stencils.search().nearest(targets, size);
  const auto ours = std::make_shared<std::vector<StencilMatrix<double>>>();
  const auto theirs = std::make_shared<Matrix<double>>(size, count);
  const auto spare =
      std::make_shared<NeighbourTable>();  // the result keeps the table that it is given
  const Op op = laplacian ? Op::laplacian(dimension) : Op::identity();
  return {.items = count,
          .reset =
              [=] {
                ours->clear();
                *spare = table;
              },
          .ours = [=] { *ours = stencils.weights_on(std::move(*spare), targets, {op}); },
          .peer =
              [=] {
                return seconds_of([&] {
                  machine.peer.weights(dimension, laplacian, raw(stencils.data().points()),
                                       raw(targets), size, table.data(), theirs->data());
                });
              },
          .difference =
              [=] { return max_norm(weights_of(ours->front()) - *theirs) / max_norm(*theirs); },
          .operations =
              count * solver_operations(size, polynomial_count(dimension, laplacian ? 2 : 1))};
}

Trial search_trial(const Machine& machine, int dimension, int size, Index count) {
  const auto nodes = jittered(dimension, std::max<Index>(count, 400));
  // Targets in grid order, as departure points come: the peer's best case.
  const auto targets = jittered(dimension, count, 2);
  const auto ours = std::make_shared<NeighbourTable>();
  const auto theirs = std::make_shared<NeighbourTable>(size, targets.size());
  const auto mismatch = [=] {
    double worst = 0;
    for (Index k = 0; k < ours->size(); ++k) {
      if ((*ours)(k) == (*theirs)(k)) continue;
      const auto distance = [&](int node) { return (nodes[node] - targets[k / size]).norm(); };
      worst = larger(worst, abs(distance((*ours)(k)) / distance((*theirs)(k)) - 1));
    }
    return worst;
  };
  return {.items = targets.size(),
          .ours = [=] { *ours = NeighbourSearch(nodes).nearest(targets, size); },
          .peer =
              [=] {
                return seconds_of([&] {
                  machine.peer.nearest(dimension, raw(nodes), raw(targets), size, theirs->data());
                });
              },
          .difference = mismatch,
          .tolerance = 1e-14};
}

/// Search, assembly and solve on two threads. The peer is the same on one, and must agree exactly.
template <Real T>
Trial threads_trial(int size, Index count) {
  const Stencils<T> stencils(jittered_nodes(Box<T>::cube(2), {200, 200}), {.neighbours = size});
  const auto targets = random_nodes(Box<T>::cube(2), count);
  const auto results = std::make_shared<std::array<std::optional<StencilMatrix<T>>, 2>>();
  const auto on_threads = [=](int threads) {
    set_thread_count(threads);
    (*results)[threads - 1].reset();
    (*results)[threads - 1] = stencils.weights(targets);
  };
  return {.items = count,
          .ours = [=] { on_threads(2); },
          .peer = [=] { return seconds_of([&] { on_threads(1); }); },
          .difference =
              [=] {
                return to_double(max_norm(weights_of(*(*results)[0]) - weights_of(*(*results)[1])));
              },
          .tolerance = 0};
}

/// Random nodes, in random order. Clustered ones lie around 20 centres, at distances that spread
/// evenly over four decades.
PointSet<double> scattered(Index count, bool clustered) {
  Matrix<double> x = random_nodes(Box<double>::cube(2), count).coordinates();
  const auto centres = halton_nodes(Box<double>::cube(2), 20);
  for (Index i = 0; i < count && clustered; ++i) {
    const double radius = pow(10.0, -1 - 4 * x(0, i));
    const double angle = 2 * pi<double>() * x(1, i);
    x(0, i) = centres[i % 20][0] + radius * cos(angle);
    x(1, i) = centres[i % 20][1] + radius * sin(angle);
  }
  return PointSet<double>(std::move(x));
}

Trial scaling_trial(const PointSet<double>& nodes) {
  return {.items = nodes.size(),
          .ours = [=] { static_cast<void>(Stencils<double>(nodes).weights(nodes, Op::along(0))); }};
}

void add_peer_cases(Suite& suite) {
  for (const int d : {2, 3}) {
    for (const bool laplacian : {false, true}) {
      for (const int size : {10, 20, 40, 80, 160}) {
        if (laplacian && d == 3 && size == 10) continue;  // no more nodes than quadratics
        const Index count = suite.scaled(16'000'000 / (size * std::max(size, 20)));
        const double goal = d == 3                      ? 0
                            : size == 20                ? (laplacian ? 8 : 10)
                            : size == 160 && !laplacian ? 4
                                                        : 0;
        suite.cases.push_back({"weights",
                               fmt::format("{} {}D", laplacian ? "Laplacian" : "thin-plate", d),
                               1.0 * size, goal, 5, true, [=](const Machine& machine) {
                                 return weights_trial(machine, d, laplacian, size, count);
                               }});
      }
    }
    for (const int size : {10, 20, 160}) {
      const Index count = suite.scaled(size < 100 ? 100'000 : 10'000);
      suite.cases.push_back(
          {"search", fmt::format("{}D", d), 1.0 * size, d == 2 && size == 20 ? 2.0 : 0, 3, true,
           [=](const Machine& machine) { return search_trial(machine, d, size, count); }});
    }
  }
}

}  // namespace

void add_stencil_cases(Suite& suite) {
  add_peer_cases(suite);
  for (const int size : {20, 80}) {
    const Index count = suite.scaled(100'000'000 / (size * size));
    suite.cases.push_back({"threads", "double", 1.0 * size, 1.8, 7, false,
                           [=](const Machine&) { return threads_trial<double>(size, count); }});
  }
  const Index few = suite.scaled(320);
  suite.cases.push_back({"threads", "50 digits", 20, 1.8, 5, false,
                         [=](const Machine&) { return threads_trial<Mpfr>(20, few); }});
  for (const std::string layout : {"jittered", "random", "clustered"}) {
    for (Index count = 10'000; count <= (suite.quick ? 10'000 : 10'000'000); count *= 10) {
      const int repeats = count > 1'000'000 ? 1 : count > 100'000 ? 3 : 7;
      suite.cases.push_back(
          {"scaling", layout, 1.0 * count, 0, repeats, false, [=](const Machine&) {
             return scaling_trial(layout == "jittered" ? jittered(2, count)
                                                       : scattered(count, layout == "clustered"));
           }});
    }
  }
}

}  // namespace radialis::bench
