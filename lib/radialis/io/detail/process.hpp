#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace radialis::detail {

struct ProcessResult {
  int status;  ///< The exit status, or 128 plus the signal that ended it.
  std::string out;
  std::string err;
};

/// Runs a program from `PATH` in `folder`, without a shell and with no input. Returns nothing if
/// there is no such program.
std::optional<ProcessResult> run_process(const std::vector<std::string>& command,
                                         const std::filesystem::path& folder = ".");

}  // namespace radialis::detail
