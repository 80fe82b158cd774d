#include "support/program.hpp"

namespace radialis {

std::string program_path(const std::string& name) {
  return RADIALIS_BIN_DIR "/" + name;
}

detail::ProcessResult run_program(const std::string& name, std::vector<std::string> arguments,
                                  const std::filesystem::path& folder) {
  arguments.insert(arguments.begin(), program_path(name));
  return detail::run_process(arguments, folder).value();
}

}  // namespace radialis
