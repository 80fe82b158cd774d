#pragma once

#include <functional>
#include <string>

#include "radialis/certify/ball.hpp"
#include "radialis/certify/verdict.hpp"

namespace radialis::certify::detail {

/// Proves that the transform of `phi` in an odd dimension is nowhere negative, or finds the first
/// stretch on which it is.
Finding sign_of_odd_transform(const RationalPolynomial& phi, int dimension);

struct WitnessSearch {
  std::function<Ball(const Rational&)> transform;
  Rational dimension;    ///< For the evidence.
  int octaves = 40;      ///< The search ends near the frequency `2^octaves`.
  Rational stretch = 1;  ///< The longest period of the transform, over `2 pi`.
};

/// Samples the transform: densely at low frequencies, then a period in each octave. The verdict is
/// `kRefuted` or `kUndecided`.
Finding find_negative_value(const WitnessSearch& search);

}  // namespace radialis::certify::detail
