#pragma once

namespace radialis {

/// Returns freed memory to the system, and starts the peak anew from what is left.
void forget_peak_memory();

/// The most resident memory that the process has had since then.
double peak_megabytes();

}  // namespace radialis
