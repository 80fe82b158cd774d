#pragma once

#include <optional>
#include <string>
#include <vector>

#include "radialis/certify/verdict.hpp"
#include "radialis/kernels/rational_polynomial.hpp"

namespace radialis::certify {

/// Which argument settles the sign of a polynomial kernel's Fourier transform at which frequencies.
struct SignProof {
  enum class Argument {
    kOrigin,    ///< The first term of the power series outweighs the rest.
    kTaylor,    ///< Taylor polynomials with remainders.
    kEnvelope,  ///< `P >= 0` and `P^2 >= Q^2 + R^2`, in an odd dimension.
    kTail,      ///< The asymptotic expansion.
    kValue,     ///< One value.
  };

  /// The frequencies from `from` to `to`, or to infinity.
  struct Stretch {
    Argument argument;
    Rational from;
    std::optional<Rational> to;
  };

  /// Adds a stretch, or extends the last if it has the same argument.
  void extend(Argument argument, const Rational& from, std::optional<Rational> to);

  RationalPolynomial phi;
  int dimension = 0;  ///< Of the transform.
  /// For a proof they cover all frequencies. A refutation has one, which holds a negative value.
  std::vector<Stretch> stretches;
};

/// A verdict on positive definiteness, with what another program needs to check it.
struct Certificate {
  std::string kernel;  ///< In words.
  int dimension = 0;
  Finding finding;
  /// Nothing if the kernel is no polynomial on `[0, 1]`, or the verdict rests on a theorem alone.
  std::optional<SignProof> proof;

  /// Version 1 of the format that the manual describes.
  [[nodiscard]] std::string json() const;
};

}  // namespace radialis::certify
