#pragma once

#include <algorithm>
#include <clocale>
#include <string>

namespace radialis::detail {

/// While it lives, the C library and MPFR read and write numbers on this thread with a point.
class PlainLocale {
 public:
  PlainLocale() {
    static const locale_t plain = newlocale(LC_ALL_MASK, "C", nullptr);
    outer_ = uselocale(plain);
  }
  ~PlainLocale() { uselocale(outer_); }
  PlainLocale(const PlainLocale&) = delete;
  PlainLocale& operator=(const PlainLocale&) = delete;

 private:
  locale_t outer_;
};

/// Boost writes the exponent of a number in the global locale of C++, which may group its digits.
inline std::string with_plain_exponent(std::string number) {
  const std::size_t mark = number.find('e');
  if (mark == std::string::npos) return number;
  const auto groups = [](char c) { return c != '+' && c != '-' && (c < '0' || c > '9'); };
  number.erase(std::remove_if(number.begin() + mark + 1, number.end(), groups), number.end());
  return number;
}

}  // namespace radialis::detail
