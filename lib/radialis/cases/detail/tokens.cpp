#include "radialis/cases/detail/tokens.hpp"

#include <array>

#include "radialis/cases/formula.hpp"
#include "radialis/io/detail/text_encoding.hpp"
#include "radialis/io/text.hpp"

namespace radialis::detail {
namespace {

using Respelling = std::pair<std::string_view, std::string_view>;

/// Each comes before those that it starts with.
constexpr auto kSigns = std::to_array<Respelling>(
    {{"**", "^"},  {"<=", "<="}, {">=", ">="}, {"==", "=="}, {"!=", "!="}, {"&&", "and"},
     {"||", "or"}, {"+", "+"},   {"-", "-"},   {"*", "*"},   {"/", "/"},   {"^", "^"},
     {"<", "<"},   {">", ">"},   {"=", "="},   {"(", "("},   {")", ")"},   {"[", "["},
     {"]", "]"},   {",", ","},   {"−", "-"},   {"–", "-"},   {"—", "-"},   {"‐", "-"},
     {"×", "*"},   {"·", "*"},   {"⋅", "*"},   {"∗", "*"},   {"÷", "/"},   {"≤", "<="},
     {"≥", ">="},  {"≠", "!="},  {"²", "²"},   {"³", "³"}});

constexpr auto kQuotes =
    std::to_array<Respelling>({{"'", "'"}, {"\"", "\""}, {"‘", "’"}, {"’", "’"}, {"“", "”"}});

bool is_digit_at(std::string_view text, std::size_t k) {
  return k < text.size() && text[k] >= '0' && text[k] <= '9';
}

/// In bytes, of the name that `text` starts with.
std::size_t name_length(std::string_view text) {
  std::size_t length = 0;
  for (std::string_view rest = text; !rest.empty(); length = text.size() - rest.size()) {
    const char32_t c = take_character(rest);
    const bool greek = (c >= U'Α' && c <= U'ϵ') || c == U'µ';
    const bool latin = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
    if (!greek && !latin && !(length > 0 && c >= '0' && c <= '9')) break;
  }
  return length;
}

/// Removes the number that `rest` starts with, and returns it.
std::string take_number(std::string_view& rest) {
  std::size_t end = 0;
  while (is_digit_at(rest, end) || (end < rest.size() && rest[end] == '.')) ++end;
  std::string number(rest.substr(0, end));
  rest.remove_prefix(end);
  if (!rest.starts_with('e') && !rest.starts_with('E')) return number;
  for (const auto& [written, plain] : {Respelling{"", ""}, {"+", ""}, {"-", "-"}, {"−", "-"}}) {
    const std::size_t first = 1 + written.size();
    if (!rest.substr(1).starts_with(written) || !is_digit_at(rest, first)) continue;
    for (end = first; is_digit_at(rest, end);) ++end;
    number += fmt::format("e{}{}", plain, rest.substr(first, end - first));
    rest.remove_prefix(end);
    break;
  }
  return number;
}

Token take_token(std::string_view& rest, const Spot& spot) {
  using enum Token::Kind;
  if (is_digit_at(rest, 0) || (rest[0] == '.' && is_digit_at(rest, 1))) {
    return {kNumber, take_number(rest), spot};
  }
  if (const std::size_t length = name_length(rest); length > 0) {
    const std::string name = plain_name(rest.substr(0, length));
    rest.remove_prefix(length);
    return {name == "and" || name == "or" ? kSign : kName, name, spot};
  }
  for (const auto& [written, plain] : kSigns) {
    if (!rest.starts_with(written)) continue;
    rest.remove_prefix(written.size());
    return {kSign, std::string(plain), spot};
  }
  for (const auto& [opening, closing] : kQuotes) {
    if (!rest.starts_with(opening)) continue;
    const std::size_t end = rest.find(closing, opening.size());
    if (end == std::string_view::npos || end == opening.size()) {
      spot.refuse("this quote holds no label. A derivative is written as in u_x or u_xx");
    }
    const std::string label(rest.substr(opening.size(), end - opening.size()));
    rest.remove_prefix(end + closing.size());
    return {kLabel, label, spot};
  }
  std::string_view after = rest;
  take_character(after);
  spot.refuse("{} has no meaning in a formula. For derivatives, write u_x, grad, div or laplacian",
              quoted_excerpt(rest.substr(0, rest.size() - after.size())));
}

/// Without the spaces and line ends at its start.
std::string_view after_spaces(std::string_view text) {
  while (!text.empty()) {
    std::string_view rest = text;
    const char32_t c = take_character(rest);
    if (c != '\n' && c != '\r' && !trim_spaces(text.substr(0, text.size() - rest.size())).empty()) {
      break;
    }
    text = rest;
  }
  return text;
}

}  // namespace

std::string plain_name(std::string_view text) {
  if (name_length(text) < text.size()) return "";
  std::string name(text == "π" ? "pi" : text == "λ" ? "lambda" : text);
  // The sign for micro, which keyboards have, looks just like the Greek letter.
  for (std::size_t k = 0; (k = name.find("\u00B5")) != std::string::npos;)
    std::ranges::copy(std::string_view("\u03BC"), &name[k]);
  return name;
}

std::vector<Token> tokens_of(const Passage& passage) {
  if (passage.text.size() > kMostFormulaBytes) {
    passage.at(0).refuse(
        "a formula may have {} bytes, and this has {}: name its parts as parameters",
        kMostFormulaBytes, passage.text.size());
  }
  std::vector<Token> tokens;
  std::string_view rest = after_spaces(passage.text);
  for (; !rest.empty(); rest = after_spaces(rest)) {
    const Spot spot = passage.at(passage.text.size() - rest.size());
    tokens.push_back(take_token(rest, spot));
  }
  tokens.push_back({Token::Kind::kEnd, "", passage.at(passage.text.size())});
  return tokens;
}

}  // namespace radialis::detail
