// `radialis` links no MPI. Under a launcher it hands its place to a program that does.

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <filesystem>

#include "cli/commands.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis::cli {
namespace {

bool is_launched() {
  if (std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr) return true;
  // A batch system sets these for a lone task too, which wants no MPI.
  return std::ranges::any_of(std::array{"PMI_SIZE", "SLURM_STEP_NUM_TASKS"}, [](const char* name) {
    const char* size = std::getenv(name);
    return size != nullptr && std::strcmp(size, "1") != 0;
  });
}

}  // namespace

std::string hand_over_to_ranks(char** argv) {
  if (!is_launched()) return "";
  std::error_code unknown;
  const std::filesystem::path own = std::filesystem::read_symlink("/proc/self/exe", unknown);
  const std::filesystem::path program =
      std::filesystem::path(unknown ? argv[0] : own).replace_filename("radialis-mpi");
  execvp(program.c_str(), argv);
  return fmt::format(
      "under MPI, a case runs on the PETSc back end, but {} cannot be started: {}. Build with "
      "-DRADIALIS_DISTRIBUTED=ON, or run the case without the launcher",
      program.string(), std::strerror(errno));
}

}  // namespace radialis::cli
