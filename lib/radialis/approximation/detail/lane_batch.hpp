#pragma once

#include <hwy/aligned_allocator.h>

#include <cstddef>
#include <cstdint>

#include "radialis/approximation/detail/polyharmonic_plan.hpp"

// The plain data that the SIMD code works on. It is compiled once per instruction set, and so
// stays clear of Eigen and Boost.

namespace radialis::detail {

/// The number of doubles in a vector of the instruction set in use.
int lane_count();

/// `lanes` systems `[A P; P^T 0] [w; v] = [b; g]` of one shape, with `n` nodes, `m` polynomials and
/// `q` right-hand sides. Every entry is a run of `lanes` doubles, one per system.
struct LaneBatch {
  LaneBatch(int dimension, int nodes, int monomials, int sides);

  /// Where row `i` of a packed lower triangle starts.
  static constexpr std::ptrdiff_t row_start(std::ptrdiff_t i) { return i * (i + 1) / 2; }

  /// The most rows that the factorisation works on at once.
  static constexpr int kMostRows = 4;

  std::ptrdiff_t lanes, d, n, m, q;
  hwy::AlignedFreeUniquePtr<double[]> offsets;      ///< `n` by `d`, by columns: node minus target.
  hwy::AlignedFreeUniquePtr<double[]> kernel;       ///< The packed lower triangle of `A`.
  hwy::AlignedFreeUniquePtr<double[]> polynomials;  ///< `P`, by columns.
  hwy::AlignedFreeUniquePtr<double[]> right;        ///< `[b; g]`, by columns. `w` replaces `b`.
  hwy::AlignedFreeUniquePtr<double[]> scratch;      ///< `(m + kMostRows + 2) n + m` entries.
};

using LanePlan = PolyharmonicPlan<double>;

/// Scales `batch.offsets` to unit radius, and fills in the systems from them.
void assemble_polyharmonic(const LanePlan& plan, LaneBatch& batch);

/// Solves the systems by the null-space method. Returns a bit per lane that cannot be trusted.
std::uint32_t solve_batch(LaneBatch& batch);

}  // namespace radialis::detail
