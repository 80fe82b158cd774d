#pragma once

#include "harness/report.hpp"

namespace radialis {

/// Sparsity against accuracy for Wendland's functions, and the memory of a large sparse
/// interpolant. Memory is part of the subject, so this runs in `double`.
void report_compact_support(bool quick, Report& report);

/// The leave-one-out error against the true one as the scale grows, and the scale chosen, in
/// `double`.
void report_scale_choice(bool quick, Report& report);

}  // namespace radialis
