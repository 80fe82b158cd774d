#pragma once

#include <functional>
#include <vector>

#include "radialis/kernels/kernel.hpp"

// Kernels made from other kernels, or from the caller's formulas.

namespace radialis {

/// `Phi(x) = phi_1(|x_1|) ... phi_d(|x_d|)`, for kernels of order 0, each with its own scale. It is
/// positive definite on `R^d` if each factor is on the line (Zhu, section 3.5).
///
/// It is not radial, so evaluate it through `KernelDerivative`. Its scale is the Euclidean norm of
/// the factors' scales: if they are compact, it vanishes from that distance on.
template <Real T>
Kernel<T> tensor_product(const std::vector<Kernel<T>>& factors);

/// `Phi * Phi` in `R^dimension`, normalised to 1 at the origin, for a compact `Phi` that is smooth
/// between the origin and its edge. Its transform is a square, so it is positive definite there
/// whether or not `Phi` is (Zhu, section 3.5). Its scale is twice that of `Phi`.
///
/// Each value is a double integral, good to a small multiple of `epsilon` in absolute terms. The
/// smoothness is a lower bound: twice that of `Phi`.
template <Real T>
Kernel<T> self_convolution(const Kernel<T>& kernel, int dimension);

/// A function of the distance `r >= 0`.
template <Real T>
using RadialFormula = std::function<T(const T&)>;

/// The kernel with `D^j phi = formulas[j]`, where `D = (1/r) d/dr`. `phi` alone serves for
/// interpolation, and an operator of order `k` needs the formulas up to `D^k phi`.
///
/// `properties` are the caller's claims. The formulas are called from one thread at a time; at
/// `r = 0` only if `2j <= smoothness`, and for a compact kernel only below `r = 1`.
template <Real T>
Kernel<T> custom_kernel(KernelProperties properties, std::vector<RadialFormula<T>> formulas);

}  // namespace radialis
