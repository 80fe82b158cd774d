#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace radialis {

/// A progress bar on standard error, drawn only if that is a terminal.
class Progress {
 public:
  Progress(std::string label, std::ptrdiff_t total);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void advance(std::ptrdiff_t work = 1);

 private:
  std::string label_;
  std::ptrdiff_t total_;
  std::ptrdiff_t done_ = 0;
};

/// Prints a line to standard error, over the progress bar if one is showing.
void print_message(std::string_view line);

}  // namespace radialis
