#pragma once

#include <string>
#include <vector>

#include "harness/score.hpp"
#include "radialis/numeric/decimal.hpp"
#include "radialis/numeric/precision.hpp"

namespace radialis {

/// `-log10` of the largest difference between two lists of decimals, over the largest modulus in
/// the `reference`, which has so many digits. Infinite if they are the same.
inline double agreeing_digits(const std::vector<std::string>& values,
                              const std::vector<std::string>& reference, int reference_digits) {
  const ScopedDigits scope(reference_digits);
  Mpfr error = 0;
  Mpfr size = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const auto exact = parse_real<Mpfr>(reference[i]);
    error = larger<Mpfr>(error, abs(parse_real<Mpfr>(values[i]) - exact));
    size = larger<Mpfr>(size, abs(exact));
  }
  return error == 0 ? infinity<double>() : -to_double<Mpfr>(log10(error / size));
}

}  // namespace radialis
