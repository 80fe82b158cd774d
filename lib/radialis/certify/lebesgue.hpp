#pragma once

#include "radialis/certify/lagrange_basis.hpp"
#include "radialis/certify/maximise.hpp"

namespace radialis::certify {

/// Encloses the maximum of the Lebesgue function over a simplex, with a width of second order in
/// its size. Each `lambda_i` is a Taylor polynomial plus a remainder; the sum of the moduli of the
/// linear parts is convex, so it is largest at a vertex. It keeps a copy of the basis.
CellMaximum lebesgue_on_cells(const LagrangeBasis& basis);

/// The maximum of `sum_i |lambda_i(x)|` over the whole domain (Iske 2003, equation 36).
Maximum lebesgue_constant(const LagrangeBasis& basis, const std::vector<Simplex>& domain,
                          const SearchLimits& limits = {});

}  // namespace radialis::certify
