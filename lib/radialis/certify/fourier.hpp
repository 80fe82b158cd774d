#pragma once

#include <vector>

#include "radialis/certify/ball.hpp"
#include "radialis/certify/closed_forms.hpp"

// Radial Fourier transforms,
//
//     F_d(w) = w^(1 - d/2) * integral over r > 0 of phi(r) r^(d/2) J_(d/2 - 1)(w r).
//
// The dimension walk reads F_d[I^alpha phi] = F_(d + 2 alpha)[phi], so a dimension may be any
// rational from 1 up. Each enclosure picks its own precision.
namespace radialis::certify {

/// `F_d(w) = sqrt(2 / pi) (P(w) + Q(w) cos w + R(w) sin w) / w^m`.
struct TrigonometricTransform {
  RationalPolynomial p;
  RationalPolynomial q;
  RationalPolynomial r;
  int m = 0;

  bool operator==(const TrigonometricTransform&) const = default;
};

/// The transform, in an odd dimension, of the function that is `phi` on `[0, 1]` and zero beyond.
/// `P`, `Q` and `R` do not all vanish at 0.
TrigonometricTransform trigonometric_transform(const RationalPolynomial& phi, int dimension);

/// The transform of a sum of truncated polynomials at any `w >= 0`: by `1F2` functions, or for a
/// large `w` by repeated integration by parts with a bound on the remainder.
Ball fourier_transform(const std::vector<Truncated>& phi, const Rational& dimension,
                       const Rational& w);

/// The transform of `(1 - r)_+^power`. The cost grows like `w^2`.
Ball askey_transform(const Rational& power, const Rational& dimension, const Rational& w);

/// The transform of Euclid's hat for `R^d`, taken in `dimension`. The cost grows like `w^2`.
Ball hat_transform(int d, int dimension, const Rational& w);

}  // namespace radialis::certify
