#pragma once

#include <vector>

#include "radialis/certify/detail/flint_handles.hpp"

namespace radialis::certify {

/// The number of distinct real roots of `p` in `(a, b]`, by Sturm's theorem. Throws `InvalidInput`
/// for the zero polynomial.
int count_roots(const RationalPolynomial& p, const Rational& a, const Rational& b);

/// Whether `p >= 0` on all of `[a, b]`, for `a < b`.
bool nonnegative_on(const RationalPolynomial& p, const Rational& a, const Rational& b);

/// The integers `n >= 0`, ascending, for which `p` changes sign at some point of `(n, n + 1]`.
std::vector<Rational> sign_changes(const RationalPolynomial& p);

/// The sign that `p` has just to the right of `x`; 0 for the zero polynomial.
int sign_after(RationalPolynomial p, const Rational& x);

}  // namespace radialis::certify
