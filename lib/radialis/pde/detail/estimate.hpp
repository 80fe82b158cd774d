#pragma once

#include <numeric>
#include <string_view>

#include "radialis/pde/checkpoints.hpp"
#include "radialis/pde/detail/backend.hpp"
#include "radialis/pde/estimate.hpp"

namespace radialis::detail {

/// A second discretisation shares a part of the first one's error, which their distance misses.
inline constexpr int kEstimateMargin = 2;

/// Warns of an `estimate` that is large beside the values from `least` to `greatest`. `advice` ends
/// the message. It warns of one that is `caution` times smaller, too.
template <Real T>
void warn_if_doubtful(const T& estimate, const T& least, const T& greatest, std::string_view advice,
                      int caution = 1) {
  // A constant solution has no range, but still the errors of rounding and of the linear solver.
  const T noise = sqrt(epsilon<T>()) * std::max<T>(abs(least), abs(greatest));
  if (!isfinite(estimate) || estimate <= noise) return;
  if (100 * caution * estimate <= kDoubtfulPercent * (greatest - least)) return;
  warn(fmt::format("the error is estimated at {:.2g}, beside values from {:.3g} to {:.3g}: {}",
                   to_double(estimate), to_double(least), to_double(greatest), advice));
}

/// The least number of steps from `count` on that has no factor in common with `steps`. A second
/// solve then shares no time with the first but the ends, and sees what happens between its steps.
inline int coprime_steps(int count, int steps) {
  while (std::gcd(count, steps) > 1) ++count;
  return count;
}

/// Those of the second solve. Its step depends on the end, so a run that is extended starts it
/// anew.
inline Checkpoints second_checkpoints(Checkpoints first, int steps) {
  if (!first.path.empty()) first.path += fmt::format(".estimate-{}", steps);
  return first;
}

/// What `estimate` returns or, with a warning, infinity if it fails in all processes.
template <Real T>
T estimate_or_infinity(const std::function<T()>& estimate, const Backend& backend = Backend()) {
  const auto give_up = [&](const Error& error) {
    if (backend.leads()) {
      warn_message(Message("the error is unknown, since its estimate failed: ", error.message()));
    }
    return infinity<T>();
  };
  try {
    return estimate();
  } catch (const NumericalFailure& error) {
    return give_up(error);
  } catch (const InvalidInput& error) {
    return give_up(error);
  }
}

}  // namespace radialis::detail
