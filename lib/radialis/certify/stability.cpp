#include "radialis/certify/stability.hpp"

#include "radialis/certify/detail/arb_matrix.hpp"
#include "radialis/certify/norm_bound.hpp"
#include "radialis/certify/spectrum.hpp"
#include "radialis/numeric/random.hpp"

namespace radialis::certify {
namespace {

constexpr int kSquarings = 30;
constexpr int kAmpleGrowth = 1000;

/// The 2-norm of a vector, and the Frobenius norm of a matrix.
Ball length_of(const BallMatrix& a) {
  return sqrt(detail::dot(a.entries().data(), a.entries().data(), std::ssize(a.entries())));
}

/// A bound on the 2-norm of a power, which need not be sharp.
Ball size_of(const BallMatrix& power, bool closely) {
  const Ball frobenius = length_of(power);
  const Ball size = detail::largest_modulus(&frobenius, 1);
  const auto bound = closely ? bound_norm(SteadyStep::of_matrix(power)) : std::nullopt;
  return bound ? min(size, *bound) : size;
}

/// A bound on `|S^k|_2` for all `k < count`. Each is a product of one power for each digit of `k`.
Ball bound_below(BallMatrix base, int count) {
  constexpr int kRadix = 16;  // A larger one gives fewer factors, for more products.
  Ball bound = 1;
  for (; count > 1; count = (count + kRadix - 1) / kRadix) {
    Ball largest = 1;
    BallMatrix power = base;
    for (int digit = 1; digit < std::min(count, kRadix); ++digit, power = power * base) {
      largest = max(largest, size_of(power, true));
    }
    bound *= largest;
    base = std::move(power);
  }
  return bound;
}

/// Starts from near the first right singular vector of `power`, rounded to six decimals.
Growth growth_of(const BallMatrix& power, int steps) {
  constexpr int kIterations = 60;
  constexpr int kUnits = 1'000'000;
  const BallMatrix transposed = power.transposed();
  Random random(1);
  BallMatrix v(power.rows(), 1, [&](int, int) { return Ball(random.below(kUnits)) - kUnits / 2; });
  for (int k = 0; k < kIterations; ++k) {
    v = transposed * (power * v);
    const Ball largest = detail::largest_modulus(v.entries().data(), v.rows());
    for (int i = 0; i < v.rows(); ++i) v(i, 0) = detail::midpoint(v(i, 0) / largest);
  }
  Growth growth{.steps = steps};
  for (int i = 0; i < v.rows(); ++i) {
    const long units = v(i, 0).finite() ? std::lround(kUnits * v(i, 0).estimate()) : kUnits;
    v(i, 0) = growth.start.emplace_back(Rational(units) / kUnits);
  }
  growth.factor = length_of(power * v) / length_of(v);
  return growth;
}

}  // namespace

Stability certify_stability(const SteadyStep& step) {
  const auto n = std::ssize(step.rows);
  require(n >= 1 && n <= kMaxStabilityUnknowns,
          "stability can be certified for 1 to {} unknowns, not {}", kMaxStabilityUnknowns, n);
  BallMatrix power = step.matrix();
  require(std::ranges::all_of(power.entries(), &Ball::finite), "the weights must be finite");
  Stability result{.norm = sqrt(spectral_norm(power.transposed() * power))};
  Rational least = 0, most = result.norm.upper();
  bool open = true;  // Whether the powers' norms may still tell something.
  for (int level = 0; level <= kSquarings; ++level) {
    const int steps = 1 << level;
    if (steps > 1) power = power * power;
    const Ball size = steps == 1 ? Ball(result.norm.upper()) : size_of(power, open);
    if (!size.finite()) break;
    most = std::min(most, pow(size, Rational(1) / steps).upper());
    Ball trace;
    for (int i = 0; i < n; ++i) trace += power(i, i);
    if (trace.nonzero()) least = std::max(least, pow(abs(trace) / n, Rational(1) / steps).lower());
    if (!open) continue;

    if ((size - (result.growth ? result.growth->factor : 1)).positive()) {
      Growth growth = growth_of(power, steps);
      if ((growth.factor - (result.growth ? result.growth->factor : 1)).positive()) {
        result.growth = std::move(growth);
      }
    }
    if (size.upper() <= 1) result.power_bound = bound_below(step.matrix(), steps);
    open = !result.power_bound && (kAmpleGrowth - size).positive();
  }
  result.spectral_radius = hull(least, most);
  return result;
}

}  // namespace radialis::certify
