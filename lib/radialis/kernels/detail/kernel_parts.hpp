#pragma once

#include <string>
#include <vector>

#include "radialis/kernels/detail/parameter_range.hpp"
#include "radialis/kernels/detail/radial_form.hpp"
#include "radialis/kernels/kernel.hpp"
#include "radialis/numeric/decimal.hpp"
#include "radialis/numeric/detail/multiword_conversion.hpp"
#include "radialis/numeric/error.hpp"

// What the definitions of the kernels share.

namespace radialis::detail {

/// Kernels prepare `D^0 phi` to `D^4 phi`, and derive higher orders at each call.
constexpr int kPreparedOrders = 5;

/// The specification of a family's member, once its parameters are found to be in range.
template <Real T>
std::string checked_kernel_name(std::string_view name, const std::vector<T>& values) {
  const KernelFamily& family = kernel_family(name);
  std::string text = family.name;
  for (std::size_t i = 0; i < values.size(); ++i) {
    require_parameter(family, i, to_double(values[i]));
    text +=
        fmt::format("{}{}={}", i == 0 ? ":" : ",", family.parameters[i].key, to_string(values[i]));
  }
  return text;
}

/// The largest `d` with `mu >= (d + 1) / 2 + alpha`, forgiving the rounding of `mu` and `alpha`.
template <Real T>
int truncated_power_dimension(const T& mu, const T& alpha) {
  return std::max(static_cast<int>(floor(2 * (mu - alpha + 2 * mu * epsilon<T>()))) - 1, 0);
}

/// Throws unless `j < exponent`, for a function whose pieces meet at `r` like `|t - r|^exponent`.
template <Real T>
void require_smooth_joint(const KernelProperties& kernel, int j, const T& r, const T& exponent) {
  require(j < exponent,
          "the kernel {} has no derivative of order {} at {} times its scale, where it is only "
          "C^{}: choose a smoother kernel or another scale",
          kernel.name, j, to_double(r), static_cast<int>(ceil(exponent)) - 1);
}

/// Powers with a fixed exponent. Whole and half-integer ones avoid `pow`, which is slow.
template <Real T>
class FixedPower {
 public:
  explicit FixedPower(const T& exponent)
      : exponent_(exponent),
        twice_(static_cast<int>(2 * exponent)),
        quick_(twice_ == 2 * exponent) {}

  [[nodiscard]] const T& exponent() const { return exponent_; }

  /// Twice the exponent, if that is whole.
  [[nodiscard]] std::optional<int> halves() const {
    return quick_ ? std::optional(twice_) : std::nullopt;
  }

  /// `x^(exponent - less)` for `x > 0`.
  T operator()(const T& x, int less = 0) const {
    if (!quick_) return pow(x, exponent_ - less);
    const int halves = twice_ - 2 * less;
    T result = integer_power(x, abs(halves) / 2);
    if (halves % 2 != 0) result *= sqrt(x);
    return halves < 0 ? 1 / result : result;
  }

 private:
  T exponent_;
  int twice_;
  bool quick_;
};

}  // namespace radialis::detail
