#pragma once

#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/certify/ball_kernel.hpp"
#include "radialis/certify/simplices.hpp"

namespace radialis::certify {

/// `d^alpha Phi(x)` for `Phi(x) = phi(|x|)`. It is not finite where the kernel is not analytic.
Ball partial_derivative(const BallKernel& kernel, const ExactPoint& x, const MultiIndex& alpha);

}  // namespace radialis::certify
