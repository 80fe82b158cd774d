#include "radialis/kernels/detail/radial_quotient.hpp"

namespace radialis::detail {
namespace {

RationalPolynomial expanded(const TruncatedPower& power) {
  return RationalPolynomial{power.end, -1}.power(to_real<double>(power.exponent)) * power.factor;
}

}  // namespace

RadialQuotient RadialQuotient::next(const RationalPolynomial& v, const Rational& c) const {
  const RationalPolynomial r{0, 1};
  const RationalPolynomial top =
      v * (r * numerator.derivative() - numerator * Rational(pole)) + r * numerator * c;
  int cancelled = 0;
  while (cancelled < pole + 2 && top.coefficient(cancelled) == 0) ++cancelled;
  std::vector<Rational> rest;
  for (int i = cancelled; i <= top.degree(); ++i) rest.push_back(top.coefficient(i));
  return {RationalPolynomial(std::move(rest)), pole + 2 - cancelled};
}

PieceDerivative piece_derivative(const std::vector<TruncatedPower>& powers, std::size_t piece,
                                 int j) {
  PieceDerivative result;
  Rational exponent = 0;
  if (piece + 1 == powers.size()) {
    result.quotient.numerator = powers[piece].factor;
    exponent = powers[piece].exponent;
  } else {
    for (std::size_t i = piece; i < powers.size(); ++i) {
      result.quotient.numerator = result.quotient.numerator + expanded(powers[i]);
    }
  }
  for (int i = 0; i < j; ++i) {
    if (exponent == result.lowered) {
      result.quotient = result.quotient.next({1}, 0);
    } else {
      result.quotient = result.quotient.next({1, -1}, result.lowered - exponent);
      ++result.lowered;
    }
  }
  if (piece > 0) {
    result.centre = Rational(static_cast<int>(1024 * to_real<double>(powers[piece].end))) / 1024;
  }
  return result;
}

std::vector<TruncatedPower> b_spline_powers(int order) {
  // For r >= 0 the spline is a multiple of sum_i (-1)^i binomial(n, i) (1 - 2i/n - r)_+^(n-1).
  std::vector<TruncatedPower> powers;
  Rational weight = 1;
  Rational at_origin = 0;
  for (int i = 0; 2 * i < order; ++i) {
    const TruncatedPower power{1 - Rational(2 * i) / order, order - 1, {weight}};
    powers.insert(powers.begin(), power);
    at_origin += expanded(power).coefficient(0);
    weight *= Rational(i - order) / (i + 1);
  }
  for (TruncatedPower& power : powers) power.factor = power.factor * (1 / at_origin);
  return powers;
}

RadialQuotient matern_quotient(int n, int j) {
  // The reverse Bessel polynomial of degree n, normalised.
  std::vector<Rational> c{1};
  for (int i = 0; i < n; ++i) c.push_back(c.back() * (2 * (n - i)) / ((2 * n - i) * (i + 1)));
  RadialQuotient quotient{RationalPolynomial(std::move(c))};
  for (int i = 0; i < j; ++i) quotient = quotient.next({1}, -1);
  return quotient;
}

}  // namespace radialis::detail
