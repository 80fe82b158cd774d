#include "radialis/certify/jet.hpp"

#include "radialis/numeric/error.hpp"

namespace radialis::certify {

Jet::Jet(const Jet& other) : length_(other.length_) {
  arb_poly_set(coefficients_.get(), other.coefficients_.get());
}

Jet& Jet::operator=(Jet other) noexcept {
  coefficients_ = std::move(other.coefficients_);
  length_ = other.length_;
  return *this;
}

Jet Jet::variable(const Ball& x, int length) {
  require(length >= 1, "a jet needs at least one coefficient, not {}", length);
  Jet f(x);
  f.length_ = length;
  if (length > 1) f.set(1, 1);
  return f;
}

Ball Jet::operator[](int k) const {
  if (k < 0 || k >= length_) return Ball::unknown();
  Ball coefficient;
  arb_poly_get_coeff_arb(coefficient.get(), coefficients_.get(), k);
  return coefficient;
}

std::vector<Ball> Jet::coefficients() const {
  std::vector<Ball> all(length());
  for (int k = 0; k < length(); ++k) all[k] = (*this)[k];
  return all;
}

void Jet::set(int k, const Ball& coefficient) {
  require(k >= 0 && k < length(), "a jet of length {} has no coefficient {}", length(), k);
  arb_poly_set_coeff_arb(coefficients_.get(), k, coefficient.get());
}

Jet Jet::combine(Binary operation, const Jet& f, const Jet& g) {
  Jet h;
  h.length_ = std::min(f.length_, g.length_);
  operation(h.coefficients_.get(), f.coefficients_.get(), g.coefficients_.get(), h.length(),
            working_bits());
  return h;
}

Jet Jet::apply(Unary function) const {
  Jet h;
  h.length_ = length_;
  function(h.coefficients_.get(), coefficients_.get(), length(), working_bits());
  return h;
}

Jet Jet::raised(const Rational& power) const {
  if (!(*this)[0].positive()) return log(*this);  // Which is not finite.
  Jet h;
  h.length_ = length_;
  arb_poly_pow_arb_series(h.coefficients_.get(), coefficients_.get(), Ball(power).get(), length(),
                          working_bits());
  return h;
}

Jet compose(const RationalPolynomial& p, const Jet& f) {
  Jet sum = 0;
  for (int k = p.degree(); k >= 0; --k) sum = sum * f + p.coefficient(k);
  return sum;
}

}  // namespace radialis::certify
