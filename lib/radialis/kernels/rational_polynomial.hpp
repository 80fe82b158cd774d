#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "radialis/numeric/detail/wide_float.hpp"

namespace radialis {

/// An exact fraction of any size.
using Rational = boost::multiprecision::number<boost::multiprecision::gmp_rational,
                                               boost::multiprecision::et_off>;

/// Reads a decimal (`-1.5e-3`) or a fraction of two (`1/3`) exactly. Throws `InvalidInput` for any
/// other text, and for a decimal exponent beyond 10000.
Rational parse_rational(std::string_view text);

/// An integer, else a decimal if one is exact, else `p/q`. `parse_rational` reads it back.
std::string rational_text(const Rational& x);

bool is_integer(const Rational& x);

/// The `T` nearest to `x`. Boost's own conversion is not safe at variable precision.
template <Real T>
T to_real(const Rational& x) {
  return detail::WideFloat(*x.backend().data(), precision_bits<T>()).rounded<T>();
}

/// The exact value of a finite `x`.
template <Real T>
Rational to_rational(const T& x) {
  Rational exact;
  mpfr_get_q(exact.backend().data(), detail::WideFloat::exactly(x).data());
  return exact;
}

/// A polynomial in `r` with exact coefficients.
class RationalPolynomial {
 public:
  /// Zero.
  RationalPolynomial() = default;
  /// `c[0] + c[1] r + ...`.
  explicit RationalPolynomial(std::vector<Rational> c);
  RationalPolynomial(std::initializer_list<Rational> c);

  /// From the constant term up; the last is not zero.
  [[nodiscard]] const std::vector<Rational>& coefficients() const { return coefficients_; }
  /// Of `r^power`; zero beyond the degree.
  [[nodiscard]] Rational coefficient(int power) const;
  /// -1 for the zero polynomial.
  [[nodiscard]] int degree() const { return static_cast<int>(coefficients_.size()) - 1; }

  Rational operator()(const Rational& r) const;

  [[nodiscard]] RationalPolynomial derivative() const;
  /// The antiderivative that vanishes at 0.
  [[nodiscard]] RationalPolynomial antiderivative() const;
  [[nodiscard]] RationalPolynomial power(int exponent) const;
  /// `p(centre + r)`.
  [[nodiscard]] RationalPolynomial shifted(const Rational& centre) const;
  /// `p / p(0)`. Throws `InvalidInput` if `p(0) = 0`.
  [[nodiscard]] RationalPolynomial normalised() const;
  /// The positive `c` for which `p / c` has coprime integer coefficients; 0 for zero.
  [[nodiscard]] Rational content() const;

  /// Such as `1 - 3/2 r + r^3`; for LaTeX, with the exponents in braces.
  [[nodiscard]] std::string text(bool latex = false) const;

  RationalPolynomial operator+(const RationalPolynomial& other) const;
  RationalPolynomial operator-(const RationalPolynomial& other) const;
  RationalPolynomial operator*(const RationalPolynomial& other) const;
  RationalPolynomial operator*(const Rational& factor) const;
  bool operator==(const RationalPolynomial&) const = default;

 private:
  std::vector<Rational> coefficients_;
};

/// `(1 - r)^exponent cofactor(r)`, with `cofactor(1) != 0`.
struct EdgeFactors {
  int exponent;
  RationalPolynomial cofactor;
};

/// Splits off the zero of `p` at `r = 1`. Throws `InvalidInput` for the zero polynomial.
EdgeFactors factor_at_edge(const RationalPolynomial& p);

// Below, a polynomial stands for the function that equals it on [0, 1] and vanishes beyond.

/// `(I p)(r) = integral from r to 1 of t p(t) dt` (Zhu, equation 3.3).
RationalPolynomial operator_i(const RationalPolynomial& p);

/// `(D p)(r) = -p'(r) / r` (Zhu, equation 3.4), the inverse of `I`. Mind the sign: the `D` of
/// `RadialFunction` has none. Throws `InvalidInput` unless `p'(0) = 0`.
RationalPolynomial operator_d(const RationalPolynomial& p);

/// `I^k (1 - r)^(floor(d/2) + k + 1)`, not normalised (Zhu, equation 3.5).
RationalPolynomial wendland_polynomial(int d, int k);

/// `D^k` of the self-convolution of `(1 - x^2)_+^l` on the line, taken at `2r`, for `k <= l`. It is
/// normalised to 1 at the origin (Zhu, section 3.2).
RationalPolynomial wu_polynomial(int l, int k);

}  // namespace radialis
