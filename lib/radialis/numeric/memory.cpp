#include "radialis/numeric/memory.hpp"
#include "radialis/numeric/detail/control_group.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>

#include "radialis/numeric/error.hpp"

namespace radialis {

double memory_limit() {
  static const double limit = [] {
    double bytes =
        static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    bytes = std::min(bytes, detail::group_limits().bytes);
    if (rlimit space{}; getrlimit(RLIMIT_AS, &space) == 0) {
      bytes = std::min(bytes, static_cast<double>(space.rlim_cur));
    }
    return bytes;
  }();
  return limit;
}

void require_memory(double bytes, std::string_view what, std::string_view remedy) {
  if (!(bytes <= memory_limit())) require_memory(bytes, what, Message(std::string(remedy)));
}

void require_memory(double bytes, std::string_view what, const Message& remedy) {
  if (bytes <= memory_limit()) return;
  throw InvalidInput(
      Message(fmt::format("{} needs {:.1f} GB of memory, but there are only {:.1f} GB: ", what,
                          bytes / 1e9, memory_limit() / 1e9),
              remedy));
}

}  // namespace radialis
