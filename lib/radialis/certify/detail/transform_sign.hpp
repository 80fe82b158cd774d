#pragma once

#include <functional>
#include <string>

#include "radialis/certify/certificate.hpp"
#include "radialis/certify/detail/transform_series.hpp"

namespace radialis::certify::detail {

/// A finding, and its outline if that concerns a polynomial.
struct Decision {
  Decision(Verdict verdict, Method method, std::string evidence,
           std::optional<SignProof> outline = std::nullopt)
      : finding{verdict, method, std::move(evidence)}, proof(std::move(outline)) {}

  Finding finding;
  std::optional<SignProof> proof;
};

/// Proves that the transform of `phi` in an odd dimension is nowhere negative, or finds the first
/// stretch on which it is.
Decision sign_of_odd_transform(const RationalPolynomial& phi, int dimension);

/// The same in any real dimension and for any power, from the power series and the asymptotic tail.
/// It cannot prove a transform that touches zero, at a finite frequency or in the limit.
Decision sign_of_transform(const EdgeKernel& phi);

struct WitnessSearch {
  std::function<Ball(const Rational&)> transform;
  Rational dimension;    ///< For the evidence.
  int octaves = 40;      ///< The search ends near the frequency `2^octaves`.
  Rational stretch = 1;  ///< The longest period of the transform, over `2 pi`.
};

/// Samples the transform: densely at low frequencies, then a period in each octave. The verdict is
/// `kRefuted` or `kUndecided`.
Decision find_negative_value(const WitnessSearch& search);

}  // namespace radialis::certify::detail
