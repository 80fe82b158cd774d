#pragma once

#include <chrono>
#include <cstddef>
#include <future>
#include <string>
#include <string_view>
#include <thread>

namespace radialis {

/// A progress bar on standard error, drawn only if that is a terminal.
class Progress {
 public:
  /// With the second, anything but a terminal gets a line for each tenth of the work, though no
  /// more than one in ten seconds.
  enum Audience { kTerminal, kAlsoInLogs };

  Progress(std::string label, std::ptrdiff_t total, Audience audience = kTerminal);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void advance(std::ptrdiff_t work = 1);
  /// Sets how much is done.
  void reach(std::ptrdiff_t done) {
    if (done != done_) advance(done - done_);
  }

 private:
  std::string label_;
  std::ptrdiff_t total_;
  std::ptrdiff_t done_ = 0;
  bool logs_;
  std::ptrdiff_t logged_tenths_ = 0;
  std::chrono::steady_clock::time_point logged_at_ = std::chrono::steady_clock::now();
};

/// A sign of life for work that cannot be counted, such as a factorisation: on a terminal, the
/// seconds so far, whenever no bar is showing.
class Activity {
 public:
  explicit Activity(const std::string& label);
  ~Activity();
  Activity(const Activity&) = delete;
  Activity& operator=(const Activity&) = delete;

 private:
  std::promise<void> finished_;
  std::thread clock_;
};

/// Prints a line to standard error, over the progress bar if one is showing.
void print_message(std::string_view line);

}  // namespace radialis
