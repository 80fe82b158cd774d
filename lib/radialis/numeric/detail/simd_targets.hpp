// Included by each *_simd.cpp file after it has set HWY_TARGET_INCLUDE to its own path. Highway
// then includes that file again for every instruction set, and so this one has no include guard.

// Vectors are kept in arrays and classes here, which those of run-time length do not allow.
#ifndef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV | HWY_SSSE3)
#endif

#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>
