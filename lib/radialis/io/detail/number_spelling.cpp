#include "radialis/io/detail/number_spelling.hpp"

#include <algorithm>
#include <initializer_list>

#include "radialis/io/detail/text_encoding.hpp"
#include "radialis/io/text.hpp"

namespace radialis::detail {
namespace {

/// The ASCII character that `c` stands for in a number; `?` if none.
char ascii_in_number(char32_t c) {
  if (c < 0x80) return static_cast<char>(c);
  if (c >= 0xFF01 && c <= 0xFF5E) return static_cast<char>(c - 0xFF01 + '!');
  if (c == U'\u2212' || (c >= U'\u2010' && c <= U'\u2013')) return '-';
  if (c == U'\u00A0' || c == U'\u2009' || c == U'\u202F') return ' ';
  if (c == U'\u2019') return '\'';
  return c == U'\u00D7' || c == U'\u00B7' ? '*' : '?';
}

/// Reads a number from left to right, and writes its plain spelling.
class NumberScanner {
 public:
  NumberScanner(std::string_view text, DecimalMark mark)
      : rest_(text), mark_(mark == DecimalMark::kPoint ? '.' : ',') {}

  std::optional<std::string> scan() {
    sign();
    const std::size_t whole = whole_part();
    const bool has_mark = take({&mark_, 1});
    if (has_mark) {
      plain_ += '.';
      if (digits() + whole == 0) return std::nullopt;
    } else if (whole == 0) {
      return std::nullopt;
    } else if (take("/")) {
      plain_ += '/';
      if (digits() == 0 || !rest_.empty()) return std::nullopt;
    }
    if (!rest_.empty() && !exponent(has_mark)) return std::nullopt;
    return std::move(plain_);
  }

 private:
  bool take(std::string_view start) {
    if (!rest_.starts_with(start)) return false;
    rest_.remove_prefix(start.size());
    return true;
  }

  void sign() {
    if (!take("+") && take("-")) plain_ += '-';
  }

  static std::size_t leading_digits(std::string_view text) {
    return std::ranges::find_if(text, [](char c) { return c < '0' || c > '9'; }) - text.begin();
  }

  std::size_t digits() {
    const std::size_t count = leading_digits(rest_);
    plain_ += rest_.substr(0, count);
    rest_.remove_prefix(count);
    return count;
  }

  /// Digits, in groups of three if at all. A grouped number does not start with 0.
  std::size_t whole_part() {
    const bool zero_first = rest_.starts_with('0');
    std::size_t count = digits();
    if (count == 0 || count > 3 || zero_first || rest_.empty()) return count;
    const char gap = rest_.front();
    if (gap == mark_ || (gap != '.' && gap != ',' && gap != ' ' && gap != '\'')) return count;
    // No program groups the digits of a number that has an exponent: 1.234E+05 has a point.
    if (rest_.find_first_not_of("0123456789.,' ") != std::string_view::npos) return count;
    while (rest_.starts_with(gap) && leading_digits(rest_.substr(1)) == 3) {
      rest_.remove_prefix(1);
      count += digits();
    }
    return count;
  }

  bool exponent(bool has_mark) {
    // Fortran drops the letter to make room for a third digit.
    bool found = has_mark && rest_.size() == 4 && (rest_[0] == '+' || rest_[0] == '-');
    for (const std::string_view start :
         {"e", "E", "d", "D", "q", "Q", "*^", "*10^", "x10^", " * 10^", " x 10^"}) {
      found = found || take(start);
    }
    plain_ += 'e';
    sign();
    return found && digits() > 0 && rest_.empty();
  }

  std::string_view rest_;
  char mark_;
  std::string plain_;
};

bool is_one_word_of(std::string_view field, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words, [&](auto word) { return same_but_for_case(field, word); });
}

}  // namespace

std::optional<std::string> plain_number(std::string_view field, DecimalMark mark) {
  if (std::ranges::all_of(field, [](char c) { return (c & 0x80) == 0; })) {
    return NumberScanner(field, mark).scan();
  }
  std::string ascii;
  while (!field.empty()) ascii += ascii_in_number(take_character(field));
  return NumberScanner(ascii, mark).scan();
}

bool spells_number(std::string_view field) {
  return plain_number(field, DecimalMark::kPoint) || plain_number(field, DecimalMark::kComma);
}

bool spells_spreadsheet_error(std::string_view field) {
  return field.starts_with('#') &&
         is_one_word_of(field, {"#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NULL!",
                                "#NV", "#WERT!", "#ZAHL!", "#BEZUG!"});
}

bool spells_missing(std::string_view field) {
  return field.empty() || spells_spreadsheet_error(field) ||
         is_one_word_of(field, {"nan", "-nan", "+nan", "na", "n/a", "n.a.", "<na>", "null", "none",
                                "missing", "-", "--", "\u2013", "\u2014", "?", "."});
}

bool spells_infinity(std::string_view field) {
  if (field.starts_with('+') || field.starts_with('-')) field.remove_prefix(1);
  return is_one_word_of(field, {"inf", "infinity", "\u221E"});
}

}  // namespace radialis::detail
