#pragma once

#include "radialis/certify/dense.hpp"
#include "radialis/certify/detail/ball_cover.hpp"

namespace radialis::certify::detail {

/// The function `(1 - r)_+^power p(r)`, and the real dimension `d >= 1` of its transform `F`.
struct EdgeKernel {
  RationalPolynomial p;
  Rational power;
  Rational d;
};

/// The power series of the transform. Up to the positive `factor()`, it is the sum of `a_k w^2k`:
///
///     a_k = sum_m p_m (d)_(m + 2k) / (d + power + 1)_(m + 2k) / ((-4)^k k! (d/2)_k).
///
/// By Poisson's integral the sum is an average of `p(r) cos(w r t)` with `|r|, |t| <= 1`. So
/// neither it nor any derivative exceeds `sum_m |p_m|`, which bounds every remainder.
class TransformSeries {
 public:
  explicit TransformSeries(EdgeKernel phi);

  /// The transform has one sign on `(0, reach]`.
  struct NearOrigin {
    int sign;
    Rational reach;
  };
  [[nodiscard]] NearOrigin near_origin() const;

  [[nodiscard]] Ball factor() const;

  /// The sum on `[centre - radius, centre + radius]`, to about `2^-working_bits`.
  [[nodiscard]] BallCover::Function around(int centre, int radius) const;

 private:
  /// `a_0` to `a_(count - 1)`.
  template <Rigorous T>
  [[nodiscard]] std::vector<T> coefficients(int count) const;

  EdgeKernel phi_;
  Rational bound_;
};

}  // namespace radialis::certify::detail
