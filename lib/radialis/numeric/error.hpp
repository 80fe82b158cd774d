#pragma once

#include <fmt/format.h>

#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

namespace radialis {

/// The base of everything that the library throws. The message names the cause and the way out.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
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

using WarningHandler = std::function<void(const std::string&)>;

/// Reports a result that deserves doubt. Thread-safe. The library never prints: the message goes
/// to the handler, or waits for `take_warnings` if there is none.
void warn(const std::string& message);

/// Installs `handler`, which may be empty, and returns the one before it.
WarningHandler set_warning_handler(WarningHandler handler);

/// Returns and forgets the waiting warnings: the first 100 distinct ones.
std::vector<std::string> take_warnings();

}  // namespace radialis
