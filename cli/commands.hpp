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

}  // namespace radialis::cli
