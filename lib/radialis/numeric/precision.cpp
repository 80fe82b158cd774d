#include "radialis/numeric/precision.hpp"

#include <charconv>

#include "radialis/numeric/error.hpp"

namespace radialis {
namespace {

void require_supported_digits(int digits) {
  require(digits >= Precision::kMinDigits && digits <= Precision::kMaxDigits,
          "a precision of {} digits is out of range: use double, quad, or {} to {} digits", digits,
          Precision::kMinDigits, Precision::kMaxDigits);
}

}  // namespace

Precision Precision::parse(std::string_view text) {
  if (text == "double") return {};
  if (text == "quad") return {Kind::kQuad, precision_digits<Quad>()};
  int count = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  require(error == std::errc() && end == text.data() + text.size(),
          "unknown precision '{}': use double, quad, or {} to {} digits", text, kMinDigits,
          kMaxDigits);
  require_supported_digits(count);
  return {Kind::kMpfr, count};
}

Precision Precision::holding(int digits) {
  if (digits <= precision_digits<double>()) return {};
  if (digits <= precision_digits<Quad>()) return parse("quad");
  return {Kind::kMpfr, (digits + 9) / 10 * 10};
}

std::string Precision::name() const {
  if (kind == Kind::kMpfr) return std::to_string(digits);
  return kind == Kind::kQuad ? "quad" : "double";
}

ScopedDigits::ScopedDigits(int digits) : previous_(Mpfr::default_precision()) {
  require_supported_digits(digits);
  Mpfr::default_precision(digits);
}

ScopedDigits::~ScopedDigits() {
  Mpfr::default_precision(previous_);
}

}  // namespace radialis
