#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace radialis {

/// A key of a kernel specification, with the closed range of its values.
struct KernelParameter {
  std::string key;
  double least;
  double most;
  bool whole = false;
  std::string fallback;  ///< The default value; empty if the key must be given.
};

/// A named family of kernels.
struct KernelFamily {
  std::string name;
  std::vector<KernelParameter> parameters;
  std::string formula;  ///< `phi(r)`, in plain text.
  std::string example;  ///< A valid specification.
  /// False for the polyharmonic splines, whose interpolants are the same at every scale.
  bool needs_scale = true;
};

/// Every family that a specification can name.
const std::vector<KernelFamily>& kernel_families();

/// Throws `InvalidInput`, listing the families, if there is none of that name.
const KernelFamily& kernel_family(std::string_view name);

}  // namespace radialis
