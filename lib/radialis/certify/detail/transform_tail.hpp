#pragma once

#include "radialis/certify/detail/transform_series.hpp"

namespace radialis::certify::detail {

/// The transform at high frequencies, with a remainder. Write `phi` as the sum of
/// `c_j (1 - r)^(mu + j)` with `c_0 != 0`, and let `nu = d/2 - 1`. `J_nu` is the real part of the
/// Hankel function, which decays upwards, so the path from 0 to 1 can be replaced by the vertical
/// rays from both ends.
///
/// On the ray from 0 the Hankel function is `K_nu`. Each odd term `a_m r^m` of `phi` gives
///
///     (-1)^((m + 1)/2) a_m (2/pi) 2^(m + nu) Gamma(m/2 + 1) Gamma(m/2 + nu + 1) w^(-d - m).
///
/// The ray from 1 gives, by Hankel's expansion with its coefficients `h_k`,
///
///     sqrt(2/pi) Gamma(mu + 1) w^(-e) sum_q E_q cos(w - (e - q) pi/2) w^-q,  e = mu + (d + 1)/2,
///     E_q = sum over j + k + n = q of (-1)^j c_j h_k binomial(nu + 1/2 - k, n) (mu + 1)_(j + n).
///
/// The remainders are Olver's for Hankel's expansion (DLMF 10.17.14), and that of the binomial
/// series: on the imaginary axis, it is at most the first term left out once that passes the
/// exponent.
///
/// All members but `transform` give `w^(d + m) F(w)`, for the least odd `m` with `a_m != 0`.
class TransformTail {
 public:
  explicit TransformTail(const EdgeKernel& phi);

  /// Whether the leading terms alone make the transform negative, again and again as `w` grows.
  [[nodiscard]] bool ends_negative() const;
  /// The orders of decay of the part that does not oscillate, and of the part that does.
  [[nodiscard]] Rational smooth_decay() const { return d_ + first_; }
  [[nodiscard]] const Rational& wave_decay() const { return wave_decay_; }

  /// Whether the remainder is small beside the terms at `w`.
  [[nodiscard]] bool accurate_at(const Rational& w) const;

  /// Whether it is positive whatever the phase, from `low` to `high`, or to infinity.
  [[nodiscard]] bool positive_on(const Rational& low, const std::optional<Rational>& high) const;

  /// For frequencies from `low` to `high`.
  [[nodiscard]] BallCover::Function between(const Rational& low, const Rational& high) const;

  /// `F(w)`.
  [[nodiscard]] Ball transform(const Rational& w) const;

  /// A frequency just above `w` at which the leading wave is lowest.
  [[nodiscard]] Rational trough_after(const Rational& w) const;

 private:
  void expand_at_origin(const RationalPolynomial& c, const Rational& mu);
  void expand_at_edge(const RationalPolynomial& c, const Rational& mu);
  /// A bound on the remainder for every frequency in `w`.
  [[nodiscard]] Ball remainder(const Ball& w) const;
  /// Of the waves, for every `1 / w` in `x`, before the factor `w^-gap`.
  [[nodiscard]] Ball amplitude(const Ball& x) const;
  [[nodiscard]] Rational gap() const { return wave_decay_ - smooth_decay(); }

  Rational d_;
  int terms_;
  int first_ = 0;  ///< The least odd `m`, or `terms_` if there is none before that.
  Rational wave_decay_;
  /// Polynomials in `1 / w`: the smooth part, and the factors of the cosine and the sine.
  std::vector<Ball> smooth_, cosine_, sine_;
  /// The remainders' factors of `w^-terms_`. Hankel's lacks `exp(|nu^2 - 1/4| / w)`.
  Ball smooth_error_;
  std::vector<Ball> binomial_error_, hankel_error_;
};

}  // namespace radialis::certify::detail
