#include "harness/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <iostream>
#include <mutex>

namespace radialis {
namespace {

std::recursive_mutex terminal_mutex;
std::atomic<int> bars_showing = 0;

void overwrite_terminal_line(std::string_view text) {
  const std::scoped_lock lock(terminal_mutex);
  if (isatty(STDERR_FILENO) != 0) std::cerr << "\r\033[K" << text << std::flush;
}

}  // namespace

Progress::Progress(std::string label, std::ptrdiff_t total, Audience audience)
    : label_(std::move(label)),
      total_(std::max<std::ptrdiff_t>(total, 1)),
      logs_(audience == kAlsoInLogs && isatty(STDERR_FILENO) == 0) {
  ++bars_showing;
  advance(0);
}

Progress::~Progress() {
  --bars_showing;
  overwrite_terminal_line("");
}

void Progress::advance(std::ptrdiff_t work) {
  constexpr int kWidth = 30;
  done_ = std::clamp<std::ptrdiff_t>(done_ + work, 0, total_);
  const std::string bar(kWidth * done_ / total_, '#');
  overwrite_terminal_line(
      fmt::format("{} [{:<{}}] {:3}%", label_, bar, kWidth, 100 * done_ / total_));
  const auto now = std::chrono::steady_clock::now();
  if (!logs_ || 10 * done_ / total_ == logged_tenths_ ||
      now - logged_at_ < std::chrono::seconds(10))
    return;
  logged_tenths_ = 10 * done_ / total_;
  logged_at_ = now;
  std::cerr << fmt::format("{}: {}%\n", label_, 100 * done_ / total_);
}

Activity::Activity(const std::string& label) {
  if (isatty(STDERR_FILENO) == 0) return;
  clock_ = std::thread([label, finished = finished_.get_future()] {
    int seconds = 0;
    while (finished.wait_for(std::chrono::seconds(1)) == std::future_status::timeout) {
      ++seconds;
      if (bars_showing == 0) overwrite_terminal_line(fmt::format("{}: {} s", label, seconds));
    }
    if (seconds > 0) overwrite_terminal_line("");
  });
}

Activity::~Activity() {
  finished_.set_value();
  if (clock_.joinable()) clock_.join();
}

void print_message(std::string_view line) {
  const std::scoped_lock lock(terminal_mutex);
  overwrite_terminal_line("");
  std::cerr << line << '\n';
}

}  // namespace radialis
