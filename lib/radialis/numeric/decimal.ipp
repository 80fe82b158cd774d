#include <charconv>

#include "radialis/numeric/decimal.hpp"
#include "radialis/numeric/detail/plain_locale.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {
namespace detail {

template <Real T>
T parse_decimal(std::string_view text) {
  if (text.front() == '+') text.remove_prefix(1);
  if constexpr (std::floating_point<T>) {
    T value = 0;
    if (std::from_chars(text.data(), text.data() + text.size(), value).ec == std::errc()) {
      return value;
    }
    // from_chars reports underflow and overflow alike; a wider type tells them apart.
    return static_cast<T>(parse_decimal<Quad>(text));
  } else {
    const PlainLocale plain;
    return T(std::string(text));
  }
}

}  // namespace detail

template <Real T>
T parse_real(std::string_view text) {
  const std::size_t slash = text.find('/');
  const bool is_fraction = slash != std::string_view::npos;
  const std::string_view numerator = text.substr(0, slash);
  require(is_decimal(numerator) && (!is_fraction || is_decimal(text.substr(slash + 1))),
          "'{}' is not a number: write a decimal such as 0.25 or a fraction such as 1/4", text);
  T value = detail::parse_decimal<T>(numerator);
  if (is_fraction) value /= detail::parse_decimal<T>(text.substr(slash + 1));
  require(isfinite(value), "'{}' is not a finite number at this precision", text);
  return value;
}

template <Real T>
std::string to_string(const T& x) {
  if constexpr (std::floating_point<T>) {
    return fmt::format("{}", x);
  } else {
    const detail::PlainLocale plain;
    const std::string text = detail::with_plain_exponent(x.str(precision_digits<T>()));
    return !isfinite(x) || T(text) == x
               ? text
               : detail::with_plain_exponent(x.str(precision_digits<T>() + 3));
  }
}

RADIALIS_INSTANTIATE_FUNCTION(parse_real)
RADIALIS_INSTANTIATE_FUNCTION(to_string)

}  // namespace radialis
