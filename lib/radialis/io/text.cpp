#include "radialis/io/text.hpp"

#include <clocale>
#include <cwctype>

#include "radialis/io/detail/text_encoding.hpp"

namespace radialis {

bool same_but_for_case(std::string_view a, std::string_view b) {
  // A locale of our own, because the program's may know ASCII only.
  static const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  const auto upper = [](char32_t c) {
    return unicode != nullptr ? towupper_l(c, unicode) : std::towupper(c);
  };
  while (!a.empty() && !b.empty()) {
    if (upper(detail::take_character(a)) != upper(detail::take_character(b))) return false;
  }
  return a.empty() && b.empty();
}

std::string quoted_excerpt(std::string_view text) {
  constexpr int kMostCharacters = 40;  // Enough to find the text again, and half a line.
  std::string_view rest = text;
  for (int i = 0; i < kMostCharacters && !rest.empty(); ++i) detail::take_character(rest);
  text.remove_suffix(rest.size());
  return "'" + detail::printable(text) + (rest.empty() ? "'" : "...'");
}

}  // namespace radialis
