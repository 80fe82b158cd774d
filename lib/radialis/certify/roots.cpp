#include "radialis/certify/roots.hpp"

#include <flint/fmpz_poly_factor.h>

#include <optional>

#include "radialis/numeric/error.hpp"

namespace radialis::certify {
namespace {

using detail::FmpqPoly;
using detail::FmpzPoly;

enum class Multiplicity { kAny, kOdd };

/// The polynomial whose roots are simple, and are those of `p` that have such a multiplicity.
FmpqPoly simple_roots(const RationalPolynomial& p, Multiplicity kept) {
  FmpqPoly exact;
  for (int k = 0; k <= p.degree(); ++k) {
    detail::Fmpq coefficient;
    detail::to_flint(coefficient.get(), p.coefficients()[k]);
    fmpq_poly_set_coeff_fmpq(exact.get(), k, coefficient.get());
  }
  FmpzPoly integral;
  fmpq_poly_get_numerator(integral.get(), exact.get());
  detail::Handle<fmpz_poly_factor_struct, fmpz_poly_factor_init, fmpz_poly_factor_clear> factors;
  fmpz_poly_factor_squarefree(factors.get(), integral.get());
  fmpz_poly_one(integral.get());
  for (slong k = 0; k < factors.get()->num; ++k) {
    if (kept == Multiplicity::kAny || factors.get()->exp[k] % 2 == 1) {
      fmpz_poly_mul(integral.get(), integral.get(), factors.get()->p + k);
    }
  }
  fmpq_poly_set_fmpz_poly(exact.get(), integral.get());
  return exact;
}

class SturmChain {
 public:
  SturmChain(const RationalPolynomial& p, Multiplicity kept) {
    require(p.degree() >= 0, "every number is a root of the zero polynomial");
    chain_.push_back(simple_roots(p, kept));
    FmpqPoly next;
    fmpq_poly_derivative(next.get(), chain_[0].get());
    while (next.get()->length > 0) {
      // A positive factor changes no sign, and keeps the numbers short.
      detail::Fmpq content;
      fmpq_poly_content(content.get(), next.get());
      fmpq_poly_scalar_div_fmpq(next.get(), next.get(), content.get());
      chain_.push_back(std::exchange(next, FmpqPoly()));
      fmpq_poly_rem(next.get(), chain_[chain_.size() - 2].get(), chain_.back().get());
      fmpq_poly_neg(next.get(), next.get());
    }
  }

  /// The number of roots in `(x, infinity)`.
  [[nodiscard]] int roots_beyond(const Rational& x) const {
    return variations(x) - variations(std::nullopt);
  }

 private:
  /// At `x`, or at infinity.
  [[nodiscard]] int variations(const std::optional<Rational>& x) const {
    detail::Fmpq point;
    if (x) detail::to_flint(point.get(), *x);
    int count = 0;
    int last = 0;
    for (const FmpqPoly& p : chain_) {
      detail::Fmpq value;
      if (x) {
        fmpq_poly_evaluate_fmpq(value.get(), p.get(), point.get());
      } else {
        fmpq_poly_get_coeff_fmpq(value.get(), p.get(), fmpq_poly_degree(p.get()));
      }
      const int sign = fmpq_sgn(value.get());
      if (sign * last < 0) ++count;
      if (sign != 0) last = sign;
    }
    return count;
  }

  std::vector<FmpqPoly> chain_;
};

/// Appends the unit intervals with a root in `(start, start + width]`, for a power of two `width`.
void isolate(const SturmChain& chain, const Rational& start, const Rational& width,
             std::vector<Rational>& found) {
  if (chain.roots_beyond(start) == chain.roots_beyond(start + width)) return;
  if (width == 1) return found.push_back(start);
  isolate(chain, start, width / 2, found);
  isolate(chain, start + width / 2, width / 2, found);
}

}  // namespace

int count_roots(const RationalPolynomial& p, const Rational& a, const Rational& b) {
  require(a <= b, "the interval from {} to {} is empty", rational_text(a), rational_text(b));
  const SturmChain chain(p, Multiplicity::kAny);
  return chain.roots_beyond(a) - chain.roots_beyond(b);
}

bool nonnegative_on(const RationalPolynomial& p, const Rational& a, const Rational& b) {
  require(a < b, "the interval from {} to {} has no length", rational_text(a), rational_text(b));
  if (p.degree() < 0) return true;
  const SturmChain chain(p, Multiplicity::kOdd);
  // A change of sign at b itself does no harm.
  int order_at_b = 0;
  for (RationalPolynomial q = p; q(b) == 0; q = q.derivative()) ++order_at_b;
  return sign_after(p, a) > 0 && chain.roots_beyond(a) - chain.roots_beyond(b) == order_at_b % 2;
}

std::vector<Rational> sign_changes(const RationalPolynomial& p) {
  std::vector<Rational> found;
  if (p.degree() < 0) return found;
  const SturmChain chain(p, Multiplicity::kOdd);
  Rational reach = 1;
  while (chain.roots_beyond(reach) > 0) reach *= 2;
  isolate(chain, 0, reach, found);
  return found;
}

int sign_after(RationalPolynomial p, const Rational& x) {
  while (p.degree() > 0 && p(x) == 0) p = p.derivative();
  return p(x).sign();
}

}  // namespace radialis::certify
