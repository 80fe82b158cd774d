#pragma once

#include <type_traits>

#include "radialis/kernels/kernel.hpp"

namespace radialis {

/// The Fourier transform of `Phi` in `R^d`, with the factor `(2 pi)^(-d/2)`, at `|omega|`:
///
///     omega^(1 - d/2) * integral over r > 0 of Phi(r) r^(d/2) J_(d/2 - 1)(omega r).
///
/// One negative value shows that `Phi` is not positive definite in `R^d` (Bochner's theorem). A
/// kernel that is not integrable has a generalised transform for `omega > 0` (Iske 2003, Table 3).
///
/// A closed form gives all the digits of `T`, however small the value; for a compact kernel it is
/// limited to `omega scale <= 5000`. Without one, this is `radial_fourier_quadrature`.
template <Real T>
T radial_fourier_transform(const Kernel<T>& kernel, int dimension,
                           const std::type_identity_t<T>& omega);

/// The same integral by quadrature, to a small multiple of `epsilon` times its value for `|Phi|` at
/// `omega = 0`. `Phi` must be smooth inside its support, and negligible from some `r` with
/// `omega r <= 500` on.
template <Real T>
T radial_fourier_quadrature(const Kernel<T>& kernel, int dimension,
                            const std::type_identity_t<T>& omega);

}  // namespace radialis
