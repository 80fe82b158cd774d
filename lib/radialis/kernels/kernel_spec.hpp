#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "radialis/kernels/kernel.hpp"
#include "radialis/kernels/kernel_family.hpp"
#include "radialis/kernels/rational_polynomial.hpp"

namespace radialis {

/// The text `name[:key=value,...]`, read exactly and so in no particular precision.
struct KernelSpec {
  /// Throws `InvalidInput` for an unknown name, and for a key that is unknown, repeated, missing or
  /// out of range.
  static KernelSpec parse(std::string_view text);

  /// The canonical text: every key in the family's order, then the scale if one was given.
  [[nodiscard]] std::string text() const;

  /// Whether the interpolant depends on the scale.
  [[nodiscard]] bool needs_scale() const { return kernel_family(family).needs_scale; }

  bool operator==(const KernelSpec&) const = default;

  std::string family;
  /// Every key of the family, with the defaults filled in.
  std::map<std::string, Rational> parameters;
  /// Empty if the text gave none. The kernel then has scale 1.
  std::optional<Rational> scale;
};

template <Real T>
Kernel<T> make_kernel(const KernelSpec& spec);

/// The kernel of a specification such as `wendland:d=3,k=1,scale=0.4`.
template <Real T>
Kernel<T> parse_kernel(std::string_view text);

/// The kernel's name with its scale, unless that is 1. For a kernel of `kernel_families`,
/// `parse_kernel<T>` reads it back to the same kernel.
template <Real T>
std::string kernel_spec(const Kernel<T>& kernel);

}  // namespace radialis
