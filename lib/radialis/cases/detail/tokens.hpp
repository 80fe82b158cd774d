#pragma once

#include "radialis/cases/detail/passage.hpp"

namespace radialis::detail {

struct Token {
  enum class Kind { kNumber, kName, kLabel, kSign, kEnd };

  Kind kind;
  /// Signs have their plain spelling: `^` for `**`, `-` for a typographic minus, and so on.
  std::string text;
  Spot spot;
};

/// The last is `kEnd`.
std::vector<Token> tokens_of(const Passage& passage);

/// As a formula knows it: `pi` for the Greek letter, and likewise `lambda`. Empty if it is no name.
std::string plain_name(std::string_view text);

}  // namespace radialis::detail
