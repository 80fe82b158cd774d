#pragma once

#include <concepts>
#include <ctime>

namespace radialis {

/// The processor time that `work` takes, over all threads, in seconds. Unlike the time on the wall,
/// it changes little when the machine is busy.
template <std::invocable Work>
double processor_seconds(Work work) {
  const std::clock_t start = std::clock();
  work();
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

}  // namespace radialis
