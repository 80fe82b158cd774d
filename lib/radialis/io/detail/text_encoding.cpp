#include "radialis/io/detail/text_encoding.hpp"
#include "radialis/numeric/detail/large_matrix.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <memory>

#include "radialis/io/text.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis::detail {
namespace {

using namespace std::string_view_literals;

struct Signature {
  std::string_view start;
  const char* meaning;
};

void refuse_known_binary(std::string_view bytes, const std::string& source) {
  constexpr std::array kFormats{
      Signature{"PK\x03\x04", "a workbook or a zip archive: save the sheet as CSV"},
      Signature{"\xD0\xCF\x11\xE0", "an Excel workbook: save the sheet as CSV"},
      Signature{"\x1F\x8B", "compressed: pipe it through zcat, and give - as the file"},
      Signature{"\x93NUMPY", "a NumPy array: save it with numpy.savetxt"},
      Signature{"\x89HDF", "an HDF5 file: export the table as CSV"}};
  for (const Signature& format : kFormats) {
    require(!bytes.starts_with(format.start), "{} is {}", source, format.meaning);
  }
}

/// The name of a 16- or 32-bit encoding, from the mark or else from where the zero bytes lie.
const char* wide_encoding(std::string_view bytes) {
  constexpr std::array kMarks{Signature{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                              Signature{"\0\0\xFE\xFF"sv, "UTF-32BE"},
                              Signature{"\xFF\xFE", "UTF-16LE"}, Signature{"\xFE\xFF", "UTF-16BE"}};
  for (const Signature& mark : kMarks) {
    if (bytes.starts_with(mark.start)) return mark.meaning;
  }
  // In UTF-16 every other byte of a digit is zero, which the start of a table shows well enough.
  constexpr std::size_t kSampledBytes = 4096;
  const std::size_t size = std::min<std::size_t>(bytes.size(), kSampledBytes);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < size; ++i) zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
  if (4 * zeros[1] > size && 8 * zeros[0] < zeros[1]) return "UTF-16LE";
  if (4 * zeros[0] > size && 8 * zeros[1] < zeros[0]) return "UTF-16BE";
  return nullptr;
}

std::size_t line_at(std::string_view text, std::size_t position) {
  return 1 + std::ranges::count(text.substr(0, position), '\n');
}

/// Converts as far as the bytes are valid, and says whether that was to their end.
bool convert_to_utf8(std::string& bytes, const std::string& encoding, std::string& text) {
  iconv_t opened = iconv_open("UTF-8", encoding.c_str());
  require(reinterpret_cast<std::intptr_t>(opened) != -1,
          "unknown encoding {}: use a name such as windows-1250, from the list of iconv -l",
          quoted_excerpt(encoding));
  const std::unique_ptr<void, decltype(&iconv_close)> converter(opened, iconv_close);
  text.clear();
  char* in = bytes.data();
  std::array<char, 16384> block{};
  for (std::size_t left = bytes.size(); left > 0;) {
    char* out = block.data();
    std::size_t room = block.size();
    const bool stopped = iconv(opened, &in, &left, &out, &room) == static_cast<std::size_t>(-1);
    const bool invalid = stopped && errno != E2BIG;
    text.append(block.data(), out);
    if (invalid) return false;
  }
  // Windows-1255 and -1258 hold a letter back, in case an accent follows.
  char* out = block.data();
  std::size_t room = block.size();
  iconv(opened, nullptr, nullptr, &out, &room);
  text.append(block.data(), out);
  return true;
}

std::string to_utf8(std::string bytes, const std::string& source, const std::string& code_page) {
  const char* wide = wide_encoding(bytes);
  if (wide == nullptr && is_utf8(bytes)) return bytes;
  std::string text;
  if (wide != nullptr || !code_page.empty()) {
    const std::string encoding = wide != nullptr ? wide : code_page;
    const bool valid = convert_to_utf8(bytes, encoding, text) && is_utf8(text);
    require(valid, "{}, line {}: the text is not valid {}. Save the file as UTF-8", source,
            line_at(text, text.size()), encoding);
    return text;
  }
  // A mark followed by other bytes than UTF-8: the file was edited in two programs.
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  // Windows-1252 leaves five bytes undefined, which other code pages use.
  if (!convert_to_utf8(bytes, "WINDOWS-1252", text)) convert_to_utf8(bytes, "ISO-8859-1", text);
  if (text.find('\0') == std::string::npos) {
    warn_message(Message(source, " is not Unicode, and is read as Windows-1252. ",
                         "If its column names come out wrong, give ", Remedy{Setting::kEncoding}));
  }
  return text;
}

void unify_line_ends(std::string& text) {
  std::size_t size = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    char c = text[i];
    if (c == '\r') {
      // CR CR LF is what CR LF becomes when it is written in text mode on Windows.
      if (text.compare(i, 3, "\r\r\n") == 0 || text.compare(i, 2, "\r\n") == 0) continue;
      c = '\n';
    }
    text[size++] = c;
  }
  text.resize(size);
}

}  // namespace

std::string read_lines(std::istream& stream, const std::string& source, double most_bytes,
                       std::size_t expected_bytes) {
  std::string bytes;
  reserve_large(bytes, expected_bytes);
  std::array<char, 65536> block{};
  std::size_t line_start = 0;
  while (stream.read(block.data(), block.size()) || stream.gcount() > 0) {
    const std::string_view part(block.data(), stream.gcount());
    const std::size_t first = std::min(part.find_first_of("\r\n"), part.size());
    if (bytes.size() + first - line_start > kMostLineBytes) {
      throw InvalidInput(
          fmt::format("{}, line {}: a line can have at most {} bytes. Give each "
                      "point a line of its own",
                      source, line_at(bytes, line_start), kMostLineBytes));
    }
    if (first < part.size()) line_start = bytes.size() + part.find_last_of("\r\n") + 1;
    require(static_cast<double>(bytes.size() + part.size()) <= most_bytes,
            "{} is larger than {:.1f} GB, the most that the memory allows: thin or split the data",
            source, most_bytes / 1e9);
    bytes += part;
  }
  require(!stream.bad(), "cannot read {} to its end", source);
  return bytes;
}

std::string decode_text(std::string bytes, const std::string& source,
                        const std::string& code_page) {
  refuse_known_binary(bytes, source);
  std::string text = to_utf8(std::move(bytes), source, code_page);
  if (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of DOS
  if (text.find('\r') != std::string::npos) unify_line_ends(text);
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
    throw InvalidInput(
        fmt::format("{}, line {}: a zero byte, so this is not a text file. Save "
                    "the table as CSV",
                    source, line_at(text, zero)));
  }
  return text;
}

char32_t take_character(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text.front());
  text.remove_prefix(1);
  if (lead < 0x80) return lead;
  const std::size_t more = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < more) return kMalformed;
  char32_t code = lead & (0x3F >> more);
  for (const char c : text.substr(0, more)) {
    if ((c & 0xC0) != 0x80) return kMalformed;
    code = code << 6 | (c & 0x3F);
  }
  constexpr std::array<char32_t, 3> kLeast{0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code < 0xE000;
  if (code < kLeast[more - 1] || code > 0x10FFFF || surrogate) return kMalformed;
  text.remove_prefix(more);
  return code;
}

bool is_utf8(std::string_view text) {
  // Nearly all of a table is ASCII, which is passed a word at a time.
  const auto starts_with_ascii_word = [&] {
    std::uint64_t word = 0;
    if (text.size() <= sizeof word) return false;
    std::memcpy(&word, text.data(), sizeof word);
    return (word & 0x8080808080808080U) == 0;
  };
  while (!text.empty()) {
    while (starts_with_ascii_word()) text.remove_prefix(sizeof(std::uint64_t));
    if (take_character(text) == kMalformed) return false;
  }
  return true;
}

std::string_view trim_spaces(std::string_view text) {
  constexpr std::array kSpaces{" "sv,      "\t"sv,     "\f"sv,     "\u00A0"sv, "\u2009"sv,
                               "\u200B"sv, "\u202F"sv, "\u3000"sv, "\uFEFF"sv};
  const auto visible = [](char c) { return c > ' ' && c < 0x7F; };
  for (std::size_t before = 0; !text.empty() && before != text.size();) {
    if (visible(text.front()) && visible(text.back())) break;
    before = text.size();
    for (const std::string_view space : kSpaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const char* start = text.data();
    const char32_t c = take_character(text);
    const bool control = c < 0x20 || (c >= 0x7F && c < 0xA0) || (c >= 0x2028 && c <= 0x202E) ||
                         (c >= 0x2066 && c <= 0x2069) || c == 0xFFFE || c == 0xFFFF;
    if (c == kMalformed) {
      result += "\uFFFD";
    } else if (control) {
      result += ' ';
    } else {
      result.append(start, text.data());
    }
  }
  return result;
}

}  // namespace radialis::detail
