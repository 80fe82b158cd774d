#include "harness/blas_start.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <cstdlib>
#include <cstring>

#include "radialis/numeric/threads.hpp"

// What OpenBLAS calls before a fork. Another BLAS has none.
extern "C" [[gnu::weak]] int blas_thread_shutdown_();  // NOLINT(readability-identifier-naming)

namespace radialis {

namespace {

[[gnu::no_sanitize_address]] bool space_is_limited() {
  rlimit space{};
  return getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY;
}

#ifdef __GLIBC__
/// It runs before any library is initialised, the C library included, so it allocates nothing.
[[gnu::no_sanitize_address]] void restart_if_space_is_limited(int /*argc*/, char** argv,
                                                              char** environment) {
  if (!space_is_limited()) return;
  static char one_thread[] = "OPENBLAS_NUM_THREADS=1";
  constexpr int kMostVariables = 4096;
  static char* changed[kMostVariables + 2] = {one_thread};
  int count = 1;
  for (char** variable = environment; *variable != nullptr; ++variable) {
    if (std::strcmp(*variable, one_thread) == 0 || count > kMostVariables) return;
    if (std::strncmp(*variable, one_thread, sizeof one_thread - 2) != 0)
      changed[count++] = *variable;
  }
  static char program[4096];
  if (readlink("/proc/self/exe", program, sizeof program - 1) > 0) execve(program, argv, changed);
}

[[gnu::used, gnu::section(".preinit_array")]] void (*const kBeforeLibraries)(int, char**, char**) =
    restart_if_space_is_limited;
#endif

}  // namespace

void rest_blas_threads() {
  // Under a limit, they might find no room for their buffers when they start again.
  if (blas_thread_shutdown_ != nullptr && !space_is_limited()) blas_thread_shutdown_();
}

void start_threads() {
  if (space_is_limited() || std::getenv("OPENBLAS_NUM_THREADS") == nullptr) {
    set_thread_count(thread_count());
  }
}

}  // namespace radialis
