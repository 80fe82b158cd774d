#pragma once

#include <concepts>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "radialis/numeric/error.hpp"

namespace radialis::detail {

/// Bad input, whose message shows where it stands.
class PlacedFault : public InvalidInput {
 public:
  using InvalidInput::InvalidInput;
};

/// UTF-8 that a user wrote, with `\n` for its line ends.
struct SourceText {
  std::string name;
  std::string text;
  /// Whether it has lines and columns that are worth naming.
  bool is_file = true;
};

/// A byte of a source.
struct Spot {
  /// `FILE:LINE:COLUMN: message`, then that line, and a caret under the spot.
  [[nodiscard]] std::string describe(std::string_view message) const;
  /// The same for a message of the library, which keeps its remedies.
  [[nodiscard]] Message around(const Message& message) const;

  template <class... Args>
  [[noreturn]] void refuse(fmt::format_string<Args...> message, Args&&... args) const {
    throw PlacedFault(describe(fmt::format(message, std::forward<Args>(args)...)));
  }

  /// Returns `work()`. Bad input that has no place yet gets this one.
  template <std::invocable Work>
  decltype(auto) blamed_for(Work work) const {
    try {
      return work();
    } catch (const PlacedFault&) {
      throw;
    } catch (const InvalidInput& error) {
      throw PlacedFault(around(error.message()));
    }
  }

  std::shared_ptr<const SourceText> source;
  std::size_t offset = 0;
};

/// A text within a source, where it may be spelt with escapes.
struct Passage {
  /// A text that is its own source.
  static Passage alone(std::string name, std::string text);

  [[nodiscard]] Spot at(std::size_t byte) const;

  std::string text;
  Spot start;
  /// Of each byte of `text` from `start`, and of its end. Empty if nothing is escaped.
  std::vector<std::size_t> offsets;
};

/// `. Did you mean 'x'?` for the candidate that is nearest to `name`. If none is near, it lists
/// them, unless they are many.
std::string suggestion(std::string_view name, const std::vector<std::string>& candidates);

}  // namespace radialis::detail
