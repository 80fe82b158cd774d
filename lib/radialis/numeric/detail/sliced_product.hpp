#pragma once

#include "radialis/numeric/matrix.hpp"

namespace radialis::detail {

/// Whether a product of these sides repays the slicing of its factors, at the working precision.
bool slicing_pays(Index rows, Index inner, Index columns);

/// `c -= a b` on all threads, after Ozaki, Ogita, Oishi and Rump (2012). Each row of `a` and column
/// of `b` is cut, at places fixed by its largest entry, into slices so short that `double` sums
/// their products exactly. An entry of `c` that is too small for those places is left to MPFR, so
/// each errs by no more than a few roundings of `|c| + |a| |b|`.
void subtract_sliced_product(Eigen::Ref<Matrix<Mpfr>> c, const Eigen::Ref<const Matrix<Mpfr>>& a,
                             const Eigen::Ref<const Matrix<Mpfr>>& b);

}  // namespace radialis::detail
