#pragma once

#include "radialis/certify/verdict.hpp"
#include "radialis/kernels/kernel_spec.hpp"

namespace radialis::certify {

/// The largest sum of degree and dimension that the procedure takes on.
inline constexpr int kMaxDefiniteSize = 150;

/// Decides whether the function that is `phi` on `[0, 1]` and zero beyond is strictly positive
/// definite on `R^dimension`. By Bochner's theorem that means that its Fourier transform is nowhere
/// negative, which is settled at all frequencies.
///
/// In an odd dimension the verdict is `kUndecided` only if the transform comes closer to zero than
/// the precision resolves. An even dimension is proved from the next odd one, or refuted by a
/// negative value. Throws `InvalidInput` beyond `kMaxDefiniteSize`.
Finding decide_positive_definite(const RationalPolynomial& phi, int dimension);

/// The same for any kernel of `kernel_families`. The scale plays no part. A kernel that is only
/// conditionally positive definite is refuted, and the evidence gives its order. A
/// polynomial kernel beyond `kMaxDefiniteSize` is `kUndecided`, unless a theorem covers it.
Finding decide_positive_definite(const KernelSpec& spec, int dimension);

}  // namespace radialis::certify
