// Global fits to many nodes, beside ferreus_rbf.

#include <malloc.h>

#include <numeric>

#include "problems/scattered_data.hpp"
#include "python_peer.hpp"
#include "radialis/approximation/interpolant.hpp"
#include "radialis/io/samples.hpp"
#include "radialis/io/table_file.hpp"
#include "radialis/numeric/detail/some_rows.hpp"
#include "radialis/numeric/threads.hpp"
#include "suite.hpp"

namespace radialis::bench {
namespace {

/// The spline is `r` in space and the thin-plate one in the plane.
Trial ferreus_trial(const std::string& python, const PointSet<double>& nodes,
                    const Vector<double>& values, int threads) {
  constexpr double kTolerance = 1e-6;
  const int power = nodes.dimension() == 2 ? 2 : 1;
  const double range = values.maxCoeff() - values.minCoeff();
  // Some nodes end the list, and show what residual each side's answer has.
  const std::vector<int> rows = detail::some_rows(nodes.size(), nodes.size() / 100 + 1);
  const PointSet<double> targets =
      random_nodes(nodes.bounding_box(), nodes.size() - std::ssize(rows), 2)
          .joined(nodes.subset(rows));
  const auto residual = [=](const Vector<double>& answer) {
    return max_norm(answer.tail(std::ssize(rows)) - values(rows)) / range;
  };
  const auto peer = std::make_shared<PythonPeer>(python, "ferreus_peer.py", nodes, values, targets);
  const auto ours = std::make_shared<Vector<double>>();
  set_thread_count(threads);
  const InterpolantOptions<double> options{.kernel = polyharmonic<double>(power),
                                           .solver = GlobalSolver::kFast,
                                           .tolerance = kTolerance};
  const std::vector arguments{std::to_string(nodes.dimension()), std::to_string(power),
                              fmt::to_string(kTolerance * range), std::to_string(threads)};
  return {.items = nodes.size(),
          .reset = [] { malloc_trim(0); },
          .ours = [=] { *ours = Interpolant<double>(nodes, values, options).evaluate(targets); },
          .peer = [=] { return peer->run(arguments); },
          .difference = [=] { return max_norm(*ours - peer->result()) / range; },
          .tolerance = 100 * kTolerance,
          .counters =
              [=] {
                return Counters{{"residual", residual(*ours)},
                                {"peer_residual", residual(peer->result())}};
              }};
}

Samples<double> read_large_data(const std::string& file) {
  const TextTable table = read_table(file);
  const std::size_t columns = table.columns();
  require(columns == 3 || columns == 4,
          "--data takes 2 or 3 coordinates and a value, but {} has {} columns", file, columns);
  ColumnList coordinates(columns - 1);
  std::iota(coordinates.begin(), coordinates.end(), 0);
  return read_samples<double>(table, coordinates, {columns - 1});
}

}  // namespace

void add_large_cases(Suite& suite, const std::string& file) {
  const auto add = [&](const std::string& name, const PointSet<double>& nodes,
                       const Vector<double>& values) {
    for (const int threads : {1, 2}) {
      suite.cases.push_back({.group = "large",
                             .name = fmt::format("{}, {} nodes, {}", name, nodes.size(),
                                                 threads == 1 ? "one thread" : "two threads"),
                             .goal = 2,
                             .repeats = 1,
                             .prepare = [=, python = suite.python](const Machine&) {
                               return ferreus_trial(python, nodes, values, threads);
                             }});
    }
  };
  if (!file.empty()) {
    const Samples<double> data = read_large_data(file);
    add(std::filesystem::path(file).filename(), data.nodes, data.values.col(0));
    return;
  }
  for (const int d : {2, 3}) {
    const PointSet<double> nodes = random_nodes(Box<double>::cube(d), suite.scaled(200'000));
    add(d == 2 ? "thin-plate in the plane" : "r in space", nodes,
        sample(shifting_hills<double>, nodes));
  }
}

}  // namespace radialis::bench
