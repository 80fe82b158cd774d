#pragma once

#include <cstddef>
#include <functional>

namespace radialis {

/// Sets the number of threads for the library's loops and for BLAS: from 1 to 4096.
void set_thread_count(int count);

/// By default as many as the process has cores, or as its quota of processor time can keep busy.
int thread_count();

/// Whether the caller runs inside a `parallel_for` that has more than one chunk.
bool in_parallel_loop();

/// Calls `body(begin, end)` on consecutive chunks of `chunk` indices that cover `[0, count)`.
///
/// The chunks do not depend on the number of threads, so results need not either. If calls throw,
/// the exception of the first such chunk is rethrown. A nested loop runs on the calling thread.
/// Every chunk runs at the caller's precision: its digits of `Mpfr`, and its bits of balls.
///
/// A chunk should be some tens of microseconds of work, which repays handing it to a thread: a few
/// dense solves, some tens of columns of kernel values, or thousands of sparse rows.
void parallel_for(std::ptrdiff_t count, std::ptrdiff_t chunk,
                  const std::function<void(std::ptrdiff_t, std::ptrdiff_t)>& body);

}  // namespace radialis
