// Fit and evaluation beside SciPy's RBFInterpolator, which times itself in memory.

#include <malloc.h>

#include "radialis/approximation/interpolant.hpp"
#include "radialis/approximation/local_interpolant.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/io/detail/process.hpp"
#include "radialis/io/files.hpp"
#include "radialis/numeric/error.hpp"
#include "suite.hpp"

namespace radialis::bench {
namespace {

void write_doubles(const std::filesystem::path& path, const Matrix<double>& entries) {
  write_file(path,
             {reinterpret_cast<const char*>(entries.data()), entries.size() * sizeof(double)});
}

/// No neighbours means a global fit.
Trial scipy_trial(Index node_count, Index target_count, int neighbours) {
  const auto nodes = halton_nodes(Box<double>::cube(2), node_count);
  const auto targets = random_nodes(Box<double>::cube(2), target_count);
  const Vector<double> values =
      sample([](const Point<double>& x) { return sin(5 * x[0]) * cos(3 * x[1]); }, nodes);
  const auto folder = std::make_shared<TemporaryFolder>();
  write_doubles(folder->path() / "nodes", nodes.coordinates());
  write_doubles(folder->path() / "targets", targets.coordinates());
  write_doubles(folder->path() / "values", values);
  const auto ours = std::make_shared<Vector<double>>();
  const auto run = [=] {
    *ours =
        neighbours == 0
            ? Interpolant<double>(nodes, values).evaluate(targets)
            : LocalInterpolant<double>(nodes, values, {.neighbours = neighbours}).evaluate(targets);
  };
  const auto run_scipy = [=] {
    const auto result = detail::run_process(
        {RADIALIS_PYTHON, RADIALIS_SCIPY_PEER, std::to_string(neighbours)}, folder->path());
    require<Error>(result && result->status == 0, "SciPy did not run: {}",
                   result ? result->err : "Python is missing");
    return std::stod(result->out);
  };
  const auto difference = [=] {
    Vector<double> theirs = Vector<double>::Zero(target_count);
    read_file(folder->path() / "result")
        .copy(reinterpret_cast<char*>(theirs.data()), target_count * sizeof(double));
    return max_norm(*ours - theirs);
  };
  // SciPy starts each time with fresh memory, and so must we.
  return {.items = target_count,
          .reset = [] { malloc_trim(0); },
          .ours = run,
          .peer = run_scipy,
          .difference = difference};
}

}  // namespace

void add_scipy_cases(Suite& suite) {
  const Index targets = suite.scaled(40'000);
  const Index nodes = suite.quick ? 500 : 4000;
  suite.cases.push_back(
      {"scipy", fmt::format("local, 20 neighbours, {0} nodes, {0} points", targets), 0, 20, 3, true,
       [=](const Machine&) { return scipy_trial(targets, targets, 20); }});
  suite.cases.push_back({"scipy", fmt::format("global, {} nodes, {} points", nodes, targets), 0, 3,
                         3, true, [=](const Machine&) { return scipy_trial(nodes, targets, 0); }});
}

}  // namespace radialis::bench
