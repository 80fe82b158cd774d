#pragma once

#include <span>

// Vectorised loops behind dense kernel matrices in `double`. No entry depends on its place in a
// batch.

namespace radialis::detail {

/// `out[i] = |x_i - y|^2`, for points `x_i` that follow each other in `points`.
void squared_distance_batch(const double* points, std::span<const double> y, std::span<double> out);

/// Replaces each `r^2` by `sign r^power`, times `log r` if the power is even.
void polyharmonic_batch(int power, double sign, std::span<double> squares);

}  // namespace radialis::detail
