// Global fits to many nodes, beside ferreus_rbf.

#include <malloc.h>

#include <numeric>

#include "problems/scattered_data.hpp"
#include "python_peer.hpp"
#include "radialis/approximation/interpolant.hpp"
#include "radialis/io/samples.hpp"
#include "radialis/io/table_file.hpp"
#include "radialis/numeric/threads.hpp"
#include "suite.hpp"

namespace radialis::bench {
namespace {

/// The spline is `r` in space and the thin-plate one in the plane. The peer bounds the 2-norm of
/// its residual, and we the largest, so it goes first and we are asked for what it has reached.
Trial ferreus_trial(const std::string& python, const PointSet<double>& nodes,
                    const Vector<double>& values, double two_norm, int threads) {
  const int power = nodes.dimension() == 2 ? 2 : 1;
  const double range = values.maxCoeff() - values.minCoeff();
  const PointSet<double> targets = random_nodes(nodes.bounding_box(), nodes.size(), 2);
  const auto peer = std::make_shared<PythonPeer>(python, "ferreus_peer.py", nodes, values, targets);
  const auto reached = [=] { return std::stod(read_file(peer->folder() / "residual")) / range; };
  const auto fit = std::make_shared<std::optional<Interpolant<double>>>();
  const auto ours = std::make_shared<Vector<double>>();
  const auto run = [=] {
    const InterpolantOptions<double> options{.kernel = polyharmonic<double>(power),
                                             .solver = GlobalSolver::kFast,
                                             .tolerance = reached()};
    *ours = fit->emplace(nodes, values, options).evaluate(targets);
  };
  const std::vector arguments{std::to_string(nodes.dimension()), std::to_string(power),
                              fmt::to_string(two_norm * range), std::to_string(threads)};
  set_thread_count(threads);
  return {.items = nodes.size(),
          .reset = [] { malloc_trim(0); },
          .ours = run,
          .peer = [=] { return peer->run(arguments); },
          .difference = [=] { return max_norm(*ours - peer->result()) / range; },
          .tolerance = 100 * two_norm,
          .counters =
              [=] {
                return Counters{
                    {"residual", max_norm(fit->value().evaluate(nodes) - values) / range},
                    {"peer_residual", reached()}};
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
    for (const auto& [two_norm, threads] : {std::pair(1e-4, 1), {1e-4, 2}, {1e-6, 1}, {1e-6, 2}}) {
      suite.cases.push_back(
          {.group = "large",
           .name = fmt::format("{}, {} nodes, 2-norm {:.0e}, {}", name, nodes.size(), two_norm,
                               threads == 1 ? "one thread" : "two threads"),
           .goal = 2,
           .repeats = 1,
           .prepare = [=, python = suite.python, bound = two_norm,
                       count = threads](const Machine&) {
             return ferreus_trial(python, nodes, values, bound, count);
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
