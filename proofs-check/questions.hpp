#pragma once

#include "harness/command_line.hpp"

namespace radialis::certify::proofs {

/// A subcommand, which answers for a case of the user's.
struct Question {
  CommandLine line;
  std::function<int()> answer;  ///< Returns the exit status.
};

Question definiteness_question(CommandLine& program);
Question cone_question(CommandLine& program);

}  // namespace radialis::certify::proofs
