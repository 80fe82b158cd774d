#include "radialis/certify/ball.hpp"

#include "radialis/certify/detail/flint_handles.hpp"
#include "radialis/numeric/detail/thread_precision.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis::certify {
namespace {

using radialis::detail::ball_bits;

/// A fraction takes memory in proportion to its exponent, which a ball does not: `exp(-1e12)` would
/// take 180 GB. No decimal that can be read comes near this one.
constexpr slong kLargestExponent = 1 << 20;

Rational endpoint(const Ball& x, Rounding rounding) {
  require<NumericalFailure>(x.finite(), "an enclosure is unbounded: raise the working precision");
  Ball holder;
  arf_struct* end = arb_midref(holder.get());
  const int outwards = rounding == Rounding::kUp ? 1 : -1;
  (outwards > 0 ? arb_get_ubound_arf : arb_get_lbound_arf)(end, x.get(), ball_bits);
  require<NumericalFailure>(arf_cmpabs_2exp_si(end, kLargestExponent) < 0,
                            "the enclosure {} is too large to be written out", x.text(3));
  if (arf_cmpabs_2exp_si(end, -kLargestExponent) < 0) {
    arf_set_si_2exp_si(end, arf_sgn(end) == outwards ? outwards : 0, -kLargestExponent);
  }
  detail::Fmpq exact;
  arf_get_fmpq(exact.get(), end);
  return detail::from_flint(exact.get());
}

Ball applied(void (*function)(arb_t, const arb_t, slong), Ball x) {
  function(x.get(), x.get(), ball_bits);
  return x;
}

Ball combined(void (*function)(arb_t, const arb_t, const arb_t, slong), Ball a, const Ball& b) {
  if (!a.finite() || !b.finite()) return Ball::unknown();
  function(a.get(), a.get(), b.get(), ball_bits);
  return a;
}

}  // namespace

int working_bits() {
  return ball_bits;
}

ScopedBits::ScopedBits(int bits) : previous_(ball_bits) {
  require(bits >= 2, "balls need at least 2 bits, not {}", bits);
  ball_bits = bits;
}

ScopedBits::~ScopedBits() {
  ball_bits = previous_;
}

Ball::Ball(const Rational& x) : Ball() {
  detail::Fmpq exact;
  detail::to_flint(exact.get(), x);
  arb_set_fmpq(value_, exact.get(), ball_bits);
}

Ball Ball::pi() {
  Ball x;
  arb_const_pi(x.value_, ball_bits);
  return x;
}

Ball Ball::unknown() {
  Ball x;
  arb_indeterminate(x.value_);
  return x;
}

bool Ball::contains(const Rational& x) const {
  detail::Fmpq exact;
  detail::to_flint(exact.get(), x);
  return arb_contains_fmpq(value_, exact.get()) != 0;
}

bool Ball::overlaps(const Ball& other) const {
  return arb_overlaps(value_, other.value_) != 0;
}

Rational Ball::lower() const {
  return endpoint(*this, Rounding::kDown);
}

Rational Ball::upper() const {
  return endpoint(*this, Rounding::kUp);
}

double Ball::estimate() const {
  return arf_get_d(arb_midref(value_), ARF_RND_NEAR);
}

std::string Ball::text(int digits) const {
  const std::unique_ptr<char, void (*)(void*)> text(arb_get_str(value_, digits, 0), flint_free);
  return text.get();
}

Ball& Ball::operator+=(const Ball& other) {
  arb_add(value_, value_, other.value_, ball_bits);
  return *this;
}

Ball& Ball::operator-=(const Ball& other) {
  arb_sub(value_, value_, other.value_, ball_bits);
  return *this;
}

Ball& Ball::operator*=(const Ball& other) {
  arb_mul(value_, value_, other.value_, ball_bits);
  return *this;
}

Ball& Ball::operator/=(const Ball& other) {
  arb_div(value_, value_, other.value_, ball_bits);
  return *this;
}

void Ball::add_product(const Ball& a, const Ball& b) {
  arb_addmul(value_, a.value_, b.value_, ball_bits);
}

Ball abs(Ball x) {
  arb_abs(x.get(), x.get());
  return x;
}

Ball sqrt(Ball x) {
  return x.finite() && !x.negative() ? applied(arb_sqrtpos, std::move(x)) : Ball::unknown();
}

Ball exp(Ball x) {
  return applied(arb_exp, std::move(x));
}

Ball log(Ball x) {
  return applied(arb_log, std::move(x));
}

Ball sin(Ball x) {
  return applied(arb_sin, std::move(x));
}

Ball cos(Ball x) {
  return applied(arb_cos, std::move(x));
}

Ball gamma(Ball x) {
  return applied(arb_gamma, std::move(x));
}

Ball pow(Ball x, const Rational& power) {
  if (power > 0 && arb_is_zero(x.get()) != 0) return x;
  return combined(arb_pow, std::move(x), power);
}

Ball max(Ball a, const Ball& b) {
  return combined(arb_max, std::move(a), b);
}

Ball min(Ball a, const Ball& b) {
  return combined(arb_min, std::move(a), b);
}

Ball hull(Ball a, const Ball& b) {
  return combined(arb_union, std::move(a), b);
}

std::string decimal_text(const Rational& x, int digits, Rounding rounding) {
  require(digits >= 1, "a decimal needs at least one digit, not {}", digits);
  const mpfr_rnd_t mode = rounding == Rounding::kDown ? MPFR_RNDD
                          : rounding == Rounding::kUp ? MPFR_RNDU
                                                      : MPFR_RNDN;
  // Both roundings, to binary and to decimal, go the same way.
  // Four bits hold a digit, with some to spare.
  mpfr_t binary;
  mpfr_init2(binary, 4 * digits + 64);
  mpfr_set_q(binary, x.backend().data(), mode);
  std::string text(digits + 32, '\0');
  text.resize(mpfr_snprintf(text.data(), text.size(), "%.*R*g", digits, mode, binary));
  mpfr_clear(binary);
  return text;
}

}  // namespace radialis::certify
