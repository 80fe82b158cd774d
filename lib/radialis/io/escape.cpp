#include "radialis/io/escape.hpp"

#include "radialis/numeric/decimal.hpp"

namespace radialis {
namespace {

bool is_control(char c) {
  return static_cast<unsigned char>(c) < 0x20 || c == 0x7f;
}

bool is_one_of(char c, std::string_view characters) {
  return characters.find(c) != std::string_view::npos;
}

}  // namespace

std::string escape_csv(std::string_view text) {
  const std::size_t start = text.find_first_not_of(' ');
  const bool formula = start != std::string_view::npos && is_one_of(text[start], "=+-@\t\r") &&
                       !is_decimal(text) && text != "-inf";
  std::string field = formula ? "'" : "";
  if (text.find_first_of(",;\"\t\r\n") == std::string_view::npos) return field.append(text);
  for (const char c : text) field.append(c == '"' ? 2 : 1, c);
  return '"' + field + '"';
}

std::string escape_markdown(std::string_view text) {
  std::string result;
  for (const char c : text) {
    if (is_one_of(c, "\\`*_[]<|&~$")) result += '\\';
    result += is_control(c) ? ' ' : c;
  }
  return result;
}

std::string escape_latex(std::string_view text) {
  std::string result;
  for (const char c : text) {
    switch (c) {
      case '\\':
        result += "\\textbackslash{}";
        break;
      case '^':
        result += "\\textasciicircum{}";
        break;
      case '~':
        result += "\\textasciitilde{}";
        break;
      case '<':
      case '>':
      case '|':
        result += {'$', c, '$'};
        break;
      case '[':  // after a row's closing \\ these would be read as its options
      case '*':
        result += {'{', c, '}'};
        break;
      default:
        if (is_one_of(c, "#$%&_{}")) result += '\\';
        result += is_control(c) ? ' ' : c;
    }
  }
  return result;
}

std::string escape_gnuplot(std::string_view text) {
  // Octal escapes keep backticks, macros and quotes away from gnuplot's line scanner altogether.
  std::string result = "\"";
  for (const char c : text) {
    if (is_one_of(c, "\"'`@\\#")) {
      result += {'\\', static_cast<char>('0' + c / 64), static_cast<char>('0' + c / 8 % 8),
                 static_cast<char>('0' + c % 8)};
    } else {
      result += is_control(c) ? ' ' : c;
    }
  }
  return result + '"';
}

}  // namespace radialis
