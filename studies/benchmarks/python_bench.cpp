// The Python package beside SciPy and treverhines-rbf.

#include <cstdlib>

#include "python_peer.hpp"
#include "radialis/geometry/nodes.hpp"
#include "suite.hpp"

namespace radialis::bench {
namespace {

Trial package_trial(const std::string& python, const std::string& script,
                    const PointSet<double>& nodes, const PointSet<double>& targets,
                    int neighbours) {
  const Vector<double> values =
      sample([](const Point<double>& x) { return sin(5 * x[0]) * cos(3 * x[1]); }, nodes);
  const auto ours =
      std::make_shared<PythonPeer>(RADIALIS_PACKAGE_PYTHON, script, nodes, values, targets);
  const auto theirs = std::make_shared<PythonPeer>(python, script, nodes, values, targets);
  const std::string size = std::to_string(neighbours);
  return {
      .items = targets.size(),
      .peer = [=] { return theirs->run({size}); },
      .difference = [=] { return relative_difference<double>(ours->result(), theirs->result()); },
      .tolerance = 1e-7,
      .ours_timed =
          [=] {
            return ours->run({size, "radialis"});
          }};
}

}  // namespace

void add_python_cases(Suite& suite) {
  setenv("PYTHONPATH", RADIALIS_PACKAGE_FOLDER, 1);  // NOLINT(concurrency-mt-unsafe)
  const auto add = [&](const std::string& what, const char* script, Index count, Index points,
                       int neighbours, double goal) {
    const PointSet<double> nodes = halton_nodes(Box<double>::cube(2), count);
    const PointSet<double> targets =
        points == 0 ? nodes : random_nodes(Box<double>::cube(2), points);
    suite.cases.push_back(
        {.group = "python",
         .name = fmt::format("{}, {} nodes, {} points", what, count, targets.size()),
         .goal = goal,
         .prepare = [=, python = suite.python](const Machine&) {
           return package_trial(python, script, nodes, targets, neighbours);
         }});
  };
  const Index many = suite.scaled(40'000);
  add("local, 20 neighbours", "scipy_peer.py", many, many, 20, 20);
  add("global", "scipy_peer.py", suite.quick ? 500 : 4000, many, 0, 3);
  add("RBF-FD weights, 20 neighbours", "weights_peer.py", many, 0, 20, 10);
}

}  // namespace radialis::bench
