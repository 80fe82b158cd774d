#pragma once

#include <optional>

#include "radialis/certify/dense.hpp"

// Each function here takes a symmetric matrix, and reads only its lower triangle.
namespace radialis::certify {

/// The numbers of positive, negative and zero eigenvalues.
struct Inertia {
  int positive = 0;
  int negative = 0;
  int zero = 0;

  bool operator==(const Inertia&) const = default;
};

/// By symmetric elimination and Sylvester's law of inertia.
Inertia inertia(const RationalMatrix& a);

/// The inertia that all symmetric matrices in `a` share. Nothing if one may be singular.
std::optional<Inertia> inertia(const BallMatrix& a);

/// Eigenvalue number `index`, counted from 0 upwards, by bisection on the inertia of `A - s I`.
/// It has about 12 digits where the working precision allows.
Ball eigenvalue(const BallMatrix& a, int index);

/// `|A|_2`.
Ball spectral_norm(const BallMatrix& a);

/// `|A|_2 |A^-1|_2`. It is not finite if `A` may be singular.
Ball condition_number(const BallMatrix& a);

}  // namespace radialis::certify
