#include "radialis/approximation/partition_interpolant.hpp"

#include "radialis/approximation/detail/local_space.hpp"

namespace radialis {

int patch_size(int dimension, int degree, Index nodes) {
  return detail::stencil_size(detail::StencilUse::kPartition, std::nullopt, dimension, degree,
                              nodes);
}

}  // namespace radialis
