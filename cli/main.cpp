#include "cli/commands.hpp"
#include "radialis/numeric/error.hpp"

#if __has_include(<malloc.h>)
#include <malloc.h>
#endif

namespace {

/// A large table passes through many arrays of a few megabytes. If each came fresh from the system,
/// touching its pages would take a tenth of the time of a local interpolation.
void reuse_freed_memory() {
#ifdef __GLIBC__
  constexpr int kMegabyte = 1 << 20;
  mallopt(M_MMAP_THRESHOLD, 32 * kMegabyte);
  mallopt(M_TRIM_THRESHOLD, 64 * kMegabyte);
#endif
}

}  // namespace

int main(int argc, char** argv) {
  using namespace radialis;
  if (argc > 1 && std::string_view(argv[1]) == "interpolate") reuse_freed_memory();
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
