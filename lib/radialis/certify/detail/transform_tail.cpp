#include "radialis/certify/detail/transform_tail.hpp"

#include "radialis/certify/closed_forms.hpp"
#include "radialis/certify/detail/arb_matrix.hpp"

namespace radialis::certify::detail {
namespace {

/// The terms beyond those that the remainders need. They make these small from `w = 64` on.
constexpr int kSpareTailTerms = 24;

/// `binomial(a, n)` for `n` from 0 to `last`.
std::vector<Rational> binomials(const Rational& a, int last) {
  std::vector<Rational> row{1};
  for (int n = 0; n < last; ++n) row.push_back(row.back() * (a - n) / (n + 1));
  return row;
}

template <class T>
requires std::same_as<T, Ball> || std::same_as<T, Jet> T horner(const std::vector<Ball>& c,
                                                                const T& x) {
  T sum = 0;
  for (auto k = c.rbegin(); k != c.rend(); ++k) sum = sum * x + *k;
  return sum;
}

}  // namespace

TransformTail::TransformTail(const EdgeKernel& phi)
    : d_(phi.d), terms_(ceiling(phi.power + phi.p.degree() + phi.d / 2) + kSpareTailTerms) {
  std::vector<Rational> c = phi.p.shifted(1).coefficients();
  for (std::size_t j = 1; j < c.size(); j += 2) c[j] = -c[j];
  const auto first = std::ranges::find_if(c, [](const Rational& x) { return x != 0; });
  const Rational mu = phi.power + (first - c.begin());
  const RationalPolynomial cofactor(std::vector(first, c.end()));
  wave_decay_ = mu + (d_ + 1) / 2;
  expand_at_origin(cofactor, mu);
  expand_at_edge(cofactor, mu);
}

void TransformTail::expand_at_origin(const RationalPolynomial& c, const Rational& mu) {
  std::vector<Rational> a(terms_);  // For odd `m`, minus those of `phi`.
  Rational left_out = 0;
  for (int j = 0; j <= c.degree(); ++j) {
    const std::vector<Rational> row = binomials(mu + j, terms_);
    for (int m = 1; m < terms_; m += 2) a[m] += c.coefficient(j) * row[m];
    left_out += abs(c.coefficient(j) * row[terms_]);
  }
  const auto integral = [&](const Rational& m) {
    return pow(Ball(2), m + d_ / 2) * gamma(m / 2 + 1) * gamma((m + d_) / 2) / Ball::pi();
  };
  while (first_ < terms_ && a[first_] == 0) ++first_;
  for (int m = first_; m < terms_; ++m) {
    smooth_.push_back(a[m] == 0 ? Ball(0) : (m % 4 == 1 ? a[m] : -a[m]) * integral(m));
  }
  smooth_error_ = left_out * integral(terms_);
}

void TransformTail::expand_at_edge(const RationalPolynomial& c, const Rational& mu) {
  const Rational nu = d_ / 2 - 1;
  const Ball factor = sqrt(2 / Ball::pi()) * gamma(mu + 1);
  const int last = terms_ + c.degree();
  std::vector<Ball> rising{factor};  // It times `(mu + 1)_n`.
  for (int n = 0; n < last; ++n) rising.push_back(rising.back() * (mu + 1 + n));
  const std::vector<Ball> weights(c.coefficients().begin(), c.coefficients().end());
  cosine_.resize(last);
  sine_.resize(last);
  binomial_error_.resize(weights.size());
  Rational hankel = 1;
  for (int k = 0; k < terms_ && hankel != 0; ++k) {
    const std::vector<Rational> row = binomials(nu + Rational(1) / 2 - k, terms_ - k);
    for (int n = 0; n <= terms_ - k; ++n) {
      const Ball outer = hankel * row[n];
      for (int j = 0; j <= c.degree(); ++j) {
        const Ball term = outer * weights[j] * rising[j + n];
        const int q = j + k + n;
        if (k + n == terms_) {
          binomial_error_[j] += abs(term);
        } else {
          // `cos(t + q pi/2)` runs through `cos t`, `-sin t`, `-cos t` and `sin t`.
          (q % 2 == 0 ? cosine_ : sine_)[q] += (j + (q + 1) / 2) % 2 == 0 ? term : -term;
        }
      }
    }
    hankel *= (4 * nu * nu - (2 * k + 1) * (2 * k + 1)) / (8 * (k + 1));
  }
  for (int j = 0; j <= c.degree(); ++j) {
    hankel_error_.push_back(2 * abs(hankel * weights[j] * rising[j]));
  }
}

bool TransformTail::ends_negative() const {
  return gap() < 0 || smooth_.front().negative();
}

Ball TransformTail::remainder(const Ball& w) const {
  const Ball x = 1 / w;
  const Ball waves =
      horner(binomial_error_, x) + horner(hankel_error_, x) * exp(abs((d_ - 1) * (d_ - 3) / 4) * x);
  return smooth_error_ * pow(x, terms_ - first_) + waves * pow(x, terms_ + gap());
}

Ball TransformTail::amplitude(const Ball& x) const {
  const Ball c = horner(cosine_, x), s = horner(sine_, x);
  return sqrt(c * c + s * s);
}

bool TransformTail::accurate_at(const Rational& w) const {
  constexpr int kBits = 24;
  const Ball x = 1 / w;
  const Ball size = abs(horner(smooth_, x)) + amplitude(x) * pow(x, gap());
  return (scaled_by_two(size, -kBits) - remainder(w)).positive();
}

bool TransformTail::positive_on(const Rational& low, const std::optional<Rational>& high) const {
  if (gap() < 0) return false;
  // So the waves' factor and the remainder are largest at `low`.
  const Ball x = hull(1 / low, high ? 1 / *high : 0);
  return (horner(smooth_, x) - amplitude(x) * pow(Ball(low), -gap()) - remainder(low)).positive();
}

BallCover::Function TransformTail::between(const Rational& low, const Rational& high) const {
  const auto jet = [this](const Ball& at, int length) {
    const Jet w = Jet::variable(at, length);
    const Jet x = 1 / w;
    const Jet phase = w - Ball::pi() * (wave_decay_ / 2);
    return horner(smooth_, x) +
           pow(x, gap()) * (horner(cosine_, x) * cos(phase) + horner(sine_, x) * sin(phase));
  };
  return {.jet = jet, .error = remainder(hull(low, high))};
}

Ball TransformTail::transform(const Rational& w) const {
  const ScopedBits bits(working_bits() + std::max(exponent_of(w), 0));  // For the phase.
  const BallCover::Function f = between(w, w);
  Ball value = f.jet(w, 1)[0];
  value.widen(f.error);
  return value * pow(Ball(w), -smooth_decay());
}

Rational TransformTail::trough_after(const Rational& w) const {
  const ScopedBits bits(working_bits() + std::max(exponent_of(w), 0));
  const Ball offset = wave_decay_ / 2 + (cosine_.front().positive() ? 1 : 0);
  const auto rounded_up = [](Ball x) {
    arb_ceil(x.get(), midpoint(x).get(), working_bits());
    return x;
  };
  const Ball trough = Ball::pi() * (offset + 2 * rounded_up((w / Ball::pi() - offset) / 2));
  constexpr int kParts = 100;  // The wave is then within 1e-4 of its depth.
  return rounded_up(kParts * trough).lower() / kParts;
}

}  // namespace radialis::certify::detail
