#pragma once

#include "radialis/pde/detail/sparse_rows.hpp"

namespace radialis::distributed::detail {

/// The `SolverFactory` of the ranks. PETSc's solver is set up as the serial one is: rows scaled to
/// a largest entry of 1, and GMRES preconditioned from the right. Multigrid is BoomerAMG; with flux
/// conditions, or without hypre, it is GAMG smoothed by incomplete LU. PETSc's options override all
/// of this. The solver throws `NumericalFailure` unless it converges.
radialis::detail::SystemSolver<double> petsc_solver(radialis::detail::SparseRows<double> rows,
                                                    const radialis::detail::SolverPlan& plan);

}  // namespace radialis::distributed::detail
