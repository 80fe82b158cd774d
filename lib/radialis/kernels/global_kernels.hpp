#pragma once

#include "radialis/kernels/kernel.hpp"

// Kernels of unbounded support, of unit scale. Each is definite in every dimension.
// `kernel_families` gives the ranges of the parameters.

namespace radialis {

/// `exp(-r^2)`.
template <Real T>
Kernel<T> gaussian();

/// `(-1)^m (1 + r^2)^beta`, of order `m = max(ceil(beta), 0)`, for any `beta` but 0, 1, 2, ...
/// (Iske 2003, Table 1).
template <Real T>
Kernel<T> multiquadric(const T& beta = T(1) / 2);

/// `(1 + r^2)^beta` for `beta < 0`.
template <Real T>
Kernel<T> inverse_multiquadric(const T& beta = T(-1) / 2);

/// `2^(1 - nu) r^nu K_nu(r) / Gamma(nu)` for `nu > 0` (Hunt 2005, equation 5.5.1). It is `C^k` for
/// `k < 2 nu`.
template <Real T>
Kernel<T> matern(const T& nu);

}  // namespace radialis
