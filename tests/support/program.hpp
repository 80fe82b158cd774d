#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "radialis/io/detail/process.hpp"

namespace radialis {

/// The path of one of the project's executables.
std::string program_path(const std::string& name);

/// Runs one of the project's executables in `folder`.
detail::ProcessResult run_program(const std::string& name, std::vector<std::string> arguments,
                                  const std::filesystem::path& folder);

}  // namespace radialis
