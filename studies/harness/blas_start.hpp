#pragma once

namespace radialis {

/// Gives the library's loops and BLAS their default number of threads.
///
/// OpenBLAS starts its threads as it is loaded, and each asks for its buffer for ever if a limit on
/// the address space refuses it. So under such a limit, a program that links this starts itself
/// again with one BLAS thread, and only gets here as many more as have room.
void start_threads();

}  // namespace radialis
