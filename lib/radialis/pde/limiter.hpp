#pragma once

namespace radialis {

/// Clips each interpolated value to the range of some nodal values, so that a step makes no new
/// extremum (Bermejo and Staniforth 1992). The price is accuracy at smooth extrema.
enum class Limiter {
  kNone,
  kStencil,  ///< The range over the stencil; for a global scheme, over all nodes.
  kNearest,  ///< The range over the `2^d` nodes nearest to the departure point.
};

}  // namespace radialis
