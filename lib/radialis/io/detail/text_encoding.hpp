#pragma once

#include <cstddef>
#include <istream>
#include <string>
#include <string_view>

namespace radialis::detail {

/// The longest line of a table, in bytes.
inline constexpr std::size_t kMostLineBytes = 4'000'000;

/// All bytes of a stream. Throws `InvalidInput`, naming `source`, as soon as a line is too long or
/// there are more than `most_bytes`, so that an endless stream is refused too.
std::string read_lines(std::istream& stream, const std::string& source, double most_bytes,
                       std::size_t expected_bytes = 0);

/// `bytes` as UTF-8, without a byte-order mark and with `\n` for every kind of line end.
///
/// UTF-8, UTF-16 and UTF-32 are recognised. Other text is in `code_page`, a name that iconv knows;
/// if that is empty, Windows-1252 is assumed, with a warning. Throws `InvalidInput` for a file that
/// is not text.
std::string decode_text(std::string bytes, const std::string& source, const std::string& code_page);

/// Removes the first line from `text`, and returns it without its end.
inline std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(line.size() < text.size() ? line.size() + 1 : line.size());
  return line;
}

bool is_utf8(std::string_view text);

/// Removes the first character from UTF-8 `text`, which must not be empty, and returns it.
/// A malformed sequence loses one byte and gives `kMalformed`.
char32_t take_character(std::string_view& text);
inline constexpr char32_t kMalformed = 0xFFFFFFFF;

/// `text` without the spaces at its ends, no-break and zero-width ones included.
std::string_view trim_spaces(std::string_view text);

/// `text` as valid UTF-8, with a space for each character that could steer a terminal.
std::string printable(std::string_view text);

}  // namespace radialis::detail
