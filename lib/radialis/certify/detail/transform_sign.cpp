#include "radialis/certify/detail/transform_sign.hpp"

#include <set>

#include "radialis/certify/fourier.hpp"
#include "radialis/certify/jet.hpp"
#include "radialis/certify/roots.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis::certify::detail {
namespace {

Finding negative_value(const Rational& dimension, const Rational& w, const Ball& value) {
  return {Verdict::kRefuted, Method::kBall,
          fmt::format("the Fourier transform in dimension {} at frequency {} is {}",
                      rational_text(dimension), rational_text(w), value.text(6))};
}

/// The transform has one sign on `(0, reach]`.
struct NearOrigin {
  int sign;
  Rational reach;
};

/// Up to a positive factor the transform is the sum of `a_k w^2k`, where `a_k` is the integral of
/// `phi(r) r^(d - 1 + 2k)` over `(-4)^k k! (d/2)_k`. So `|a_k| <= B / (2k)!` if `|phi| <= B`.
NearOrigin sign_near_origin(const RationalPolynomial& phi, int d) {
  constexpr std::size_t kTerms = 32;  // More would reach further, in longer fractions.
  std::vector<Rational> a;            // From the first that is not zero.
  Rational divisor = 1;
  int k = 0;
  for (; a.size() < kTerms; ++k) {
    Rational moment = 0;
    for (int m = 0; m <= phi.degree(); ++m) moment += phi.coefficient(m) / (m + d + 2 * k);
    if (moment != 0 || !a.empty()) a.push_back(moment / divisor);
    divisor *= -2 * (k + 1) * (d + 2 * k);
  }
  Rational bound = 0;
  for (const Rational& c : phi.coefficients()) bound += abs(c);
  const int sign = a[0].sign();
  for (Rational& term : a) term = -abs(term);
  a[0] = -a[0];
  a.push_back(-2 * bound / factorial(2 * k));  // The whole tail, for w <= 1.
  const RationalPolynomial margin(a);
  Rational reach = 1;
  while (margin(reach * reach) <= 0) reach /= 2;
  return {sign, reach};
}

/// Shows with Taylor forms that `N = P + Q cos w + R sin w` is positive on intervals.
class BallCover {
 public:
  explicit BallCover(TrigonometricTransform f) : f_(std::move(f)) {}

  /// Works from left to right, and returns the first frequency found at which `N < 0`.
  std::optional<Rational> cover(const Rational& low, const Rational& high, int depth = 0) {
    if (exhausted() || depth > working_bits() / 4) {
      complete_ = false;
      return std::nullopt;
    }
    ++examined_;
    const Rational centre = (low + high) / 2;
    // N vanishes to order m at 0, so up to about m its terms cancel and it needs a high order.
    const int order = centre < 4 * f_.m ? f_.m + 4 : 8;
    const Jet near = numerator(centre, order);
    if (near[0].negative()) return centre;
    const Ball radius = centre - low;
    Ball variation = abs(numerator(hull(low, high), order + 1)[order]);
    for (int k = order - 1; k > 0; --k) variation = variation * radius + abs(near[k]);
    if ((near[0] - variation * radius).positive()) {
      ++intervals_;
      return std::nullopt;
    }
    if (std::optional<Rational> witness = cover(low, centre, depth + 1)) return witness;
    return cover(centre, high, depth + 1);
  }

  [[nodiscard]] Ball transform(const Rational& w) const {
    return sqrt(2 / Ball::pi()) * numerator(w, 1)[0] / raised(w, f_.m);
  }
  [[nodiscard]] bool exhausted() const { return examined_ >= kMaxIntervals; }
  [[nodiscard]] bool complete() const { return complete_; }
  [[nodiscard]] int intervals() const { return intervals_; }

 private:
  /// Near a double zero the bisection would never end.
  static constexpr int kMaxIntervals = 20000;

  [[nodiscard]] Jet numerator(const Ball& at, int length) const {
    const Jet w = Jet::variable(at, length);
    return compose(f_.p, w) + compose(f_.q, w) * cos(w) + compose(f_.r, w) * sin(w);
  }

  TrigonometricTransform f_;
  int examined_ = 0;
  int intervals_ = 0;
  bool complete_ = true;
};

/// Enough for the cancellation near 0, and for a dip as shallow as the last digit of a coefficient.
int bits_for_cover(const RationalPolynomial& phi, int m) {
  std::size_t longest = 0;
  const RationalPolynomial integral = phi * (1 / phi.content());
  for (const Rational& c : integral.coefficients()) {
    longest = std::max(longest, mpz_sizeinbase(mpq_numref(c.backend().data()), 2));
  }
  return working_bits() + 16 * m + 4 * static_cast<int>(longest);
}

/// Says what covered which frequencies.
Finding proof_of_sign(int dimension, int m, const RationalPolynomial& slack,
                      const NearOrigin& origin, const Rational& tail, int intervals) {
  std::string evidence = fmt::format(
      "the Fourier transform in dimension {} is a positive multiple of (P + Q cos w + R sin w) / "
      "w^{}, with P >= 0 and P^2 {} Q^2 + R^2 for all w > {} by Sturm's theorem",
      dimension, m, slack.degree() < 0 ? "=" : ">=", rational_text(tail));
  if (tail > 0) {
    evidence +=
        fmt::format("; below that, its power series covers (0, {}]", rational_text(origin.reach));
  }
  if (intervals > 0) {
    evidence +=
        fmt::format(" and {} positive enclosures cover what the condition leaves", intervals);
  }
  return {Verdict::kProved, intervals > 0 ? Method::kBall : Method::kExact, evidence};
}

}  // namespace

Finding sign_of_odd_transform(const RationalPolynomial& phi, int dimension) {
  const TrigonometricTransform f = trigonometric_transform(phi, dimension);
  const ScopedBits bits(bits_for_cover(phi, f.m));
  const NearOrigin origin = sign_near_origin(phi, dimension);
  if (origin.sign < 0) {
    return {Verdict::kRefuted, Method::kExact,
            fmt::format("by its power series, the Fourier transform in dimension {} is negative "
                        "at all frequencies in (0, {}]",
                        dimension, rational_text(origin.reach))};
  }

  // Where P >= 0 and P^2 >= Q^2 + R^2, no phase makes the transform negative.
  const RationalPolynomial slack = f.p * f.p - f.q * f.q - f.r * f.r;
  std::set<Rational> cuts;
  for (const RationalPolynomial& condition : {f.p, slack}) {
    for (const Rational& n : sign_changes(condition)) cuts.insert(n);
  }
  BallCover balls(f);
  Rational tail = 0;
  while (!balls.exhausted()) {
    if (!cuts.contains(tail) && sign_after(f.p, tail) >= 0 && sign_after(slack, tail) >= 0) {
      const auto next = cuts.upper_bound(tail);
      if (next == cuts.end()) break;
      tail = *next;
    }
    // Where the condition fails for long, a negative value lies within a few periods.
    const Rational low = std::max(tail, origin.reach);
    tail += 1;
    if (low == tail) continue;
    if (const std::optional<Rational> w = balls.cover(low, tail)) {
      return negative_value(dimension, *w, balls.transform(*w));
    }
  }
  if (balls.exhausted() || !balls.complete()) {
    return {Verdict::kUndecided, Method::kBall,
            fmt::format("the Fourier transform in dimension {} comes too close to zero to tell its "
                        "sign, below frequency {}",
                        dimension, rational_text(tail))};
  }
  return proof_of_sign(dimension, f.m, slack, origin, tail, balls.intervals());
}

Finding find_negative_value(const WitnessSearch& search) {
  // Twice the frequencies, in units of the stretch, with the likeliest first: all low ones, then a
  // period of the oscillation in each octave, then the gaps between the first of those.
  constexpr int kLowOctaves = 5, kLow = 2 << kLowOctaves, kMiddle = 512;
  constexpr int kPeriod = 14;  // Just over 4 pi.
  std::vector<Rational> halves(kLow);
  for (int k = 0; k < kLow; ++k) halves[k] = k;
  for (int octave = kLowOctaves; octave <= search.octaves; ++octave) {
    for (int k = 0; k < kPeriod; ++k) halves.push_back(raised(2, octave + 1) + k);
  }
  for (int k = kLow; k < kMiddle; ++k) halves.emplace_back(k);
  for (const Rational& half : halves) {
    const Rational w = half * search.stretch / 2;
    const Ball value = search.transform(w);
    if (value.negative()) return negative_value(search.dimension, w, value);
  }
  return {Verdict::kUndecided, Method::kBall,
          fmt::format("none of {} samples of the Fourier transform in dimension {} is negative",
                      halves.size(), rational_text(search.dimension))};
}

}  // namespace radialis::certify::detail
