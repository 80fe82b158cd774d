#pragma once

namespace radialis {

/// A solver warns if the estimate of its error exceeds this many percent of the solution's range.
inline constexpr int kDoubtfulPercent = 2;

}  // namespace radialis
