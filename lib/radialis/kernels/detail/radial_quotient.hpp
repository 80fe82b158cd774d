#pragma once

#include <vector>

#include "radialis/kernels/detail/radial_form.hpp"
#include "radialis/kernels/rational_polynomial.hpp"
#include "radialis/numeric/detail/multiword_conversion.hpp"

namespace radialis::detail {

/// `numerator(r) / r^pole`: what `D^j` makes of a polynomial factor.
struct RadialQuotient {
  /// The `q` with `D (w this) = (w / v) q`, for a function `w` with `w' / w = c / v`. Powers of `r`
  /// are cancelled exactly, so no pole is left where the derivative is finite.
  [[nodiscard]] RadialQuotient next(const RationalPolynomial& v, const Rational& c) const;

  RationalPolynomial numerator;
  int pole = 0;
};

/// The same in `T`, with the numerator expanded about a centre that `T` holds exactly.
template <Real T>
class RoundedQuotient {
 public:
  explicit RoundedQuotient(const RadialQuotient& exact, const Rational& centre = 0)
      : centre_(to_real<T>(centre)), pole_(exact.pole) {
    const RationalPolynomial shifted = exact.numerator.shifted(centre);
    for (int i = std::max(shifted.degree(), 0); i >= 0; --i) {
      descending_.push_back(to_real<T>(shifted.coefficient(i)));
    }
  }

  T operator()(const T& r) const {
    const T x = r - centre_;
    T sum = descending_[0];
    for (std::size_t i = 1; i < descending_.size(); ++i) {
      sum *= x;
      sum += descending_[i];
    }
    return pole_ == 0 ? sum : sum / integer_power(r, pole_);
  }

  /// This times an envelope, for a centre of 0.
  [[nodiscard]] RadialForm times(Envelope envelope, int halves = 0) const {
    RadialForm form{.envelope = envelope, .power = -pole_, .halves = halves};
    for (const T& coefficient : descending_) form.polynomial.push_back(to_words(coefficient));
    return form;
  }

 private:
  std::vector<T> descending_;
  T centre_;
  int pole_;
};

/// `(end - r)_+^exponent factor(r)`, with `0 < end <= 1`.
struct TruncatedPower {
  Rational end;
  Rational exponent;
  RationalPolynomial factor;
};

/// `D^j` of a sum of truncated powers on one of its pieces: `(1 - r)^(exponent - lowered)` times
/// the quotient on the last piece, and the quotient alone on the others.
struct PieceDerivative {
  RadialQuotient quotient;
  int lowered = 0;
  /// Where to expand the numerator so that its terms hardly cancel; a multiple of `2^-10`.
  Rational centre;
};

/// For powers with ascending ends, the last being 1. Several powers need whole exponents.
PieceDerivative piece_derivative(const std::vector<TruncatedPower>& powers, std::size_t piece,
                                 int j);

/// The truncated powers that add up to `b_spline(order)`.
std::vector<TruncatedPower> b_spline_powers(int order);

/// `exp(r) D^j phi` for the Matern function of order `n + 1/2`.
RadialQuotient matern_quotient(int n, int j);

}  // namespace radialis::detail
