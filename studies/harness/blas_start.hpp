#pragma once

namespace radialis {

/// Gives the library's loops and BLAS their default number of threads.
///
/// OpenBLAS starts its threads as it is loaded, and each asks for its buffer for ever if a limit on
/// the address space refuses it. So under such a limit, a program that links this starts itself
/// again with one BLAS thread, and only gets here as many more as have room.
void start_threads();

/// Ends the threads of OpenBLAS until it needs them. Once started, each spins for a tenth of a
/// second, which is a third of the processor time of a short command.
void rest_blas_threads();

}  // namespace radialis
