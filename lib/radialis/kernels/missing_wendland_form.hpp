#pragma once

#include "radialis/kernels/rational_polynomial.hpp"

namespace radialis {

/// `Psi(r) = sqrt(2 / pi) (P(r) L + Q(r) S)`, with `S = sqrt(1 - r^2)` and `L = log(r / (1 + S))`
/// (Zhu, equation 3.12). Its terms cancel towards `r = 1`, so evaluate `missing_wendland` instead.
struct MissingWendlandForm {
  RationalPolynomial p;
  RationalPolynomial q;
};

/// The form of `Psi_{mu, n + 1/2}`, not normalised, for `mu <= 200` and `n <= 50`.
MissingWendlandForm missing_wendland_form(int mu, int n);

}  // namespace radialis
