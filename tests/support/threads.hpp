#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <set>

#include "radialis/numeric/error.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis {

/// The result of `work` on so many threads.
template <class Work>
auto on_threads(int threads, Work work) {
  struct RestoredCount {
    ~RestoredCount() { set_thread_count(count); }
    int count = thread_count();
  } const restored;
  set_thread_count(threads);
  return work();
}

/// The values of `probe` on the three threads of a `parallel_for`. The chunks wait for each other,
/// or the caller could take them all.
inline std::set<int> on_each_worker(const std::function<int()>& probe) {
  constexpr int kThreads = 3;
  std::mutex mutex;
  std::condition_variable arrival;
  int arrived = 0;
  std::set<int> values;
  const auto meet = [&](std::ptrdiff_t, std::ptrdiff_t) {
    std::unique_lock lock(mutex);
    ++arrived;
    arrival.notify_all();
    const bool met =
        arrival.wait_for(lock, std::chrono::minutes(1), [&] { return arrived == kThreads; });
    require<Error>(met, "OpenMP did not start {} threads", kThreads);
    values.insert(probe());
  };
  on_threads(kThreads, [&] { parallel_for(kThreads, 1, meet); });
  return values;
}

}  // namespace radialis
