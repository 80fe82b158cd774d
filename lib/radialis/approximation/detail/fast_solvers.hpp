#pragma once

#include <numeric>
#include <vector>

#include "radialis/approximation/detail/polyharmonic_plan.hpp"
#include "radialis/approximation/stencils.hpp"
#include "radialis/numeric/threads.hpp"

// Both solvers fill column `i` of `weights[k]` for target `i` and operator `k`. They return,
// ascending, the targets that they leave to the generic solver.

namespace radialis::detail {

/// One stencil per SIMD lane, in `double` or in multiword numbers. It leaves those with a pivot not
/// safely positive or a number out of range, and all if `T` has no words.
template <Real T>
std::vector<Index> solve_in_lanes(const Stencils<T>& stencils, const NeighbourTable& table,
                                  const PointSet<T>& targets,
                                  const std::vector<DifferentialOperator<T>>& operators,
                                  std::vector<Matrix<T>>& weights);

/// Interpolation in the same lanes. Column `i` of each matrix of `data` holds values on stencil
/// `i`, and is replaced by the kernel coefficients of their interpolant, unless the stencil is
/// left. That it is if fewer than `least_digits` of them can be trusted. The `centres` lie within
/// the stencils.
template <Real T>
std::vector<Index> fit_in_lanes(const Stencils<T>& stencils, const NeighbourTable& table,
                                const PointSet<T>& centres, std::vector<Matrix<T>>& data,
                                int least_digits);

/// For a type without words: pivoted LU in a workspace that is used again and again, so that no
/// number is allocated. It leaves stencils with a small pivot, and all if there is no plan.
template <Real T>
std::vector<Index> solve_in_place(const Stencils<T>& stencils, const NeighbourTable& table,
                                  const PointSet<T>& targets,
                                  const std::vector<DifferentialOperator<T>>& operators,
                                  std::vector<Matrix<T>>& weights);

/// The plan for these options, if the kernel has one.
template <Real T>
std::optional<PolyharmonicPlan<T>> plan_polyharmonic(
    const StencilOptions<T>& options, int dimension,
    const std::vector<DifferentialOperator<T>>& operators);

inline std::vector<Index> all_indices(Index count) {
  std::vector<Index> indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

/// Runs `solve(begin, end)` on chunks in parallel, and joins the lists that it returns.
template <std::invocable<Index, Index> Solve>
std::vector<Index> failures_of(Index count, Index chunk, Solve solve) {
  std::vector<std::vector<Index>> by_chunk(count / chunk + 1);
  parallel_for(count, chunk,
               [&](Index begin, Index end) { by_chunk[begin / chunk] = solve(begin, end); });
  std::vector<Index> all;
  for (const auto& some : by_chunk) all.insert(all.end(), some.begin(), some.end());
  return all;
}

}  // namespace radialis::detail
