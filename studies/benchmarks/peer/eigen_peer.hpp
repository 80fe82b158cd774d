#pragma once

#include <cstddef>

/// The same work done with nanoflann and one Eigen LU per stencil, on one thread.
namespace peer {

/// Points that follow each other in memory.
struct Points {
  const double* x;
  std::ptrdiff_t count;
};

/// Tables are stored stencil by stencil, nearest node first.
struct Functions {
  /// Builds the tree and finds `size` neighbours per target, in 2 or 3 dimensions.
  void (*nearest)(int dimension, Points nodes, Points targets, int size, int* table);
  /// Interpolation by `r^2 log r` with linears or, with `laplacian`, the Laplacian of `r^3` with
  /// quadratics.
  void (*weights)(int dimension, bool laplacian, Points nodes, Points targets, int size,
                  const int* table, double* weights);
  /// Turns the thesis's cone once, in 50 steps. `u` gets `side^2` values.
  void (*rotating_cone)(int side, int size, double* u);
  /// Independent fused multiply-adds on the widest vectors. Returns the operations done.
  double (*peak_loop)();
};

/// Compiled with `-O3 -march=native`.
[[gnu::visibility("default")]] Functions native();
/// Compiled with `-O3 -march=haswell`.
[[gnu::visibility("default")]] Functions avx2();

}  // namespace peer
