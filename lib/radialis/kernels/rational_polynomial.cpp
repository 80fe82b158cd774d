#include "radialis/kernels/rational_polynomial.hpp"

#include <algorithm>
#include <charconv>

#include "radialis/numeric/decimal.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis {
namespace {

using BigInteger = boost::multiprecision::mpz_int;

BigInteger power_of_ten(unsigned exponent) {
  return boost::multiprecision::pow(BigInteger(10), exponent);
}

Rational exact_decimal(std::string_view text) {
  const std::size_t mark = std::min(text.find_first_of("eE"), text.size());
  int exponent = 0;
  if (mark < text.size()) {
    const char* begin = &text[mark + (text[mark + 1] == '+' ? 2 : 1)];
    const bool read = std::from_chars(begin, text.data() + text.size(), exponent).ec == std::errc();
    require(read && exponent >= -10000 && exponent <= 10000,
            "the exponent of '{}' must be from -10000 to 10000", text);
  }
  std::string digits;
  bool after_point = false;
  for (const char c : text.substr(0, mark)) {
    if (c == '+') continue;
    if (after_point) --exponent;
    if (c == '.') {
      after_point = true;
    } else {
      digits += c;
    }
  }
  BigInteger significand;
  mpz_set_str(significand.backend().data(), digits.c_str(), 10);  // Boost reads 010 as octal.
  const Rational shift(power_of_ten(std::abs(exponent)));
  return exponent < 0 ? Rational(significand) / shift : Rational(significand) * shift;
}

}  // namespace

Rational parse_rational(std::string_view text) {
  require(text.size() <= 100000, "a number of {} characters is too long", text.size());
  const std::size_t slash = text.find('/');
  const std::string_view top = text.substr(0, slash);
  const std::string_view bottom = slash == std::string_view::npos ? "1" : text.substr(slash + 1);
  require(is_decimal(top) && is_decimal(bottom),
          "'{}' is not a number: write a decimal such as 0.25 or a fraction such as 1/4", text);
  const Rational divisor = exact_decimal(bottom);
  require(divisor != 0, "'{}' divides by zero", text);
  return exact_decimal(top) / divisor;
}

std::string rational_text(const Rational& x) {
  BigInteger rest = denominator(x);
  unsigned places = 0;
  for (const BigInteger& prime : {BigInteger(2), BigInteger(5)}) {
    mpz_ptr data = rest.backend().data();
    places = std::max<unsigned>(places, mpz_remove(data, data, prime.backend().data()));
  }
  if (rest != 1 || places == 0) return x.str();
  std::string digits = (abs(x) * Rational(power_of_ten(places))).str();
  digits = fmt::format("{:0>{}}", digits, places + 1);
  const std::size_t point = digits.size() - places;
  return fmt::format("{}{}.{}", x < 0 ? "-" : "", digits.substr(0, point), digits.substr(point));
}

bool is_integer(const Rational& x) {
  return denominator(x) == 1;
}

RationalPolynomial::RationalPolynomial(std::vector<Rational> c) : coefficients_(std::move(c)) {
  while (!coefficients_.empty() && coefficients_.back() == 0) coefficients_.pop_back();
}

RationalPolynomial::RationalPolynomial(std::initializer_list<Rational> c)
    : RationalPolynomial(std::vector<Rational>(c)) {}

Rational RationalPolynomial::coefficient(int power) const {
  return power >= 0 && power <= degree() ? coefficients_[power] : Rational(0);
}

Rational RationalPolynomial::operator()(const Rational& r) const {
  Rational sum = 0;
  for (int i = degree(); i >= 0; --i) sum = sum * r + coefficients_[i];
  return sum;
}

RationalPolynomial RationalPolynomial::derivative() const {
  std::vector<Rational> c;
  for (int i = 1; i <= degree(); ++i) c.push_back(coefficients_[i] * i);
  return RationalPolynomial(std::move(c));
}

RationalPolynomial RationalPolynomial::antiderivative() const {
  std::vector<Rational> c(1);
  for (int i = 0; i <= degree(); ++i) c.push_back(coefficients_[i] / (i + 1));
  return RationalPolynomial(std::move(c));
}

RationalPolynomial RationalPolynomial::power(int exponent) const {
  require(exponent >= 0, "a polynomial cannot be raised to the power {}", exponent);
  RationalPolynomial result{1};
  for (int i = 0; i < exponent; ++i) result = result * *this;
  return result;
}

RationalPolynomial RationalPolynomial::shifted(const Rational& centre) const {
  std::vector<Rational> c = coefficients_;
  for (int done = 0; done < degree() && centre != 0; ++done) {
    for (int i = degree() - 1; i >= done; --i) c[i] += centre * c[i + 1];
  }
  return RationalPolynomial(std::move(c));
}

RationalPolynomial RationalPolynomial::normalised() const {
  require(coefficient(0) != 0, "a polynomial that vanishes at 0 cannot be normalised there");
  return *this * (1 / coefficient(0));
}

Rational RationalPolynomial::content() const {
  BigInteger top = 0;
  BigInteger bottom = 1;
  for (const Rational& c : coefficients_) {
    top = gcd(top, BigInteger(numerator(c)));
    bottom = lcm(bottom, BigInteger(denominator(c)));
  }
  return Rational(top) / Rational(bottom);
}

std::string RationalPolynomial::text(bool latex) const {
  std::string result;
  for (int i = 0; i <= degree(); ++i) {
    const Rational& c = coefficients_[i];
    if (c == 0) continue;
    if (!result.empty()) {
      result += c < 0 ? " - " : " + ";
    } else if (c < 0) {
      result += '-';
    }
    if (i == 0 || abs(c) != 1) result += abs(c).str() + (i > 0 && !is_integer(c) ? " " : "");
    if (i > 0) result += 'r';
    if (i > 1) result += latex ? fmt::format("^{{{}}}", i) : fmt::format("^{}", i);
  }
  return result.empty() ? "0" : result;
}

RationalPolynomial RationalPolynomial::operator+(const RationalPolynomial& other) const {
  std::vector<Rational> c = coefficients_;
  c.resize(std::max(degree(), other.degree()) + 1);
  for (int i = 0; i <= other.degree(); ++i) c[i] += other.coefficients_[i];
  return RationalPolynomial(std::move(c));
}

RationalPolynomial RationalPolynomial::operator-(const RationalPolynomial& other) const {
  return *this + other * Rational(-1);
}

RationalPolynomial RationalPolynomial::operator*(const RationalPolynomial& other) const {
  std::vector<Rational> c(coefficients_.size() + other.coefficients_.size());
  for (int i = 0; i <= degree(); ++i) {
    for (int k = 0; k <= other.degree(); ++k) c[i + k] += coefficients_[i] * other.coefficients_[k];
  }
  return RationalPolynomial(std::move(c));
}

RationalPolynomial RationalPolynomial::operator*(const Rational& factor) const {
  std::vector<Rational> c = coefficients_;
  for (Rational& entry : c) entry *= factor;
  return RationalPolynomial(std::move(c));
}

EdgeFactors factor_at_edge(const RationalPolynomial& p) {
  require(p.degree() >= 0, "the zero polynomial has no factors");
  // The coefficients of p / (1 - r) are the partial sums of those of p, and the last sum is p(1).
  // Integers add faster than fractions.
  const Rational content = p.content();
  std::vector<Rational> c = (p * (1 / content)).coefficients();
  for (int exponent = 0;; ++exponent) {
    std::vector<Rational> sums = c;
    for (std::size_t i = 1; i < sums.size(); ++i) sums[i] += sums[i - 1];
    if (sums.back() != 0) return {exponent, RationalPolynomial(std::move(c)) * content};
    sums.pop_back();
    c = std::move(sums);
  }
}

RationalPolynomial operator_i(const RationalPolynomial& p) {
  const RationalPolynomial primitive = (RationalPolynomial{0, 1} * p).antiderivative();
  return RationalPolynomial{primitive(1)} - primitive;
}

RationalPolynomial operator_d(const RationalPolynomial& p) {
  require(p.coefficient(1) == 0, "D of {} is no polynomial, because its slope at 0 is not zero",
          p.text());
  std::vector<Rational> c;
  for (int i = 2; i <= p.degree(); ++i) c.push_back(p.coefficient(i) * -i);
  return RationalPolynomial(std::move(c));
}

RationalPolynomial wendland_polynomial(int d, int k) {
  require(d >= 1 && d <= 1000 && k >= 0 && k <= 200,
          "a Wendland polynomial needs d from 1 to 1000 and k from 0 to 200, not d = {}, k = {}", d,
          k);
  RationalPolynomial p = RationalPolynomial{1, -1}.power(d / 2 + k + 1);
  for (int i = 0; i < k; ++i) p = operator_i(p);
  return p;
}

RationalPolynomial wu_polynomial(int l, int k) {
  require(k >= 0 && k <= l && l <= 200,
          "a Wu function needs 0 <= k <= l <= 200, not l = {}, k = {}", l, k);
  // With a = 1 - r and b = 1 + r, the convolution is the integral of ((a^2 - u^2)(b^2 - u^2))^l
  // over |u| < a. Expanding the second factor leaves a^(2l+1) sum_i c_i a^2i b^2(l-i), where c_i is
  // (-1)^i binomial(l, i) times the integral of v^2i (1 - v^2)^l over |v| < 1.
  const RationalPolynomial a_squared{1, -2, 1};
  const RationalPolynomial b_squared{1, 2, 1};
  RationalPolynomial sum;
  RationalPolynomial term{1};
  for (int i = 0; i <= l; ++i) {
    sum = sum * b_squared + term;
    term = term * a_squared * (Rational((i - l) * (2 * i + 1)) / ((i + 1) * (2 * i + 2 * l + 3)));
  }
  RationalPolynomial p = sum * RationalPolynomial{1, -1}.power(2 * l + 1);
  for (int i = 0; i < k; ++i) p = operator_d(p);
  return p.normalised();
}

}  // namespace radialis
