#include "radialis/cases/detail/toml_reader.hpp"

// toml++ 3.3 asserts, or under NDEBUG assumes, things that malformed text can break. Without the
// assertions it goes on to report the fault.
#pragma push_macro("NDEBUG")
#undef NDEBUG
#define TOML_ASSERT(condition) static_cast<void>(0)
#define TOML_HEADER_ONLY 1
#define TOML_ENABLE_FORMATTERS 0
#define TOML_MAX_NESTED_VALUES 16
#include <toml++/toml.h>
#pragma pop_macro("NDEBUG")

#include <algorithm>
#include <cmath>

#include "radialis/io/detail/text_encoding.hpp"

namespace radialis::detail {
namespace {

/// toml++ 3.3 runs into undefined behaviour on some letters, Greek ones among them. So it gets each
/// character beyond ASCII as its twin in a private plane of Unicode.
constexpr char32_t kPrivatePlane = 0xF0000;
constexpr char32_t kPlaneSize = 0x10000;

/// With the characters from `from` to `from + kPlaneSize`, but for ASCII, moved to start at `to`.
std::string moved_plane(std::string_view text, char32_t from, char32_t to) {
  std::string result;
  while (!text.empty()) {
    const char* start = text.data();
    const char32_t c = take_character(text);
    if (c < from + 0x80 || c >= from + kPlaneSize) {
      result.append(start, text.data());
      continue;
    }
    const char32_t twin = c - from + to;
    const int more = twin < 0x800 ? 1 : twin < kPlaneSize ? 2 : 3;
    result += static_cast<char>((0xFF80U >> more) | (twin >> (6 * more)));
    for (int k = more - 1; k >= 0; --k)
      result += static_cast<char>(0x80U | (twin >> (6 * k) & 0x3FU));
  }
  return result;
}

std::string restored(std::string_view text) {
  return moved_plane(text, kPrivatePlane, 0);
}

constexpr std::string_view kNoBackslashes = "Write a name without a backslash, and a path with /";

/// Whether a decimal has no more to it than its `shortest` spelling as a double.
bool same_number(std::string_view written, std::string_view shortest) {
  const auto digits = [](std::string_view number) {
    std::string kept(number.substr(0, number.find_first_of("eE")));
    std::erase_if(kept, [](char c) { return c < '0'; });
    kept.erase(0, kept.find_first_not_of('0'));
    return kept.erase(kept.find_last_not_of('0') + 1);
  };
  return digits(written) == digits(shortest);
}

/// Turns the nodes of toml++ into entries that point into the user's text.
class TomlReader {
 public:
  /// The `document` has a `prefix` of so many bytes that the user did not write. The rest starts at
  /// the `origin`.
  TomlReader(std::string_view document, Spot origin, std::size_t prefix)
      : document_(document), origin_(std::move(origin)), prefix_(prefix) {
    for (std::string_view rest = document; !rest.empty();) {
      characters_.push_back(document.size() - rest.size());
      if (take_character(rest) == '\n') lines_.push_back(characters_.size());
    }
    characters_.push_back(document.size());
  }

  [[nodiscard]] CaseEntry read() const {
    require_shallow_keys();
    try {
      return entry(toml::parse(moved_plane(document_, 0, kPrivatePlane)), "", origin_, 0);
    } catch (const toml::parse_error& error) {
      std::string_view reason = error.description();
      const bool in_key = reason.starts_with("Error while parsing key:") ||
                          reason.find("expected keys") != std::string_view::npos ||
                          reason.find("expected '='") != std::string_view::npos;
      const bool in_text = reason.starts_with("Error while parsing string");
      const bool repeated = reason.find("redefine") != std::string_view::npos;
      if (reason.find("escape") != std::string_view::npos) {
        spot(offset(error.source().begin)).refuse("TOML has no such escape. {}", kNoBackslashes);
      }
      if (const std::size_t colon = reason.find(": "); colon != std::string_view::npos) {
        reason.remove_prefix(colon + 2);
      }
      spot(offset(error.source().begin))
          .refuse("this is not valid TOML: {}{}", restored(reason),
                  repeated ? ""
                  : in_key ? ". A line reads key = value, and a key with other than ASCII letters, "
                             "digits, '_' and '-' needs quotes"
                  : in_text ? ". Close the quotes on the same line, or use three of them"
                            : ". Formulas and words go in quotes");
    }
  }

 private:
  /// toml++ follows the parts of `a.b.c` by recursion, without a limit.
  void require_shallow_keys() const {
    constexpr int kMostDots = 200;
    int dots = 0;
    for (std::size_t k = 0; k < document_.size(); ++k) {
      if (std::string_view("\n,+*").find(document_[k]) != std::string_view::npos) dots = 0;
      if (document_[k] == '.' && ++dots > kMostDots) spot(k).refuse("this key has too many parts");
    }
  }

  [[nodiscard]] std::size_t offset(const toml::source_position& at) const {
    if (at.line == 0 || at.line > lines_.size()) return document_.size();
    return characters_[std::min(lines_[at.line - 1] + at.column - 1, characters_.size() - 1)];
  }

  [[nodiscard]] Spot spot(std::size_t offset) const {
    return {origin_.source, origin_.offset + std::max(offset, prefix_) - prefix_};
  }

  /// Of a string whose opening quote is at `begin`.
  [[nodiscard]] Passage passage(const std::string& text, std::size_t begin) const {
    const auto at = [&](std::size_t k) { return k < document_.size() ? document_[k] : '\0'; };
    const char quote = at(begin);
    const bool triple = at(begin + 1) == quote && at(begin + 2) == quote;
    const std::size_t first = begin + (!triple ? 1 : at(begin + 3) == '\n' ? 4 : 3);
    Passage result{text, spot(first)};
    if (document_.substr(std::min(first, document_.size())).starts_with(text)) return result;
    std::size_t k = first;
    for (std::string_view rest = text; !rest.empty();) {
      while (at(k) == '\\' && std::isspace(at(k + 1) & 0xff) != 0) {  // The line goes on.
        k = std::min(document_.find_first_not_of(" \t\n", k + 1), document_.size());
      }
      if (at(k) == '\\' && std::string_view("ntrbf").find(at(k + 1)) != std::string_view::npos &&
          std::isalpha(at(k + 2) & 0xff) != 0) {
        spot(k).refuse("in TOML, \\{} is a control character. {}", at(k + 1), kNoBackslashes);
      }
      const std::size_t before = rest.size();
      take_character(rest);
      result.offsets.insert(result.offsets.end(), before - rest.size(), k - first);
      k += at(k) != '\\' ? before - rest.size() : at(k + 1) == 'u' ? 6 : at(k + 1) == 'U' ? 10 : 2;
    }
    result.offsets.push_back(k - first);
    return result;
  }

  [[nodiscard]] CaseEntry entry(const toml::node& node, const std::string& key,
                                const Spot& key_spot, int depth) const {
    using enum CaseEntry::Kind;
    const std::size_t begin = offset(node.source().begin);
    CaseEntry result{kNumber, key, key_spot, {"", spot(begin)}};
    if (depth > TOML_MAX_NESTED_VALUES) key_spot.refuse("this key has too many parts");
    if (const auto* table = node.as_table()) {
      result.kind = kTable;
      for (const auto& [name, item] : *table) {
        result.items.push_back(
            entry(item, restored(name.str()), spot(offset(name.source().begin)), depth + 1));
      }
      std::ranges::sort(result.items, {}, [](const CaseEntry& e) { return e.key_spot.offset; });
    } else if (const auto* list = node.as_array()) {
      result.kind = kList;
      for (const toml::node& item : *list) {
        result.items.push_back(entry(item, key, key_spot, depth + 1));
      }
    } else if (const auto* text = node.as_string()) {
      result.kind = kText;
      result.value = passage(restored(text->get()), begin);
    } else if (const auto* flag = node.as_boolean()) {
      result.kind = kFlag;
      result.value.text = flag->get() ? "true" : "false";
    } else if (const auto* whole = node.as_integer()) {
      result.value.text = std::to_string(whole->get());
    } else if (const auto* real = node.as_floating_point(); real && std::isfinite(real->get())) {
      result.value.text = fmt::format("{}", real->get());
      std::string written(document_.substr(begin, offset(node.source().end) - begin));
      std::erase(written, '_');
      result.is_rounded = !same_number(written, result.value.text);
    } else {
      spot(begin).refuse("a case takes finite numbers, and no dates or times of day");
    }
    return result;
  }

  std::string_view document_;
  Spot origin_;
  std::size_t prefix_;
  /// The byte at which each character starts, and the character at which each line does.
  std::vector<std::size_t> characters_;
  std::vector<std::size_t> lines_{0};
};

}  // namespace

CaseEntry read_toml(SourceText source) {
  const auto shared = std::make_shared<const SourceText>(std::move(source));
  return TomlReader(shared->text, {shared}, 0).read();
}

std::optional<CaseEntry> read_toml_value(const Passage& passage) {
  const std::string prefix = "v = ";
  try {
    const CaseEntry table = TomlReader(prefix + passage.text, passage.start, prefix.size()).read();
    if (table.items.size() == 1) return table.items[0];
  } catch (const PlacedFault&) {
    return std::nullopt;
  }
  return std::nullopt;
}

}  // namespace radialis::detail
