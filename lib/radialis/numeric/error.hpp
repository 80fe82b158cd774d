#pragma once

#include <fmt/format.h>

#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "radialis/numeric/message.hpp"

namespace radialis {

/// The base of everything that the library throws. The message names the cause and the way out.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  explicit Error(const Message& message);

  /// What `what()` says, with the remedies as data. Wrap this, not `what()`, to keep them.
  [[nodiscard]] Message message() const { return message_ ? *message_ : Message(what()); }

 private:
  std::shared_ptr<const Message> message_;  ///< Shared, so that copying an error cannot throw.
};

/// The request cannot be met as it stands. Executables exit with status 2.
class InvalidInput : public Error {
 public:
  using Error::Error;
};

/// The nodes or functionals do not determine the polynomials of the requested degree.
class NotUnisolvent : public InvalidInput {
 public:
  using InvalidInput::InvalidInput;
};

/// A computation failed. Executables exit with status 1.
class NumericalFailure : public Error {
 public:
  using Error::Error;
};

/// A matrix is singular, exactly or to the working precision.
class SingularMatrix : public NumericalFailure {
 public:
  using NumericalFailure::NumericalFailure;
};

/// Throws `Exception` with the formatted message unless `condition` holds.
template <std::derived_from<Error> Exception = InvalidInput, class... Args>
void require(bool condition, fmt::format_string<Args...> message, Args&&... args) {
  if (!condition) throw Exception(fmt::format(message, std::forward<Args>(args)...));
}

using MessageHandler = std::function<void(const Message&)>;
using WarningHandler = std::function<void(const std::string&)>;

/// Reports a result that deserves doubt. Thread-safe. The message goes to the handler, or waits
/// for `take_warnings` if there is none. Those still waiting at exit go to standard error.
void warn(const std::string& message);

/// The same with remedies. It is no overload, so that `warn` can be passed as a function.
void warn_message(const Message& message);

/// Installs `handler`, which may be empty, and returns the one before it. It is called by one
/// thread at a time, and is set aside while it runs: its own warnings wait for `take_warnings`.
MessageHandler set_message_handler(MessageHandler handler);

/// The same for a handler of text, in which the remedies are worded for C++.
WarningHandler set_warning_handler(WarningHandler handler);

/// Returns and forgets the waiting warnings: the first 100 distinct ones.
std::vector<std::string> take_warnings();

/// Holds back the warnings of all threads while it lives, and then passes on those still held.
/// Make and use it outside parallel loops.
class HeldWarnings {
 public:
  HeldWarnings();
  ~HeldWarnings();
  HeldWarnings(const HeldWarnings&) = delete;
  HeldWarnings& operator=(const HeldWarnings&) = delete;

  [[nodiscard]] std::vector<Message> take() { return std::exchange(held_, {}); }
  void discard() { held_.clear(); }

 private:
  std::vector<Message> held_;
  MessageHandler outer_;
};

}  // namespace radialis
