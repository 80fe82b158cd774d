#pragma once

namespace radialis {

/// A solver warns if the estimate of its error exceeds this many percent of the solution's range.
inline constexpr int kDoubtfulPercent = 2;

/// A steady one warns at this fraction of that, since at a singular corner its estimate can be as
/// little as a quarter of the error.
inline constexpr int kSteadyCaution = 4;

}  // namespace radialis
