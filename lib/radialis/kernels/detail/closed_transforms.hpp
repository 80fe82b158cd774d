#pragma once

#include <vector>

#include "radialis/kernels/detail/radial_quotient.hpp"

// Radial Fourier transforms in closed form, good to any number of bits. `radial_fourier_transform`
// gives the convention. The dimension `d` need not be whole.

namespace radialis::detail {

/// `omega` and the bits wanted of the transform there.
struct Frequency {
  template <Real T>
  explicit Frequency(const T& value)
      : omega(WideFloat::exactly(value)), bits(precision_bits<T>()) {}

  WideFloat omega;
  long bits;
};

WideFloat truncated_power_transform(const std::vector<TruncatedPower>& powers, const Rational& d,
                                    const Frequency& at);

/// Of `euclid_hat(ball_dimension)`.
WideFloat euclid_hat_transform(int ball_dimension, int d, const Frequency& at);

WideFloat matern_transform(const Rational& nu, int d, const Frequency& at);

/// These two are generalised transforms, for the sign that makes them positive.
WideFloat multiquadric_transform(const Rational& beta, int d, const Frequency& at);
WideFloat polyharmonic_transform(const Rational& power, int d, const Frequency& at);

/// `J_nu(x) / x^nu` with `nu = d/2 - 1`, the kernel of the transform, to an absolute accuracy.
WideFloat transform_wave(int d, const Frequency& at);

}  // namespace radialis::detail
