#pragma once

#include <atomic>
#include <exception>

namespace radialis::detail {

/// It is no `Error`, so that nothing takes it for a failure and tries another way.
struct Interrupted : std::exception {
  [[nodiscard]] const char* what() const noexcept override { return "the work was interrupted"; }
};

/// While any thread has it set, `parallel_for` throws `Interrupted` in place of its next chunk.
inline std::atomic<bool> interrupt_requested = false;

/// The same, for work of which one chunk may take seconds.
inline void stop_if_interrupted() {
  if (interrupt_requested.load(std::memory_order_relaxed)) throw Interrupted();
}

}  // namespace radialis::detail
