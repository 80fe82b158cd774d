#pragma once

#include "check.hpp"
#include "problems/cone_cases.hpp"
#include "radialis/certify/semi_lagrangian.hpp"

// The rotating cone of Hunt (2005), section 4.1, written a second time for exact arithmetic.
namespace radialis::certify::proofs {

/// The nodes `(i / side, j / side)`, the rotation and the stencils of a case.
SteadyScheme cone_scheme(const ConeCase& c);

/// The initial values, which are also the exact solution after one turn.
Ball cone_height(const ExactPoint& x);

/// The largest nodal error that the scheme has after one turn, to a relative width under 1e-10
/// unless it is under 1e-50.
Ball cone_error(const ConeCase& c, const ProgressObserver& progress = {});

/// Asserts that `error` rounds to the digits of a printed cell, and has a relative width under
/// 1e-9.
void check_cell(Check& check, const Ball& error, const Record& printed);

}  // namespace radialis::certify::proofs
