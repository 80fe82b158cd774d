// Fit and evaluation beside SciPy's RBFInterpolator, which times itself in memory.

#include <fmt/ranges.h>
#include <malloc.h>

#include "python_peer.hpp"
#include "radialis/approximation/interpolant.hpp"
#include "radialis/approximation/local_interpolant.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/io/detail/process.hpp"
#include "radialis/io/files.hpp"
#include "radialis/io/samples.hpp"
#include "radialis/io/table_file.hpp"
#include "radialis/numeric/error.hpp"
#include "suite.hpp"

namespace radialis::bench {
namespace {

/// A row per column of `numbers`, with every digit.
void write_rows(const std::filesystem::path& path, const Matrix<double>& numbers) {
  std::string text;
  for (const auto& row : numbers.colwise())
    text += fmt::format("{}\n", fmt::join(row.begin(), row.end(), ","));
  write_file(path, text);
}

/// Makes `trial` time the whole of `radialis interpolate`, from its start to its written file.
void time_the_command(Trial& trial, const std::filesystem::path& folder, int neighbours,
                      const std::shared_ptr<Vector<double>>& ours) {
  const std::string command =
      std::filesystem::read_symlink("/proc/self/exe").replace_filename("radialis");
  trial.ours = [=] {
    const auto result = detail::run_process(
        {command, "interpolate", "data.csv", "--at", "points.csv", "--out", "out.csv", "--threads",
         "1", "--neighbours", std::to_string(neighbours)},
        folder);
    require<Error>(result && result->status == 0, "{} did not run: {}", command,
                   result ? result->err : "it is missing");
  };
  trial.difference = [=, in_memory = trial.difference] {
    *ours = read_points<double>(read_table(folder / "out.csv"), {2}).coordinates().row(0);
    return in_memory();
  };
}

/// No neighbours means a global fit.
Trial scipy_trial(const std::string& python, Index node_count, Index target_count, int neighbours,
                  bool from_files = false) {
  const auto nodes = halton_nodes(Box<double>::cube(2), node_count);
  const auto targets = random_nodes(Box<double>::cube(2), target_count);
  const Vector<double> values =
      sample([](const Point<double>& x) { return sin(5 * x[0]) * cos(3 * x[1]); }, nodes);
  const auto peer = std::make_shared<PythonPeer>(python, "scipy_peer.py", nodes, values, targets);
  const auto ours = std::make_shared<Vector<double>>();
  const auto run = [=] {
    *ours =
        neighbours == 0
            ? Interpolant<double>(nodes, values).evaluate(targets)
            : LocalInterpolant<double>(nodes, values, {.neighbours = neighbours}).evaluate(targets);
  };
  // SciPy starts each time with fresh memory, and so must we.
  Trial trial{.items = target_count,
              .reset = [] { malloc_trim(0); },
              .ours = run,
              .peer = [=] { return peer->run({std::to_string(neighbours)}); },
              .difference = [=] { return max_norm(*ours - peer->result()); }};
  if (!from_files) return trial;
  write_rows(peer->folder() / "data.csv",
             (Matrix<double>(3, node_count) << nodes.coordinates(), values.transpose()).finished());
  write_rows(peer->folder() / "points.csv", targets.coordinates());
  time_the_command(trial, peer->folder(), neighbours, ours);
  return trial;
}

}  // namespace

void add_scipy_cases(Suite& suite) {
  const std::string python = suite.python;
  const Index targets = suite.scaled(40'000);
  const Index nodes = suite.quick ? 500 : 4000;
  suite.cases.push_back(
      {"scipy", fmt::format("local, 20 neighbours, {0} nodes, {0} points", targets), 0, 20, 3, true,
       [=](const Machine&) { return scipy_trial(python, targets, targets, 20); }});
  // The command chooses its own instruction set, so it has no column for AVX2.
  const Index rows = suite.scaled(150'000);
  suite.cases.push_back(
      {"scipy", fmt::format("CSV to CSV, 20 neighbours, {0} nodes, {0} points", rows), 0, 15, 3,
       false, [=](const Machine&) { return scipy_trial(python, rows, rows, 20, true); }});
  suite.cases.push_back({"scipy", fmt::format("global, {} nodes, {} points", nodes, targets), 0, 3,
                         3, true,
                         [=](const Machine&) { return scipy_trial(python, nodes, targets, 0); }});
}

}  // namespace radialis::bench
