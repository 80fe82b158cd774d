#pragma once

#include <string>
#include <vector>

#include "radialis/kernels/kernel_spec.hpp"

namespace radialis {

/// The support of a compact kernel without a scale, in spacings.
inline constexpr int kSupportInSpacings = 8;

/// The kernel of `text`. Without a scale of its own it takes the spacing `h`, as in chapter 5 of
/// Hunt (2005); a compact one takes `kSupportInSpacings` times that.
template <Real T>
Kernel<T> kernel_for_spacing(const std::string& text, const T& h) {
  const KernelSpec spec = KernelSpec::parse(text);
  Kernel<T> kernel = make_kernel<T>(spec);
  if (spec.scale) return kernel;
  return kernel.with_scale(kernel.properties().compact ? T(kSupportInSpacings * h) : h);
}

/// Mends a list of kernels that was split at every comma: a bare `key=value` belongs to the kernel
/// before it.
inline std::vector<std::string> regroup_kernel_list(const std::vector<std::string>& pieces) {
  std::vector<std::string> kernels;
  for (const std::string& piece : pieces) {
    if (!kernels.empty() && piece.find('=') < piece.find(':')) {
      kernels.back() += "," + piece;
    } else {
      kernels.push_back(piece);
    }
  }
  return kernels;
}

}  // namespace radialis
