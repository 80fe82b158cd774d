#pragma once

#include "radialis/numeric/matrix.hpp"

namespace radialis::detail {

/// Whether a product of these sides repays the conversions, at the working precision.
bool residues_pay(Index rows, Index inner, Index columns);

/// `c -= a b` on all threads. Each row of `a` and column of `b` is cut to whole numbers, at a place
/// fixed by its largest entry. Their product is found exactly from its residues modulo primes so
/// small that `double` multiplies the residues without rounding. An entry of `c` that is too small
/// for those places is left to MPFR, so each errs by no more than a few roundings of
/// `|c| + |a| |b|`.
void subtract_modular_product(Eigen::Ref<Matrix<Mpfr>> c, const Eigen::Ref<const Matrix<Mpfr>>& a,
                              const Eigen::Ref<const Matrix<Mpfr>>& b);

}  // namespace radialis::detail
