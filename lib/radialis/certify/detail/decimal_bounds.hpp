#pragma once

#include "radialis/certify/ball.hpp"
#include "radialis/certify/diagnosis.hpp"
#include "radialis/certify/simplices.hpp"

// Between the decimals that users give and get, and exact numbers.
namespace radialis::certify::detail {

inline ExactNodes parse_rows(const std::vector<std::vector<std::string>>& rows) {
  ExactNodes numbers;
  for (const std::vector<std::string>& row : rows) {
    ExactPoint& x = numbers.emplace_back();
    for (const std::string& text : row) x.push_back(parse_rational(text));
  }
  return numbers;
}

/// By default with the digits that tell any two `double`s apart. The middle of bounds around 0 is
/// 0.
inline Bounds bounds_of(const Ball& x, int digits = 17) {
  const Rational lower = x.lower(), upper = x.upper();
  return {
      decimal_text(lower, digits, Rounding::kDown), decimal_text(upper, digits, Rounding::kUp),
      lower > 0 || upper < 0 ? decimal_text((lower + upper) / 2, digits, Rounding::kNearest) : "0"};
}

}  // namespace radialis::certify::detail
