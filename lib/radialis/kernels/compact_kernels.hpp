#pragma once

#include "radialis/kernels/kernel.hpp"
#include "radialis/kernels/rational_polynomial.hpp"

// Kernels with `phi(0) = 1` that vanish from `r = 1` on. `kernel_families` gives the ranges of the
// parameters.

namespace radialis {

/// `(1 - r)_+^power`, positive definite up to dimension `2 power - 1` (Zhu, Proposition 3.1, for
/// whole powers).
template <Real T>
Kernel<T> askey(const T& power);

/// `wendland_polynomial(d, k)`, normalised: `C^2k`, and positive definite up to dimension `d`, or
/// `d + 1` if `d` is even.
template <Real T>
Kernel<T> wendland(int d, int k);

/// `Psi(r) / Psi(0)`, where `Psi(r)` is the integral from `r` to 1 of
/// `t (1 - t)^mu (t^2 - r^2)^(alpha - 1)` (Zhu, equation 3.9), for any positive `mu` and `alpha`.
/// It is `C^k` for `k < 2 alpha + 1`, and positive definite up to dimension `2 (mu - alpha) - 1`.
template <Real T>
Kernel<T> missing_wendland(const T& mu, const T& alpha);

/// `wu_polynomial(l, k)`: `C^2(l - k)`, and positive definite up to dimension `2k + 1`.
template <Real T>
Kernel<T> wu(int l, int k);

/// The volume that two balls of diameter 1 in `R^d` share at distance `r`, over that of one. It is
/// positive definite up to dimension `d` (Zhu, section 3.1).
template <Real T>
Kernel<T> euclid_hat(int d);

/// The centred B-spline of degree `order - 1`, stretched to `[-1, 1]`; order 2 is the hat. It is
/// positive definite only on the line, and only for an even order.
template <Real T>
Kernel<T> b_spline(int order);

/// `exp(1 - 1 / (1 - r^2))` (Zhu, equation 3.13): smooth, but positive definite in no dimension.
template <Real T>
Kernel<T> mollifier();

/// The kernel that is `p` on `[0, 1]`, as it stands, for `p(1) = 0`. Its smoothness is read off the
/// coefficients; `max_dimension` is the caller's claim.
template <Real T>
Kernel<T> truncated_polynomial(const RationalPolynomial& p, int max_dimension);

}  // namespace radialis
