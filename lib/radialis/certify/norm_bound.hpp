#pragma once

#include <optional>

#include "radialis/certify/steady_step.hpp"

namespace radialis::certify {

/// A number that `|S|_2` is proved not to exceed, for a step of any size. It is typically 2% too
/// large. Nothing if `S^T S` has too wide a band in the order of the unknowns. Where LAPACK cannot
/// be called, as in a parallel loop, it is Schur's looser bound.
///
/// If the Cholesky factorisation of `c^2 I - S^T S` succeeds in floating point, that matrix is
/// within `gamma` times its trace of a definite one (Rump 2006, Theorem 2.3).
std::optional<Rational> bound_norm(const SteadyStep& step);

}  // namespace radialis::certify
