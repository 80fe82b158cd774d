#pragma once

#include <cstddef>

namespace peer {

/// Thin-plate weights in the plane, by one Eigen LU per stencil. Points are stored point by point,
/// and `neighbours` and `weights` stencil by stencil.
[[gnu::visibility("default")]] void thin_plate_weights(const double* nodes, const double* targets,
                                                       std::ptrdiff_t count, const int* neighbours,
                                                       int size, double* weights);

}  // namespace peer
