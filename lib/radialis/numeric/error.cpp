#include "radialis/numeric/error.hpp"

#include <algorithm>
#include <mutex>
#include <utility>

namespace radialis {
namespace {

struct WarningLog {
  std::mutex mutex;
  WarningHandler handler;
  std::vector<std::string> waiting;
};

WarningLog& warning_log() {
  static WarningLog state;
  return state;
}

}  // namespace

void warn(const std::string& message) {
  auto& [mutex, handler, waiting] = warning_log();
  const std::scoped_lock lock(mutex);
  if (handler) {
    handler(message);
  } else if (waiting.size() < 100 && std::ranges::find(waiting, message) == waiting.end()) {
    waiting.push_back(message);
  }
}

WarningHandler set_warning_handler(WarningHandler handler) {
  const std::scoped_lock lock(warning_log().mutex);
  return std::exchange(warning_log().handler, std::move(handler));
}

std::vector<std::string> take_warnings() {
  const std::scoped_lock lock(warning_log().mutex);
  return std::exchange(warning_log().waiting, {});
}

}  // namespace radialis
