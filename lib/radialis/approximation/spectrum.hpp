#pragma once

#include <optional>

#include "radialis/approximation/functionals.hpp"
#include "radialis/kernels/kernel.hpp"

namespace radialis {

/// The eigenvalues, ascending, of the kernel block on the coefficients that annihilate the
/// polynomials of `degree`: by default the least that the kernel needs, and with -1 the whole
/// block. They are positive if the kernel is conditionally positive definite of that order, and
/// each is good to about `epsilon` times the norm of the block.
template <Real T>
Vector<T> kernel_spectrum(const Kernel<T>& kernel, const std::type_identity_t<Functionals<T>>& data,
                          std::optional<int> degree = std::nullopt);

/// `max |lambda| / min |lambda|`: the 2-norm condition number of a symmetric matrix with these
/// eigenvalues, such as those of `kernel_spectrum` or of `gram_matrix`. Warns if rounding leaves
/// fewer than four digits of the least; with none left, the true number may be far larger.
template <Real T>
T spectral_condition(const Vector<T>& eigenvalues);

}  // namespace radialis
