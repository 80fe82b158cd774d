#pragma once

#include "radialis/certify/certificate.hpp"
#include "radialis/kernels/kernel_spec.hpp"

namespace radialis::certify {

/// The largest sum of degree and dimension that the procedure takes on.
inline constexpr int kMaxDefiniteSize = 150;

/// Decides whether the function that is `phi` on `[0, 1]` and zero beyond is strictly positive
/// definite on `R^dimension`. By Bochner's theorem that means that its Fourier transform is nowhere
/// negative, which is settled at all frequencies.
///
/// The verdict is `kUndecided` if the transform comes closer to zero than the precision resolves,
/// unless it only touches zero as a square does, in an odd dimension. Throws `InvalidInput` beyond
/// `kMaxDefiniteSize`.
Finding decide_positive_definite(const RationalPolynomial& phi, int dimension);

/// The same for any kernel of `kernel_families`. The scale plays no part. A kernel that is only
/// conditionally positive definite is refuted, and the evidence gives its order. A
/// polynomial kernel beyond `kMaxDefiniteSize` is `kUndecided`, unless a theorem covers it.
Finding decide_positive_definite(const KernelSpec& spec, int dimension);

/// The same verdicts with their certificates. The first is for `(1 - r)_+^power p(r)`, where the
/// power may be any fraction from 0 up, and counts towards the degree.
Certificate certify_positive_definite(const RationalPolynomial& p, const Rational& power,
                                      int dimension);
Certificate certify_positive_definite(const KernelSpec& spec, int dimension);

}  // namespace radialis::certify
