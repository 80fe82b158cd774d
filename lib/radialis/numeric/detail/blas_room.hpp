#pragma once

// OpenBLAS maps a large buffer for each of its threads, and retries for ever if a limit on the
// address space refuses one. So it is only asked for what has room.

namespace radialis::detail {

/// Up to `count`, and at least 1.
void set_blas_threads(int count);

/// Whether a call into BLAS is safe. Once it is, it stays so.
bool blas_has_room();

}  // namespace radialis::detail
