#include "radialis/certify/detail/transform_sign.hpp"

#include <set>

#include "radialis/certify/detail/arb_matrix.hpp"
#include "radialis/certify/detail/transform_tail.hpp"
#include "radialis/certify/fourier.hpp"
#include "radialis/certify/roots.hpp"

namespace radialis::certify::detail {
namespace {

using enum SignProof::Argument;
using Outline = std::optional<SignProof>;

/// The power series costs the cube of the frequency, and here some tens of seconds.
constexpr int kLastSeriesFrequency = 2048;
constexpr int kDistantFrequency = 256;
/// A frequency beyond two to this power is too long to print.
constexpr int kLastOctave = 256;

bool ends_negative(const RationalPolynomial& p) {
  return p.degree() >= 0 && p.coefficients().back() < 0;
}

/// The outline of a refutation.
Outline only(Outline outline, SignProof::Stretch stretch) {
  if (outline) outline->stretches = {std::move(stretch)};
  return outline;
}

Decision negative_value(Outline outline, const Rational& dimension, const Rational& w,
                        const Ball& value) {
  return {Verdict::kRefuted, Method::kBall,
          fmt::format("the Fourier transform in dimension {} at frequency {} is {}",
                      rational_text(dimension), rational_text(w), value.text(6)),
          only(std::move(outline), {kValue, w, w})};
}

Decision negative_near_origin(Outline outline, const Rational& dimension, const Rational& reach) {
  return {Verdict::kRefuted, Method::kExact,
          fmt::format("by its power series, the Fourier transform in dimension {} is negative at "
                      "all frequencies in (0, {}]",
                      rational_text(dimension), rational_text(reach)),
          only(std::move(outline), {kOrigin, 0, reach})};
}

Decision too_close_to_zero(const Rational& dimension, const Rational& w) {
  return {Verdict::kUndecided, Method::kBall,
          fmt::format("the Fourier transform in dimension {} comes too close to zero to tell its "
                      "sign, below frequency {}",
                      rational_text(dimension), decimal_text(w, 20, Rounding::kUp))};
}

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
std::string odd_evidence(int dimension, int m, const RationalPolynomial& slack,
                         const Rational& reach, const Rational& tail, int intervals) {
  std::string evidence = fmt::format(
      "the Fourier transform in dimension {} is a positive multiple of (P + Q cos w + R sin w) / "
      "w^{}, with P >= 0 and P^2 {} Q^2 + R^2 for all w > {} by Sturm's theorem",
      dimension, m, slack.degree() < 0 ? "=" : ">=", rational_text(tail));
  if (tail > 0) {
    evidence += fmt::format("; below that, its power series covers (0, {}]", rational_text(reach));
  }
  if (intervals > 0) {
    evidence +=
        fmt::format(" and {} positive enclosures cover what the condition leaves", intervals);
  }
  return evidence;
}

/// Covers `[low, high]` with the asymptotic expansion, or finds a negative value there.
std::optional<Rational> cover_far(const TransformTail& tail, const Rational& low,
                                  const Rational& high, BallCover& balls) {
  constexpr int kShortest = 8;  // Just over a period.
  if (!balls.spend() || tail.positive_on(low, high)) return std::nullopt;
  if (high - low <= kShortest) return balls.cover(tail.between(low, high), low, high);
  const Rational middle = (low + high) / 2;
  Rational trough = tail.trough_after(middle);
  if (tail.transform(trough).negative()) return trough;
  if (std::optional<Rational> w = cover_far(tail, low, middle, balls)) return w;
  return cover_far(tail, middle, high, balls);
}

/// For a tail that `ends_negative`.
Decision negative_at_infinity(Outline outline, const TransformTail& tail, const Rational& d) {
  outline = only(std::move(outline), {kTail, 0, std::nullopt});
  Rational w = 1;
  for (int octave = 0; octave <= kLastOctave; ++octave, w *= 2) {
    const Rational trough = tail.trough_after(w);
    const Ball value = tail.transform(trough);
    if (!value.negative()) continue;
    Decision decision = negative_value({}, d, trough, value);
    decision.proof = std::move(outline);
    return decision;
  }
  return {Verdict::kRefuted, Method::kBall,
          fmt::format("the Fourier transform in dimension {} is negative at arbitrarily high "
                      "frequencies: it has a wave of order w^-{}, and the rest is {}",
                      rational_text(d), rational_text(tail.wave_decay()),
                      tail.wave_decay() < tail.smooth_decay()
                          ? "of order w^-" + rational_text(tail.smooth_decay())
                          : "negative"),
          std::move(outline)};
}

}  // namespace

Decision sign_of_odd_transform(const RationalPolynomial& phi, int dimension) {
  const TrigonometricTransform f = trigonometric_transform(phi, dimension);
  const ScopedBits bits(bits_for_cover(phi, f.m));
  Outline outline = SignProof{phi, dimension};
  const auto [sign, reach] = TransformSeries({phi, 0, dimension}).near_origin();
  if (sign < 0) return negative_near_origin(outline, dimension, reach);

  const BallCover::Function numerator{
      .jet =
          [&](const Ball& at, int length) {
            const Jet w = Jet::variable(at, length);
            return compose(f.p, w) + compose(f.q, w) * cos(w) + compose(f.r, w) * sin(w);
          },
      // It vanishes to order m at 0, so up to about m its terms cancel and it needs a high order.
      .order = [&](const Rational& at) { return at < 4 * f.m ? f.m + 4 : 8; }};
  // Where P >= 0 and P^2 >= Q^2 + R^2, no phase makes the transform negative.
  const RationalPolynomial slack = f.p * f.p - f.q * f.q - f.r * f.r;
  std::set<Rational> cuts;
  for (const RationalPolynomial& condition : {f.p, slack}) {
    for (const Rational& n : sign_changes(condition)) cuts.insert(n);
  }
  BallCover balls;
  Rational tail = 0;
  while (!balls.exhausted()) {
    if (!cuts.contains(tail) && sign_after(f.p, tail) >= 0 && sign_after(slack, tail) >= 0) {
      const auto next = cuts.upper_bound(tail);
      outline->extend(kEnvelope, tail, next == cuts.end() ? std::nullopt : std::optional(*next));
      if (next == cuts.end()) break;
      tail = *next;
    }
    // Where the condition fails for long, a negative value lies within a few periods.
    if (tail == 0) outline->extend(kOrigin, 0, reach);
    const Rational low = std::max(tail, reach);
    tail += 1;
    if (low == tail) continue;
    outline->extend(kTaylor, low, tail);
    if (const std::optional<Rational> w = balls.cover(numerator, low, tail)) {
      Decision decision = negative_value(
          outline, dimension, *w, sqrt(2 / Ball::pi()) * numerator.jet(*w, 1)[0] / raised(*w, f.m));
      // Where the condition fails for ever, that is far quicker to check than a distant value.
      if (*w > kDistantFrequency && (ends_negative(f.p) || ends_negative(slack))) {
        decision.proof = only(outline, {kTail, 0, std::nullopt});
      }
      return decision;
    }
  }
  if (!balls.complete()) return too_close_to_zero(dimension, tail);
  return {Verdict::kProved, balls.intervals() > 0 ? Method::kBall : Method::kExact,
          odd_evidence(dimension, f.m, slack, reach, tail, balls.intervals()), outline};
}

Decision sign_of_transform(const EdgeKernel& phi) {
  const ScopedBits bits(bits_for_cover(phi.p, ceiling(phi.power + phi.p.degree() + phi.d)));
  Outline outline;
  if (phi.power == 0 && is_integer(phi.d)) outline = SignProof{phi.p, ceiling(phi.d)};
  const TransformSeries series(phi);
  const auto [sign, reach] = series.near_origin();
  if (sign < 0) return negative_near_origin(outline, phi.d, reach);
  const TransformTail tail(phi);
  if (tail.ends_negative()) return negative_at_infinity(outline, tail, phi.d);

  constexpr int kRadius = 8;
  BallCover balls;
  int seam = 0;
  do {
    if (seam == kLastSeriesFrequency) {
      return {Verdict::kUndecided, Method::kBall,
              fmt::format("in dimension {}, the asymptotic expansion of the Fourier transform is "
                          "not accurate by frequency {}",
                          rational_text(phi.d), seam)};
    }
    const BallCover::Function f = series.around(seam + kRadius, kRadius);
    if (const auto w = balls.cover(f, std::max<Rational>(seam, reach), seam + 2 * kRadius)) {
      Ball value = f.jet(*w, 1)[0];
      value.widen(f.error);
      return negative_value(outline, phi.d, *w, series.factor() * value);
    }
    seam += 2 * kRadius;
    if (balls.exhausted()) return too_close_to_zero(phi.d, seam);
  } while (!tail.positive_on(seam, std::nullopt) && !tail.accurate_at(seam));

  Rational start = seam;
  for (int octave = 0; !tail.positive_on(start, std::nullopt); ++octave, start *= 2) {
    if (octave == kLastOctave || balls.exhausted()) return too_close_to_zero(phi.d, start);
    if (const std::optional<Rational> w = cover_far(tail, start, 2 * start, balls)) {
      return negative_value(outline, phi.d, *w, tail.transform(*w));
    }
  }
  if (!balls.complete()) return too_close_to_zero(phi.d, start);
  if (outline) {
    outline->stretches = {{kOrigin, 0, reach}, {kTaylor, reach, start}, {kTail, start}};
  }
  return {
      Verdict::kProved, Method::kBall,
      fmt::format("the Fourier transform in dimension {} has a positive part of order w^-{}, "
                  "which for all w >= {} outweighs a wave of order w^-{} and the remainder; "
                  "below that, its power series covers (0, {}] and positive enclosures the rest",
                  rational_text(phi.d), rational_text(tail.smooth_decay()), rational_text(start),
                  rational_text(tail.wave_decay()), rational_text(reach)),
      outline};
}

Decision find_negative_value(const WitnessSearch& search) {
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
    if (value.negative()) return negative_value({}, search.dimension, w, value);
  }
  return {Verdict::kUndecided, Method::kBall,
          fmt::format("none of {} samples of the Fourier transform in dimension {} is negative",
                      halves.size(), rational_text(search.dimension))};
}

}  // namespace radialis::certify::detail
