#pragma once

#include "common/collocation_report.hpp"

// The sections of the study `poisson`. The experiments fix their own precision.

namespace radialis {

void report_poisson_convergence(const std::vector<Refinement>& refinements, Report& report);

/// Both forms of RBF-FD on many node sets, as the stencils shrink.
void report_neumann_stencils(bool quick, Report& report);

void report_poisson_spectra(bool quick, Report& report);

/// Finds nodes on which Kansa's matrix is singular.
void report_singular_kansa(Report& report);

void report_closed_form_stencil(Report& report);

}  // namespace radialis
