#pragma once

#include "radialis/kernels/kernel_family.hpp"

namespace radialis::detail {

/// Throws `InvalidInput` unless `value` is in the range of parameter `index` of the family.
void require_parameter(const KernelFamily& family, std::size_t index, double value);

}  // namespace radialis::detail
