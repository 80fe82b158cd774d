#pragma once

#include <string>
#include <string_view>

#include "radialis/numeric/scalar.hpp"

namespace radialis {

/// Reads a decimal (`-1.5e-3`) or a fraction of two (`1/3`) straight into `T`.
/// Throws `InvalidInput` for any other text, and for a value that is not finite in `T`.
template <Real T>
T parse_real(std::string_view text);

/// A decimal that `parse_real` reads back to exactly `x`.
template <Real T>
std::string to_string(const T& x);

// Boost 1.83 has a `to_string` of six decimals, which would beat the template for its own types.
inline std::string to_string(const Quad& x) {
  return to_string<Quad>(x);
}
inline std::string to_string(const Mpfr& x) {
  return to_string<Mpfr>(x);
}

/// Whether `text` is a decimal: digits with at most one point, after an optional sign and before an
/// optional exponent. `inf`, `nan` and fractions are not.
bool is_decimal(std::string_view text);

}  // namespace radialis
