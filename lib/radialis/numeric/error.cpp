#include "radialis/numeric/error.hpp"

#include <algorithm>
#include <cstdio>
#include <mutex>

namespace radialis {
namespace {

/// Bounds the memory of a program that never takes its warnings.
constexpr std::size_t kMostWaitingWarnings = 100;

struct WarningLog {
  /// A program that never asks for its warnings must not lose them.
  ~WarningLog() {
    for (const std::string& text : waiting) {
      std::fprintf(stderr, "radialis: warning: %s\n", text.c_str());
    }
  }

  std::recursive_mutex mutex;  ///< A handler runs under it, and may warn.
  MessageHandler handler;
  std::vector<std::string> waiting;
};

WarningLog& warning_log() {
  static WarningLog state;
  return state;
}

/// Empties the handler's place while it runs, so that it cannot call itself without end.
struct RunningHandler {
  ~RunningHandler() {
    if (!warning_log().handler) warning_log().handler.swap(call);
  }

  MessageHandler call = std::exchange(warning_log().handler, {});
};

/// A `MessageHandler` as `set_warning_handler` hands it out. Put back, it gets its remedies again.
struct LentHandler {
  void operator()(const std::string& text) const { handler(Message(text)); }

  MessageHandler handler;
};

}  // namespace

Error::Error(const Message& message)
    : std::runtime_error(message.text()), message_(std::make_shared<const Message>(message)) {}

void warn_message(const Message& message) {
  auto& [mutex, handler, waiting] = warning_log();
  const std::scoped_lock lock(mutex);
  if (handler) return RunningHandler().call(message);
  std::string text = message.text();
  if (waiting.size() < kMostWaitingWarnings && std::ranges::find(waiting, text) == waiting.end()) {
    waiting.push_back(std::move(text));
  }
}

void warn(const std::string& message) {
  warn_message(Message(message));
}

MessageHandler set_message_handler(MessageHandler handler) {
  const std::scoped_lock lock(warning_log().mutex);
  return std::exchange(warning_log().handler, std::move(handler));
}

WarningHandler set_warning_handler(WarningHandler handler) {
  MessageHandler next;
  if (auto* lent = handler.target<LentHandler>()) {
    next = std::move(lent->handler);
  } else if (handler) {
    next = [show = std::move(handler)](const Message& message) { show(message.text()); };
  }
  MessageHandler previous = set_message_handler(std::move(next));
  return previous ? LentHandler{std::move(previous)} : WarningHandler();
}

std::vector<std::string> take_warnings() {
  const std::scoped_lock lock(warning_log().mutex);
  return std::exchange(warning_log().waiting, {});
}

HeldWarnings::HeldWarnings()
    : outer_(set_message_handler([this](const Message& message) { held_.push_back(message); })) {}

HeldWarnings::~HeldWarnings() {
  set_message_handler(std::move(outer_));
  for (const Message& message : held_) warn_message(message);
}

}  // namespace radialis
