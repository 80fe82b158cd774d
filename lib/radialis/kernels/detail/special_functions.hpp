#pragma once

#include "radialis/kernels/rational_polynomial.hpp"

// Special functions for exact parameters, good to any number of bits. They sum series with as many
// guard bits as cancel. A logarithmic case is taken as a limit: its parameter moves off the pole by
// less than the result can show.

namespace radialis::detail {

WideFloat widened(const Rational& x, long bits);

/// `exp(r) r^nu K_nu(r)` for `r > 0` and any real `nu`.
WideFloat scaled_bessel_k(const Rational& nu, const WideFloat& r, long bits);

/// `2^(1 - nu) / Gamma(nu)`.
WideFloat matern_normaliser(const Rational& nu, long bits);

/// `Psi_{mu,alpha}(r) / (1 - r)^(mu + alpha)` for `0 < r <= 1`, continued analytically to every
/// real `alpha`, so that `D Psi_{mu,alpha} = -Psi_{mu,alpha-1}` always holds.
WideFloat psi_cofactor(const Rational& mu, const Rational& alpha, const WideFloat& r, long bits);

/// `Psi_{mu,alpha}(0)` for `alpha > -1/2`.
WideFloat psi_at_origin(const Rational& mu, const Rational& alpha, long bits);

}  // namespace radialis::detail
