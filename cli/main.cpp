#include "cli/commands.hpp"
#include "radialis/numeric/error.hpp"

int main(int argc, char** argv) {
  using namespace radialis;
  const bool solves = argc > 1 && std::string_view(argv[1]) == "solve";
  const std::string obstacle = solves ? cli::hand_over_to_ranks(argv) : "";
  CommandLine program("radialis",
                      "Radial basis functions on your own nodes, in any dimension and precision",
                      "radialis interpolate data.csv --grid 200x100 --plot map.png");
  const std::vector<cli::Command> commands{
      cli::interpolate_command(program), cli::diagnose_command(program),
      cli::weights_command(program), cli::kernel_command(program), cli::solve_command(program)};
  return program.run(argc, argv, [&] {
    require(obstacle.empty(), "{}", obstacle);
    for (const cli::Command& command : commands) {
      if (!command.line.given()) continue;
      command.run();
      return 0;
    }
    throw InvalidInput(
        "choose a command: interpolate, diagnose, weights, kernel or solve. See radialis --help");
  });
}
