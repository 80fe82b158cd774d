#pragma once

#include <functional>

#include "harness/command_line.hpp"

namespace radialis::cli {

/// A subcommand of `radialis`: its options, and what it does once they are parsed.
struct Command {
  CommandLine line;
  std::function<void()> run;
};

Command interpolate_command(CommandLine& program);
Command diagnose_command(CommandLine& program);
Command weights_command(CommandLine& program);
Command kernel_command(CommandLine& program);

struct Ranks;
/// `ranks` is null in one process.
Command solve_command(CommandLine& program, const Ranks* ranks = nullptr);

/// If a launcher of MPI started `radialis solve`, this replaces the process by `radialis-mpi`. If
/// that fails it returns the reason, and without a launcher an empty text.
std::string hand_over_to_ranks(char** argv);

}  // namespace radialis::cli
