#pragma once

#include <vector>

#include "radialis/approximation/stencils.hpp"

namespace radialis::detail {

/// The fast solver for `double`: one stencil per SIMD lane, batches spread over the threads.
///
/// Fills column `i` of `weights[k]` for target `i` and operator `k`. Returns, ascending, the
/// targets that it leaves to the generic solver, because a pivot was not safely positive.
std::vector<Index> solve_in_lanes(const Functionals<double>& data,
                                  const StencilOptions<double>& options,
                                  const NeighbourTable& table, const PointSet<double>& targets,
                                  const std::vector<DifferentialOperator<double>>& operators,
                                  std::vector<Matrix<double>>& weights);

}  // namespace radialis::detail
