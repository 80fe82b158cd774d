// The program that job_test.cpp starts under mpirun: `test-ranks` runs the tests of this folder,
// and `test-ranks SCENARIO ARGUMENT...` a job that is meant to end badly.

#include <csignal>
#include <iostream>

#include "radialis/distributed/local_scheme.hpp"
#include "radialis/distributed/semi_lagrangian.hpp"
#include "support.hpp"

namespace radialis::distributed {
namespace {

/// Runs 12 steps with a checkpoint after every third, and kills the last rank at `fatal_step`.
/// Otherwise prints the steps resumed, and the largest difference from a run without checkpoints.
template <class Scheme>
requires std::same_as<Scheme, SemiLagrangian> || std::same_as<Scheme, LocalScheme>
int run_and_compare(const Scheme& scheme, const std::string& path, int fatal_step) {
  const auto observer = [&](int step, auto&&...) {
    if (step == fatal_step && rank() == rank_count() - 1) std::raise(SIGKILL);
  };
  const Solution resumed = scheme.solve(ripple, 0.025, 0.3, 0, observer, {path, 3});
  const Solution straight = scheme.solve(ripple, 0.025, 0.3);
  const double gap = max_over_ranks(max_norm(resumed.values - straight.values));
  if (rank() == 0) std::cout << resumed.resumed_steps << ' ' << gap << '\n';
  return 0;
}

int play(const std::vector<std::string>& words) {
  const Nodes nodes(grid_share(Box<double>::cube(2), {30, 30}));
  const bool is_last = rank() == rank_count() - 1;
  Advection<double> equation{.flow = unit_turn(), .inflow = moving_ripple};
  if (words[0] == "transport") {
    return run_and_compare(SemiLagrangian(nodes, equation), words.at(1), std::stoi(words.at(2)));
  }
  if (words[0] == "diffusion") {
    const LocalScheme scheme(nodes,
                             {.flow = unit_turn(), .diffusivity = 0.01, .boundary = moving_ripple});
    return run_and_compare(scheme, words.at(1), std::stoi(words.at(2)));
  }
  equation.forcing = [&](auto&&...) {
    require(!is_last || words[0] != "bad-forcing", "this forcing has no value here");
    return 0.0;
  };
  const auto observer = [&](int step, auto&&...) {
    if (step == 2 && is_last) throw std::runtime_error("this observer gives up");
  };
  static_cast<void>(SemiLagrangian(nodes, equation).solve(ripple, 0.025, 0.3, 0, observer));
  return 0;
}

}  // namespace
}  // namespace radialis::distributed

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  const std::vector<std::string> words(argv + 1, argv + argc);
  return radialis::distributed::run(
      1, argv, [&] { return words.empty() ? RUN_ALL_TESTS() : radialis::distributed::play(words); },
      [](const std::string& message) { std::cerr << "error: " + message + "\n"; });
}
