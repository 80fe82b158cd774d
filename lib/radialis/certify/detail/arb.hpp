#pragma once

// FLINT 3 declares its conversions to GMP's and MPFR's types only if these come first.
#include <gmp.h>
#include <mpfr.h>

// Arb is part of FLINT 3, and before that a library of its own.
#if __has_include(<flint/arb.h>)
#include <flint/arb.h>
#include <flint/arb_hypgeom.h>
#include <flint/arb_mat.h>
#include <flint/arb_poly.h>
#else
#include <arb.h>
#include <arb_hypgeom.h>
#include <arb_mat.h>
#include <arb_poly.h>
#endif
